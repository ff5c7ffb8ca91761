// Package assumptions proves or refutes the assumptions of the paper's theorems, and bounds their constants.
package assumptions

import (
	"context"
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/model"
)

// work is the budget of one search, in instructions on intervals.
const work = 30_000_000

// slopeTolerance is loose, since D only scales a step size.
const slopeTolerance = 0.01

// Curvature encloses the largest ∂²uᵢ/∂aᵢ² of an action that can move, until its sign is known.
func Curvature(ctx context.Context, m *model.Model) *rowsearch.Search {
	uppers := make([]float64, m.Size())
	for action, curvature := range m.Ranges().Evaluate(m.Utilities, model.SlopeGradient) {
		uppers[action] = unlessFixed(m, action, curvature.Hi)
	}
	write := func(frame *rowsearch.Frame, action int) *bnb.Objective {
		return bnb.Of(frame.Graph, ownDerivative(m, frame, model.SlopeGradient, action))
	}
	quantity := rowsearch.Quantity{Model: m, Uppers: uppers, Write: write, At: ownAt(m, model.SlopeGradient)}
	return rowsearch.Maximise(ctx, quantity, rowsearch.Goal{Decide: new(0.0), Work: work})
}

// Slope encloses the largest |∂uᵢ/∂aᵢ| of an action that can move.
func Slope(ctx context.Context, m *model.Model) *rowsearch.Search {
	uppers := make([]float64, m.Size())
	for action, slope := range m.Ranges().Evaluate(m.Utilities, model.Slope) {
		uppers[action] = max(0, unlessFixed(m, action, slope.Magnitude()))
	}
	write := func(frame *rowsearch.Frame, action int) *bnb.Objective {
		return bnb.SumOfMagnitudes(frame.Graph, []autodiff.Expr{ownDerivative(m, frame, model.Slope, action)}, []interval.Interval{interval.Point(1)})
	}
	return rowsearch.Maximise(ctx, rowsearch.Quantity{Model: m, Uppers: uppers, Write: write}, rowsearch.Goal{Tolerance: slopeTolerance, Work: work})
}

func unlessFixed(m *model.Model, action int, upper float64) float64 {
	if m.Width(action).Hi == 0 {
		return math.Inf(-1)
	}
	return upper
}

func ownDerivative(m *model.Model, frame *rowsearch.Frame, which model.Program, action int) autodiff.Expr {
	e := frame.Formula(m.Utilities, which, action)
	// Simplifying could lose the spike at a kink such as that of sqrt(x²).
	if f, _ := m.Utilities.Locate(action); f.Rough && which != model.Slope {
		return e
	}
	return frame.Simplify(e)
}

func ownAt(m *model.Model, which model.Program) func([]float64, int) interval.Interval {
	return func(profile []float64, action int) interval.Interval {
		return m.Enclose(profile, profile).Evaluate(m.Utilities, which)[action]
	}
}

// PotentialBound bounds |φ|, given a bound on each |gᵢ|. No action is further than wᵢ/2 from the centre.
func PotentialBound(m *model.Model, slopes []float64) float64 {
	whole, parts := 0.0, 0.0
	coupled, solitary := m.Ranges().Evaluate(m.Coupled, model.Slope), m.Ranges().Evaluate(m.Solitary, model.Value)
	for action, slope := range slopes {
		if reach := m.Width(action).Scale(0.5).Hi; reach > 0 {
			whole = interval.AddUp(whole, interval.MulUp(slope, reach))
			parts = interval.AddUp(parts, interval.AddUp(interval.MulUp(coupled[action].Magnitude(), reach), solitary[action].Width()))
		}
	}
	if m.Shared != nil {
		machine := m.Shared.Intervals()
		machine.Run(m.Box())
		return interval.AddUp(parts, machine.Output(0).Width())
	}
	return min(whole, parts)
}
