package solvers

import (
	"context"
	"math"
	"slices"
)

// auto looks for a true equilibrium by several routes, the cheapest first:
//
//  1. Newton's method on the slopes, which settles most games.
//  2. Best-response sweeps, which leave a false stationary point and climb in a game with a potential.
//  3. The central path, which needs neither a potential nor monotonicity.
//  4. Extragradient steps, for large monotone games.
//  5. Averaged best responses, and the path of proximal responses, for kinks where dynamics cycle.
//
// Newton's method finishes each route, and global best responses judge the result. Each route has an allowance of
// work, so that one that does not suit a large game cannot hold up the rest. If all fail it goes round again with
// more, and from random profiles, until its budget is spent, and returns the profile of least gap.
// A game with constraints or unbounded intervals takes the route in variational.go.
type auto struct{}

func (auto) Describe() Info {
	return Info{
		Name:    "auto",
		Version: builtinVersion,
		Summary: "the best route to a true equilibrium, finished by Newton's method",
		Target:  TargetTolerance,
		Handles: Handles{SeveralActions: true, Unbounded: true, Constraints: true},
		Options: []Option{
			{Name: "effort", Type: Number, Default: "1", Help: "multiplies the work done before giving up"},
			limitOption("the most steps and sweeps, of all methods together (default: no limit but the effort)"),
		},
	}
}

func (auto) Solve(ctx context.Context, p Problem) (Result, error) {
	r, err := begin(ctx, p, math.MaxInt)
	if err != nil {
		return Result{}, err
	}
	if !r.plain() {
		return r.solveVariational(p.Options.Number("effort", 1)), nil
	}
	r.budget = searchBudget(len(p.Start)).times(p.Options.Number("effort", 1))
	s := newSearch(r)
	s.fromStart(p.Start)
	for round := 0; !s.solved && !r.halted(); round++ {
		s.again(round)
	}
	s.tidy()
	if !s.solved {
		s.descend()
	}
	return r.result(s.best, s.solved), nil
}

// search is the state of auto. Each route reports whether it found an equilibrium, and builds its tools on first use.
type search struct {
	*run
	record
	allowance int  // the gradients that one route may use
	rationed  bool // whether a route has run out of its allowance in this round
	slopes    *slopeField
	newton    *semismooth
	candidate []float64 // for Newton's method to work on
	walker    []float64 // for the dynamics to work on
	replies   *responseField
	path      *centralPath
	lookahead *lookahead
}

func newSearch(r *run) *search {
	s := &search{
		run: r, allowance: max(200, 1_000_000/(len(r.Start)+20)),
		slopes: &slopeField{run: r}, newton: newSemismooth(r), candidate: r.vector(),
	}
	s.best, s.leastGap = slices.Clone(r.Start), math.Inf(1)
	return s
}

// ration runs a method on a multiple of the allowance. A round of best responses counts as eight gradients.
func (s *search) ration(multiple int, method func() bool) (succeeded bool) {
	gradients := multiple * s.allowance
	spent := s.within(effort{gradients, gradients / 8 * len(s.best)}, func() { succeeded = method() })
	s.rationed = s.rationed || spent
	return succeeded
}

// cheapSweeps is the size of game up to which best-response sweeps cost next to nothing.
const cheapSweeps = 300

// fromStart tries every route from the user's start.
func (s *search) fromStart(start []float64) {
	small := len(start) <= cheapSweeps
	// Until one is judged, Newton's last profile is the best there is.
	stationary := s.ration(1, func() bool { return s.newton.solve(s.slopes, s.best) })
	if (stationary || small) && s.judge(s.best) {
		// Newton's method can leap to the same unstable equilibrium from every start. The dynamics tell starts apart.
		if small && s.distance(start, s.best) > 0.25 {
			s.sweep(start)
		}
		return
	}
	anchor := s.best
	if small {
		s.judge(start)
		anchor = start
	} else if s.rationed {
		copy(start, s.best)
	}
	_ = s.sweep(start) || s.followPath(s.slopes, anchor) || s.lookAhead(s.best) || s.roughRoutes(s.best)
}

// again goes round once more: from the best profile with a larger allowance if that was what stopped a route,
// and otherwise from a random profile.
func (s *search) again(round int) {
	start := s.Start
	if s.rationed && round%3 != 2 {
		s.allowance, s.rationed = min(4*s.allowance, s.budget.gradients), false
		copy(start, s.best)
		_ = s.refine(s.slopes, start) || s.sweep(start) || s.lookAhead(s.best) || s.followPath(s.slopes, s.best)
		return
	}
	s.draw(start, round%2 == 0)
	if s.refine(s.slopes, start) || s.sweep(start) || s.followPath(s.slopes, start) {
		return
	}
	_ = round%3 == 2 && s.roughRoutes(start)
}

// draw sets x at random: anywhere in the box, or within a few units of the best so far,
// which matters where the box stands for "no limit".
func (s *search) draw(x []float64, near bool) {
	for i, value := range s.best {
		lower, upper := s.lower[i], s.upper[i]
		if near {
			lower, upper = s.around(i, value, 2)
		}
		x[i] = s.clamp(i, lower+s.random.Float64()*(upper-lower))
	}
}
