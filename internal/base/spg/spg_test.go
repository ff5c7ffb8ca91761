package spg_test

import (
	"math"
	"testing"

	"github.com/alphagame/alphagame/internal/base/spg"
)

// The peak of −Σ cᵢ (xᵢ − pᵢ)²/2 in the unit cube is p clamped. A metric of c reaches it in one step.
func TestAnIllConditionedPeakOnAFace(t *testing.T) {
	c, p, want := []float64{1, 100, 10_000}, []float64{0.3, 2, 0.7}, []float64{0.3, 1, 0.7}
	f := func(gradient, x []float64) (value float64) {
		for i := range x {
			gradient[i] = c[i] * (p[i] - x[i])
			value -= gradient[i] * (p[i] - x[i]) / 2
		}
		return value
	}
	for evaluations, metric := range map[int][]float64{1: c, 200: nil} {
		x, gradient := make([]float64, 3), make([]float64, 3)
		a := spg.New(x, gradient, f(gradient, x), func(_ int, value float64) float64 { return min(max(value, 0), 1) })
		copy(a.Metric, metric)
		for range evaluations {
			needed := a.Propose(a.Rate)
			if value := f(a.TrialGradient, a.Trial); value >= needed {
				a.Accept(value)
			} else {
				a.Reject()
			}
		}
		for i := range x {
			if math.Abs(x[i]-want[i]) > 1e-6 || math.Abs(a.Best+50) > 1e-9 {
				t.Fatalf("with the metric %v it reached %v at %v, want -50 at %v", metric, a.Best, x, want)
			}
		}
	}
}
