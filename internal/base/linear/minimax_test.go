package linear

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// The best cubic for x⁴ on [-1, 1] is x² − 1/8, by Chebyshev.
func TestMinimaxFindsChebyshevsPolynomial(t *testing.T) {
	p := NewMinimax([]float64{1e-6, 1.1e-6, 1.2e-6, 1.3e-6})
	for _, points := range []int{5, 400} { // the second fit starts from the first
		for k := range points + 1 {
			x := math.Cos(math.Pi * float64(k) / float64(points))
			p.Add([]float64{1, x, x * x, x * x * x}, x*x*x*x)
		}
		p.Fit()
	}
	if theta, miss := p.Fit(); !floats.EqualApprox(theta, []float64{-0.125, 0, 1, 0}, 1e-9) || math.Abs(miss-0.125) > 1e-9 {
		t.Errorf("θ = %v, missing by %v", theta, miss)
	}
}

func TestMinimaxDropsATermThatCostsMoreThanItGains(t *testing.T) {
	p := NewMinimax([]float64{0.5})
	p.Add([]float64{0.25}, 1)
	if theta, miss := p.Fit(); theta[0] != 0 || miss != 1 {
		t.Errorf("θ = %v, missing by %v", theta, miss)
	}
}
