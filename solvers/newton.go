package solvers

import (
	"context"
	"slices"
)

// newton solves the first-order conditions: each slope is zero or points out of the box. Where the plain method
// fails, it follows the central path to a better start. In a game that is not concave, the point that it finds
// may be no equilibrium.
type newton struct{}

func (newton) Describe() Info {
	return Info{
		Name:    "newton",
		Version: builtinVersion,
		Summary: "semismooth Newton on the first-order conditions, matrix-free when the game is large",
		Target:  TargetTolerance,
		Handles: Handles{SeveralActions: true, Unbounded: true, Constraints: true},
		Options: []Option{limitOption("the most steps (default 10000)")},
	}
}

func (newton) Solve(ctx context.Context, p Problem) (Result, error) {
	r, err := begin(ctx, p, usualLimit)
	if err != nil {
		return Result{}, err
	}
	if !r.plain() {
		return r.solveVariational(0), nil
	}
	r.budget = searchBudget(len(p.Start))
	slopes, method := &slopeField{run: r}, newSemismooth(r)
	x := slices.Clone(p.Start)
	if !method.solve(slopes, x) && !r.halted() {
		y := p.Start
		solved := newCentralPath(r, method.system).follow(slopes, y, func(near []float64) bool {
			copy(y, near)
			return method.solve(slopes, y)
		})
		if solved {
			x = y
		}
	}
	return r.finish(x, 0), nil
}
