package solvers

import (
	"context"
	"math"
)

// auto looks for a true equilibrium by several routes, the cheapest first:
//
//  1. Newton's method on the slopes, which settles most games.
//  2. Best-response sweeps, which leave a false stationary point and climb in a game with a potential.
//  3. The central path, which needs neither a potential nor monotonicity.
//  4. Averaged best responses, the path of their field, and extragradient steps, for kinks where dynamics cycle.
//
// Newton's method finishes each route, and global best responses judge the result. If all fail it starts again from
// random profiles, until a budget of work is spent, and returns the profile of least gap.
type auto struct{}

func (auto) Describe() Info {
	return Info{
		Name:    "auto",
		Version: builtinVersion,
		Summary: "the best route to a true equilibrium, finished by Newton's method",
		Target:  TargetTolerance,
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
	r.budget = searchBudget(len(p.Start)).times(p.Options.Number("effort", 1))
	s := &search{run: r, slopes: &slopeField{run: r}, newton: newSemismooth(r), candidate: r.vector()}
	s.fromStart(p.Start)
	for restarts := 0; s.standing == unproven && !r.halted(); restarts++ {
		s.restart(restarts)
	}
	return r.result(s.best, s.standing != unproven), nil
}

// searchBudget returns the work after which a search gives up. It is greatest for games of middling size,
// where paths are long and their steps still cheap.
func searchBudget(actions int) effort {
	return effort{
		gradients: min(20_000+10_000*actions, 2_000+100_000_000/(actions+1)),
		responses: 6_000 + 500*actions,
	}
}

func (e effort) times(factor float64) effort {
	scale := func(amount int) int { return int(min(float64(amount)*factor, math.MaxInt/2)) }
	return effort{scale(e.gradients), scale(e.responses)}
}

// search is the state of auto. Each route reports whether it found an equilibrium, and builds its tools on first use.
type search struct {
	*run
	record
	slopes    *slopeField
	newton    *semismooth
	candidate []float64 // for Newton's method to work on
	walker    []float64 // for the dynamics to work on
	replies   *responseField
	path      *centralPath
	lookahead *lookahead
}

// cheapSweeps is the size of game up to which best-response sweeps cost next to nothing.
const cheapSweeps = 300

// fromStart tries every route from the user's start.
func (s *search) fromStart(start []float64) {
	copy(s.candidate, start)
	s.newton.solve(s.slopes, s.candidate)
	if s.judge(s.candidate) {
		// Newton's method can leap to the same unstable equilibrium from every start. The dynamics tell starts apart.
		if len(start) <= cheapSweeps && s.distance(start, s.best) > 0.25 {
			s.sweep(start)
		}
		return
	}
	if s.cancelled() {
		return
	}
	s.judge(start)
	_ = s.sweep(start) || s.followPath(s.slopes, start) || s.roughRoutes(s.best)
}

// restart tries again from a random profile: in turn anywhere in the box, and within a few units of the best so far,
// which matters where the box stands for "no limit".
func (s *search) restart(count int) {
	start := s.Start
	for i, value := range s.best {
		lower, upper := s.lower[i], s.upper[i]
		if count%2 == 0 {
			lower, upper = s.around(i, value, 2)
		}
		start[i] = s.clamp(i, lower+s.random.Float64()*(upper-lower))
	}
	if s.judge(start) && s.polish(start) || s.refine(s.slopes, start) || s.sweep(start) {
		return
	}
	_ = s.followPath(s.slopes, start) || count%4 == 3 && s.roughRoutes(start)
}

// refine runs Newton's method on a field from x, which it leaves alone.
func (s *search) refine(f field, x []float64) bool {
	copy(s.candidate, x)
	return s.newton.solve(f, s.candidate) && s.judge(s.candidate)
}

// polish tries to finish from x. A profile that is already an equilibrium to within the tolerance, but that the slopes
// cannot improve, has a player on a kink.
func (s *search) polish(x []float64) bool {
	if s.refine(s.slopes, x) {
		return true
	}
	if s.cancelled() || !s.judge(x) {
		return false
	}
	s.refine(s.responseField(), x)
	return true
}

// sweep runs cyclic best responses from a profile, in ever longer bursts, for as long as the gap falls.
func (s *search) sweep(from []float64) bool {
	x := s.walkFrom(from)
	least := math.Inf(1)
	for sweeps := 2; !s.halted(); sweeps *= 2 {
		for range sweeps {
			if s.halted() || !s.sweepOnce(x) {
				break
			}
		}
		if s.polish(x) {
			return true
		}
		// In a game with a potential the gap can rise for a while, the longer the more players there are.
		if !(s.lastGap < least/2) && sweeps >= min(max(4, len(x)/2), 32) {
			break
		}
		least = min(least, s.lastGap)
	}
	return false
}

// sweepOnce lets each player best-respond in turn, as one iteration. It reports whether anyone moved.
func (s *search) sweepOnce(x []float64) (moved bool) {
	walk := s.Game.Walk(x)
	for i := 0; i < len(x) && !s.cancelled(); i++ {
		response, gain := walk.BestResponse(i)
		if response = s.clamp(i, response); gain > 0 && response != x[i] {
			x[i], moved = response, true
			walk.Move(i, response)
		}
	}
	s.work.responses += len(x)
	s.advance(x)
	return moved
}

func (s *search) followPath(f field, anchor []float64) bool {
	if s.halted() {
		return false
	}
	if s.path == nil {
		s.path = newCentralPath(s.run, s.newton.system)
	}
	found := false
	s.path.follow(f, anchor, func(x []float64) bool {
		copy(s.candidate, x)
		if !s.newton.solve(f, s.candidate) {
			return false
		}
		found = s.judge(s.candidate)
		return true
	})
	return found
}

// roughRoutes are those that need no smooth slopes.
func (s *search) roughRoutes(from []float64) bool {
	if s.halted() {
		return false
	}
	replies := s.responseField()
	return s.refine(replies, from) || s.average(from) || s.lookAhead(from) ||
		len(from) <= 16 && s.followPath(replies, from)
}

// average moves everyone part of the way to a best response, by ever smaller shares, which damps a cycle.
func (s *search) average(from []float64) bool {
	x := s.walkFrom(from)
	for round := 0; round < 60 && !s.halted(); round++ {
		if s.judge(x) {
			break
		}
		share := 2 / float64(round+4)
		for i, response := range s.responses {
			x[i] = s.clamp(i, x[i]+share*(response-x[i]))
		}
		s.advance(x)
	}
	return s.polish(x) || s.refine(s.responseField(), x)
}

func (s *search) lookAhead(from []float64) bool {
	if s.lookahead == nil {
		s.lookahead = newLookahead(s.run)
	}
	x := s.walkFrom(from)
	for taken := 0; taken < 500 && !s.halted(); taken++ {
		if _, atRest := s.lookahead.step(x, taken); atRest {
			break
		}
	}
	return s.polish(x)
}

func (s *search) walkFrom(x []float64) []float64 {
	s.walker = append(s.walker[:0], x...)
	return s.walker
}

func (s *search) responseField() *responseField {
	if s.replies == nil {
		s.replies = newResponseField(s.run)
	}
	return s.replies
}
