// Package optimize looks for the parameters that are best at equilibrium.
//
// Each trial compiles the game, solves it and verifies the answer, and package sensitivity gives the gradient. The
// search is local (climb.go), from several starts, so its answer is only the best that was found.
package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

// Result is the best that was found.
type Result struct {
	Plan       Plan
	Parameters []interp.Quantity
	Objective  float64
	Sides      [][2]float64 // of each limit
	Feasible   bool         // every limit holds
	Converged  bool         // the search ended where no short step does better
	Solution   *solve.Solution

	Tried, Hits int // starts, and those that led to this objective
	Solves      int
}

// search is the state of one Run. Its points are in the unit cube.
type search struct {
	Plan
	ctx      context.Context
	game     *interp.Game
	solver   solvers.Solver
	request  solve.Request
	names    []string // of the quantities
	size     int
	solves   int
	fault    error // why the first trial that failed did
	fatal    error // the solver's own failure
	progress func(start, solves int)
	start    int
}

// Run searches a game that was compiled with the plan's Options. If ctx ends, the result is the best so far.
func Run(ctx context.Context, game *interp.Game, solver solvers.Solver, request solve.Request, plan Plan, progress func(start, solves int)) (*Result, error) {
	s := &search{Plan: plan, ctx: ctx, game: game, solver: solver, request: request, progress: progress}
	s.request.WantAlpha = false
	s.names, _ = plan.quantities()
	own, err := s.ownPoint()
	if err != nil {
		return nil, err
	}
	var ends []*trial
	random := rand.New(rand.NewPCG(request.Seed, 0))
	for ; s.start < plan.Starts && !s.stopped(); s.start++ {
		if end := s.climb(s.firstTrial(own, random)); end != nil {
			ends = append(ends, end)
		}
	}
	switch {
	case s.fatal != nil:
		return nil, s.fatal
	case ends == nil:
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("no start could be used: %w", s.fault))
	}
	best := slices.MinFunc(ends, s.compare)
	r := &Result{Plan: plan, Converged: best.converged, Tried: s.start}
	const agreement = 1e-6
	for _, end := range ends {
		if s.holds(end) == s.holds(best) && math.Abs(end.values[0]-best.values[0]) <= agreement*best.size(0) {
			r.Hits++
		}
	}
	return r, s.conclude(r, best, request.WantAlpha)
}

func (s *search) stopped() bool { return s.ctx.Err() != nil || s.fatal != nil }

// ownPoint returns the values that the game has, moved into their ranges.
func (s *search) ownPoint() (point []float64, err error) {
	free := s.game.Free()
	if len(free) < len(s.Over) {
		return nil, errors.New("a parameter comes twice in --over")
	}
	lower, _ := s.game.Bounds()
	for _, q := range s.game.Shown(lower) {
		if q.Name == s.Objective && q.Entry != nil {
			return nil, fmt.Errorf("%s is a family, and the objective is one number; give its sum, or one entry, a let of its own", q.Name)
		}
	}
	for k, r := range s.Over {
		for _, value := range free[k].Values {
			point = append(point, min(max((value-r.Lower)/(r.Upper-r.Lower), 0), 1))
		}
	}
	s.size = len(point)
	return point, nil
}

// firstTrial draws again where there is no equilibrium, a few times.
func (s *search) firstTrial(own []float64, random *rand.Rand) *trial {
	const draws = 8
	for draw := 0; draw < draws && !s.stopped(); draw++ {
		point := own
		if s.start+draw > 0 {
			point = make([]float64, s.size)
			for k := range point {
				point[k] = random.Float64()
			}
		}
		if s.start+draw > 0 && s.size == 1 && draw == 0 { // one start in each part of the range
			point[0] = (float64(s.start-1) + point[0]) / float64(s.Starts-1)
		}
		if t := s.try(point, s.request.Start); t != nil && s.differentiate(t) {
			return t
		}
	}
	return nil
}

// compare puts first what meets the limits, and then what is best.
func (s *search) compare(a, b *trial) int {
	if !s.holds(a) || !s.holds(b) {
		return cmp.Compare(s.violation(a), s.violation(b))
	}
	return cmp.Compare(s.sign()*b.values[0], s.sign()*a.values[0])
}

func (s *search) sign() float64 {
	if s.Minimize {
		return -1
	}
	return 1
}

// conclude verifies the refined equilibrium of a trial, and takes every figure from that.
func (s *search) conclude(r *Result, best *trial, wantAlpha bool) error {
	request := s.request
	request.Start, request.WantAlpha = best.profile, wantAlpha
	r.Solution, r.Solves = best.solution, s.solves
	if again, err := solve.Run(s.ctx, best.game, s.solver, request); err == nil && again.Best != nil && again.Best.Equilibrium {
		r.Solution = again
	}
	if err := r.Solution.Assess(s.ctx); err != nil {
		return err
	}
	best.values = s.measure(best.game, r.Solution.Best.Profile)
	r.Parameters, r.Objective, r.Feasible = best.game.Free(), best.values[0], s.holds(best)
	for k := range s.Limits {
		r.Sides = append(r.Sides, [2]float64(best.values[2*k+1:]))
	}
	shown := &r.Solution.Values.Shown
	if *shown = slices.DeleteFunc(*shown, func(q interp.Quantity) bool { return !slices.Contains(s.Show, q.Name) }); len(*shown) == 0 {
		*shown = nil
	}
	return nil
}
