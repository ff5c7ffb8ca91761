package solvers

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/kkt"
)

// variational looks for the variational equilibrium of a game with constraints or unbounded intervals: the solution of
// the players' Karush-Kuhn-Tucker conditions in which a shared constraint has one multiplier for all.
//
// Where the conditions are not solved, or their solution is no equilibrium, it starts again from the nearest feasible
// profile, from where best responses lead, and from random profiles. An equilibrium that only best responses find has
// no multipliers, and need not be variational.
type variational struct {
	*run
	best     Result
	leastGap float64 // of a feasible profile
	solved   bool
	centre   []float64 // of the feasible set, or nil
}

const (
	// judged is the most actions for which a solution is tested by best responses. Past it that would cost far more
	// than the search, and the host tests it anyway.
	judged = 2000
	// restarts is how often a game of a few actions starts again.
	restarts = 24
	sweeps   = 60
)

// plain reports whether the profiles are a finite box.
func (r *run) plain() bool {
	return r.Constraints == nil && finite(slices.Min(r.lower)) && finite(slices.Max(r.upper))
}

// solveVariational makes at most a multiple of the usual number of restarts.
func (r *run) solveVariational(effort float64) Result {
	v := &variational{run: r, best: Result{Profile: slices.Clone(r.Start)}, leastGap: math.Inf(1)}
	x := slices.Clone(r.Start)
	v.stationary(x)
	rounds := effort * max(1, restarts/(1+float64(len(x))/20))
	for round := 0; float64(round) < rounds && !v.solved && !r.halted(); round++ {
		v.again(x, round)
	}
	result := r.result(v.best.Profile, v.solved)
	result.Multipliers = v.best.Multipliers
	return result
}

func (v *variational) again(x []float64, round int) {
	copy(x, v.best.Profile)
	if round > 0 {
		for i, value := range x {
			lower, upper := v.around(i, value, float64(round))
			if round%2 == 0 && finite(v.width(i)) {
				lower, upper = v.lower[i], v.upper[i]
			}
			x[i] = v.clamp(i, lower+v.random.Float64()*(upper-lower))
		}
	}
	feasible := v.constraints.ProjectAll(x)
	if round == 0 && v.constraints != nil {
		v.centre = v.constraints.Centre()
	}
	if v.centre != nil && round%2 == 0 {
		// A utility may have a pole on the edge of the feasible set, as a queue's delay does.
		inside := floats.AddTo(v.vector(), x, v.centre)
		floats.Scale(0.5, inside)
		if v.constraints.Hold(inside) {
			x, feasible = inside, true
		}
	}
	if v.stationary(slices.Clone(x)); v.solved || !feasible || len(x) > judged || round%3 != 0 {
		return
	}
	moves := 0
	v.respondInTurn(x, newOrder("cyclic", v.players(), v.random), func(int) float64 { return 0 }, func(bool) bool {
		moves++
		v.advance(x)
		return moves < sweeps*min(v.players(), sweeps)
	})
	if v.stationary(slices.Clone(x)); !v.solved {
		v.judge(x, nil, true)
	}
}

// stationary solves the conditions from x, and judges the result.
func (v *variational) stationary(x []float64) {
	shown := v.vector()
	p := &kkt.Problem{
		Lower: v.lower, Upper: v.upper, Owners: v.owners, Field: v.Game.Gradient,
		Derivative: func(x []float64) kkt.Jacobian { return v.Game.Jacobian(x) },
		Step: func(x []float64) bool {
			v.inset(shown, x, 0)
			v.advance(shown)
			return !v.halted()
		},
	}
	v.constraints.Pose(p)
	multipliers, solved := kkt.Solve(v.ctx, p, x)
	v.inset(x, x, 0)
	v.judge(x, multipliers, solved)
}

// judge keeps x if it is an equilibrium, or the best so far. Where a method gave up, as on a pole, best responses may
// see no gain either, so only a point at which it came to rest can end the search.
func (v *variational) judge(x, multipliers []float64, atRest bool) {
	if !finite(slices.Min(x)) || !finite(slices.Max(x)) || !v.constraints.Hold(x) {
		return
	}
	gap := math.MaxFloat64
	v.solved = atRest
	if len(x) <= judged && !v.cancelled() {
		gap = min(gap, v.gap(x))
		v.solved = atRest && v.meets(gap, 0, x)
	}
	if v.solved || gap < v.leastGap {
		v.best, v.leastGap = Result{Profile: slices.Clone(x), Multipliers: multipliers}, gap
	}
}
