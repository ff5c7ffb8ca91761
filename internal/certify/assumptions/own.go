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

// Curvature encloses the largest ∂²uᵢ/∂aᵢ² of an action that can move, until its sign is known.
func Curvature(ctx context.Context, m *model.Model) *rowsearch.Search {
	uppers := make([]float64, m.Size())
	for action, curvature := range m.Ranges().Evaluate(m.Utilities, model.SlopeGradient) {
		uppers[action] = unlessFixed(m, action, curvature.Hi)
	}
	search := rowsearch.New(rowsearch.Quantity{Model: m, At: ownAt(m, model.SlopeGradient), Write: func(frame *rowsearch.Frame, action int) *bnb.Objective {
		return bnb.Of(frame.Graph, ownDerivative(m, frame, model.SlopeGradient, action))
	}}, uppers)
	search.Run(ctx, rowsearch.Goal{Bar: atMost(0), Work: work})
	return search
}

// Slope encloses the largest |∂uᵢ/∂aᵢ| of an action that can move.
func Slope(ctx context.Context, m *model.Model) *rowsearch.Search {
	uppers := make([]float64, m.Size())
	for action, slope := range m.Ranges().Evaluate(m.Utilities, model.Slope) {
		uppers[action] = max(0, unlessFixed(m, action, slope.Magnitude()))
	}
	search := rowsearch.New(rowsearch.Quantity{Model: m, Write: func(frame *rowsearch.Frame, action int) *bnb.Objective {
		return bnb.SumOfMagnitudes(frame.Graph, []autodiff.Expr{ownDerivative(m, frame, model.Slope, action)}, []interval.Interval{interval.Point(1)})
	}}, uppers)
	search.Run(ctx, rowsearch.Goal{Bar: rowsearch.Within(0.01), Work: work})
	return search
}

// atMost is the Bar that ends a search as soon as it is known whether the maximum exceeds a limit.
func atMost(limit float64) func(float64) float64 {
	return func(lower float64) float64 {
		if lower > limit {
			return math.Inf(1)
		}
		return limit
	}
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
