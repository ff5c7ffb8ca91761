package solvers

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
)

// The host accepts only a proven upper bound on the gap, so solvers aim at a share of its target.
const (
	shareOfAlpha     = 0.999
	shareOfTolerance = 0.5
)

// run is the state that every built-in solver keeps while it works on a Problem.
type run struct {
	Problem
	box
	ctx        context.Context
	random     *rand.Rand
	iterations int
	// responses and gains are those of the profile last given to gap.
	responses, gains []float64
}

// begin checks the problem and reports its start.
func begin(ctx context.Context, p Problem) (*run, error) {
	lower, upper := p.Game.Bounds()
	if len(p.Start) != len(lower) {
		return nil, fmt.Errorf("the start has %d values, but the game has %d actions", len(p.Start), len(lower))
	}
	r := &run{Problem: p, box: box{lower, upper}, ctx: ctx, random: rand.New(rand.NewPCG(p.Seed, 0))}
	for i, value := range p.Start {
		p.Start[i] = r.clamp(i, value)
	}
	r.Report(0, p.Start)
	return r, nil
}

func (r *run) cancelled() bool { return r.ctx.Err() != nil }

// advance counts and reports one iteration.
func (r *run) advance(x []float64) {
	r.iterations++
	r.Report(r.iterations, x)
}

// gap returns the most that a player can gain at x, and fills responses and gains.
func (r *run) gap(x []float64) float64 {
	if r.gains == nil {
		r.responses, r.gains = r.vector(), r.vector()
	}
	r.Game.BestResponses(r.responses, r.gains, x)
	gap := 0.0
	for i, gain := range r.gains {
		if math.IsNaN(gain) {
			r.gains[i] = math.Inf(1)
		}
		gap = max(gap, r.gains[i])
	}
	return gap
}

// target returns the gap to aim for at x, where allowed is the solver's multiple of α.
func (r *run) target(allowed float64, x []float64) float64 {
	allowed *= shareOfAlpha
	floor := shareOfTolerance * r.Tolerance * r.Game.Scale(x)
	if !(floor > allowed) {
		return allowed
	}
	// The scale blows up beside a singular edge, such as a contest with bids near 0,
	// until any gap passes. The scale a little way inside does not.
	if inside := r.inset(x); inside != nil {
		floor = min(floor, shareOfTolerance*r.Tolerance*r.Game.Scale(inside))
	}
	return max(allowed, floor)
}

// finish returns x as Converged if its gap meets the target, and otherwise with the given status.
func (r *run) finish(x []float64, allowed float64, otherwise Status) Result {
	if !r.cancelled() && r.gap(x) <= r.target(allowed, x) {
		return r.result(x, Converged)
	}
	return r.result(x, otherwise)
}

func (r *run) result(x []float64, status Status) Result {
	if r.cancelled() {
		status = Cancelled
	}
	return Result{Profile: x, Status: status, Iterations: r.iterations}
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
