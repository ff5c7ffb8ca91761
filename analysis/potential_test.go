package analysis_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/alphagame/alphagame/analysis"
)

func TestPotentialInClosedForm(t *testing.T) {
	// Each potential is right up to a constant.
	for _, c := range []struct {
		first, second string
		potential     func(x, y float64) float64
	}{
		{"x * y - x^2", "x * y + y", func(x, y float64) float64 { return x*y - x*x + y }},
		{"x * y", "0", func(x, y float64) float64 { return (x - 0.5) * (y + 0.5) / 2 }},
		{"sin(30 * x * y) + y", "sin(30 * x * y) - x", func(x, y float64) float64 { return math.Sin(30 * x * y) }},
		{"(x * y)^9", "(x * y)^9", func(x, y float64) float64 { return math.Pow(x*y, 9) }},
		{"(x * y)^10", "(x * y)^10", func(x, y float64) float64 { return math.Pow(x*y, 10) }},
		{"sqrt(x) + x * y", "x * y - abs(y - 0.3)", func(x, y float64) float64 { return math.Sqrt(x) + x*y - math.Abs(y-0.3) }},
		{"min(x, y) - x / 2", "min(x, y)", func(x, y float64) float64 { return min(x, y) - x/2 }},
		{"sqrt(x * y)", "sqrt(x * y)", func(x, y float64) float64 { return math.Sqrt(x * y) }},
		{"x * sqrt(1 - y)", "x * sqrt(1 - y)", func(x, y float64) float64 { return x * math.Sqrt(1-y) }},
		{"y * erf((x - 0.3137) / 1e-6)", "y * erf((x - 0.3137) / 1e-6)", func(x, y float64) float64 { return y * math.Erf((x-0.3137)/1e-6) }},
	} {
		t.Run(c.first, func(t *testing.T) {
			s := compile(t, pair(c.first, c.second))
			for range 20 {
				at := s.sample()
				s.near("φ", s.potential(at), c.potential(at[0], at[1])-c.potential(0.5, 0.5), 1e-7)
			}
		})
	}
}

func TestPotentialFromAnotherBase(t *testing.T) {
	s := compile(t, pair("x * y", "0"))
	value, _, err := analysis.Potential(t.Context(), s.game, []float64{0.6, 0.8}, []float64{0, 0})
	if err != nil {
		t.Fatal(err)
	}
	s.near("φ", value, 0.6*0.8/2, 1e-14)
	if _, _, err := analysis.Potential(t.Context(), s.game, []float64{0, 0}, []float64{0, 2}); err == nil {
		t.Error("no error for a base outside the box")
	}
}

func TestPotentialOfRandomGames(t *testing.T) {
	eachSeed(t, 30, func(t *testing.T, r *rand.Rand) {
		s := compile(t, pick(r, smallGame(r), smallGame(r), largeGame(r, 14)))
		at := s.inside()
		s.near("φ", s.potential(at), s.simpson(at), 1e-6)
		gradient := s.potentialGradient(at)
		for _, i := range s.somePlayers() {
			if s.width(i) > 0 {
				s.near("a slope of φ", gradient[i], difference(s.Potential, at, i), 1e-5)
			}
		}
	})
}

func (s *subject) potentialGradient(profile []float64) []float64 {
	gradient := make([]float64, len(profile))
	s.PotentialGradient(gradient, profile)
	return gradient
}

// simpson integrates the definition of φ.
func (s *subject) simpson(profile []float64) (sum float64) {
	const steps = 1000
	centre := analysis.Centre(s.game)
	for step := range steps + 1 {
		weight, at := float64(2+2*(step%2)), make([]float64, len(profile))
		if step%steps == 0 {
			weight = 1
		}
		for i := range at {
			at[i] = centre[i] + (profile[i]-centre[i])*float64(step)/steps
		}
		for i, slope := range s.slopes(at) {
			sum += weight * slope * (profile[i] - centre[i]) / (3 * steps)
		}
	}
	return sum
}
