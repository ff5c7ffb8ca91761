package solvers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/alphagame/alphagame/analysis"
)

// run is the state that every built-in solver keeps while it works on a Problem.
type run struct {
	Problem
	box
	ctx               context.Context
	constraints       *analysis.Constraints // those of the Problem, or nil
	random            *rand.Rand
	byPaper           bool // whether to stop by the paper's test
	iterations, limit int
	work, budget      effort
	// responses and gains are those of the profile last given to gap.
	responses, gains []float64
	targets          []float64 // by player, as retarget last set them
	owners           []int
	starts           []int // by player, and one more: its first action
	spare            [2][]float64
}

// begin checks the problem and reports its start. The limit on iterations applies unless an option sets another.
func begin(ctx context.Context, p Problem, limit int) (*run, error) {
	lower, upper := p.Game.Bounds()
	if len(lower) == 0 {
		return nil, errors.New("the game has no actions")
	}
	if len(p.Start) != len(lower) {
		return nil, fmt.Errorf("the start has %d values, but the game has %d actions", len(p.Start), len(lower))
	}
	r := &run{
		Problem: p,
		box:     box{lower, upper},
		ctx:     ctx,
		random:  rand.New(rand.NewPCG(p.Seed, 0)),
		byPaper: p.Options[stopName] == "paper",
		budget:  effort{math.MaxInt, math.MaxInt},
	}
	if r.constraints, _ = p.Constraints.(*analysis.Constraints); r.constraints == nil && p.Constraints != nil {
		return nil, errors.New("the built-in solvers need the constraints of a compiled game")
	}
	r.owners = p.Game.Owners()
	for action, owner := range r.owners {
		if owner == len(r.starts) {
			r.starts = append(r.starts, action)
		}
	}
	r.starts = append(r.starts, len(r.owners))
	if r.byPaper {
		limit = paperLimit
	}
	r.limit = p.Options.Integer(limitName, limit)
	for i, value := range p.Start {
		p.Start[i] = r.clamp(i, value)
	}
	r.Report(0, p.Start)
	return r, nil
}

func (r *run) players() int { return len(r.starts) - 1 }

// share returns an action's even part of a gain that its owner is allowed.
func (r *run) share(action int, allowed float64) float64 {
	owner := r.owners[action]
	return allowed / float64(r.starts[owner+1]-r.starts[owner])
}

func (r *run) cancelled() bool { return r.ctx.Err() != nil }

// halted reports whether the run may take no further iteration.
func (r *run) halted() bool {
	return r.iterations >= r.limit || r.cancelled() || r.spent()
}

// advance counts and reports one iteration.
func (r *run) advance(x []float64) {
	r.iterations++
	r.Report(r.iterations, x)
}

// scratch returns two vectors that any function may overwrite.
func (r *run) scratch() (a, b []float64) {
	if r.spare[0] == nil {
		r.spare = [2][]float64{r.vector(), r.vector()}
	}
	return r.spare[0], r.spare[1]
}

// finish returns x as Converged if its gap meets the target, where allowed is the solver's multiple of α.
func (r *run) finish(x []float64, allowed float64) Result {
	return r.result(x, !r.cancelled() && r.meets(r.gap(x), allowed, x))
}

// rest is finish for dynamics that have come to rest, which is all that the paper's test asks.
func (r *run) rest(x []float64, allowed float64) Result {
	if r.byPaper {
		return r.result(x, true)
	}
	return r.finish(x, allowed)
}

func (r *run) result(x []float64, converged bool) Result {
	status := Stalled
	switch {
	case r.cancelled():
		status = Cancelled
	case converged:
		status = Converged
	case r.iterations >= r.limit:
		status = IterationLimit
	}
	return Result{Profile: x, Status: status, Iterations: r.iterations}
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
