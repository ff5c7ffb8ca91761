package analysis

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/model"
)

// Scale returns the size of utility that a tolerance is relative to: the largest over players of
// rᵢ (|gᵢ| + Σⱼ |∂gᵢ/∂aⱼ| rⱼ), where rⱼ = max(|aⱼ|, min(wⱼ, 1)). Terms that are not finite are left out.
//
// Beside a singular edge, as of sqrt(a) at 0, that grows until any gap would pass. So it is at most
// ten times what it is with every action moved in to a hundredth of rⱼ from its bounds.
func (e *Evaluator) Scale(profile []float64) float64 {
	scale := e.localScale(profile)
	if !e.maySpike() {
		return scale
	}
	inside := make([]float64, len(profile))
	for action, x := range profile {
		lower, upper := e.model.Lower[action], e.model.Upper[action]
		margin := min(e.reach(action, x), upper-lower) / 100
		inside[action] = min(max(x, lower+margin), upper-margin)
	}
	if slices.Equal(inside, profile) {
		return scale
	}
	if calm := e.localScale(inside); calm > 0 {
		return min(scale, 10*calm)
	}
	return scale
}

// maySpike reports whether any slope holds an operation that can be singular.
func (e *Evaluator) maySpike() bool {
	families := slices.Clone(e.model.Utilities.Families)
	for _, feature := range e.model.Features {
		families = append(families, feature.Families...)
	}
	return slices.ContainsFunc(families, func(f *model.Family) bool {
		return f.Program(model.Slope).Has(func(op autodiff.Op) bool { return op.Edge(math.NaN()) > autodiff.Corner })
	})
}

func (e *Evaluator) reach(action int, x float64) float64 {
	return max(math.Abs(x), min(e.model.Upper[action]-e.model.Lower[action], 1))
}

func (e *Evaluator) localScale(profile []float64) (scale float64) {
	reach, sums := make([]float64, len(profile)), make([]float64, len(profile))
	for action, x := range profile {
		reach[action] = e.reach(action, x)
	}
	e.linearize(profile).Magnitudes(sums, reach)
	slopes := make([]float64, len(profile))
	e.point.Evaluate(slopes, e.model.Utilities, model.Slope)
	// On a kink, the slope is the steeper of the two.
	if slices.ContainsFunc(e.model.Utilities.Families, func(f *model.Family) bool { return f.Rough }) {
		for action, slope := range e.model.Enclose(profile, profile).Evaluate(e.model.Utilities, model.Slope) {
			if f, _ := e.model.Utilities.Locate(action); f.Rough && slope.Finite() {
				slopes[action] = slope.Magnitude()
			}
		}
	}
	for action, r := range reach {
		scale = max(scale, model.Size(r*(model.Size(slopes[action])+sums[action])))
	}
	return scale
}
