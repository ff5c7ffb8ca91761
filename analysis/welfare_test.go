package analysis_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/analysis"
)

func (s *subject) welfare(starts ...[]float64) analysis.WelfareResult {
	return analysis.Welfare(s.t.Context(), s.game, starts...)
}

func TestWelfareTheorem(t *testing.T) {
	var want struct {
		Optimum          []float64
		PotentialMaximum []float64 `json:"potential_maximum"`
		Ratio            float64
		Bounds           analysis.WelfareBounds
	}
	readJSON(t, "testdata/contraction.json", &want)
	text := read(t, "contraction")
	s := compile(t, text)
	got := s.welfare()
	if got.Bounds == nil || !got.LinearQuadratic || !got.Optimum.Proven || !got.PotentialMaximum.Proven {
		t.Fatalf("not all is proven: %+v", got)
	}
	s.allNear("the optimum", got.Optimum.Profile, want.Optimum, 1e-9)
	s.allNear("the maximiser of φ", got.PotentialMaximum.Profile, want.PotentialMaximum, 1e-9)
	s.allNear("the ratio and its bounds", []float64{got.Ratio, got.Bounds.Eigenvalue, got.Bounds.Network, got.Bounds.Gamma},
		[]float64{want.Ratio, want.Bounds.Eigenvalue, want.Bounds.Network, want.Bounds.Gamma}, 1e-9)

	for _, edit := range [][2]string{
		{"gamma = 0.25", "gamma = 0.6"}, {"gamma = 0.25", "gamma = -0.5"}, {"0.45", "0.55"}, {"[-1, 1]", "[0.1, 1]"},
		{"-a[i]^2 / 2", "-a[i]^2"}, {"-a[i]^2 / 2", "1 - a[i]^2 / 2"}, {"-a[i]^2 / 2", "a[1] - a[i]^2 / 2"}, {"utility", "welfare = a[1]\nutility"},
	} {
		if compile(t, strings.Replace(text, edit[0], edit[1], 1)).welfare().Bounds != nil {
			t.Errorf("with %q, bounds are given outside their assumption", edit[1])
		}
	}
}

func TestWelfareOfRandomLinearQuadraticGames(t *testing.T) {
	eachSeed(t, 30, func(t *testing.T, r *rand.Rand) {
		s := compile(t, fmt.Sprintf(`param n = %d
			players P = 1..n
			param beta[P] = uniform(-%v, %v)
			param G[i in P, j in P] = if i == j then 0 else sin(%v * i + j^2) / n
			action a[P] in [%v, 1]
			utility[i in P] = -a[i]^2 / 2 + beta[i] * a[i] + %v * a[i] * sum(G[i, j] * a[j] for j in P)`,
			2+r.IntN(6), 0.1, pick(r, 0.1, 0.1, 2), r.Float64()*9, pick(r, -1, -1, 0), pick(r, -0.4, 0.2, 0.44, 1.5, -4)))
		result := s.welfare()
		if !result.LinearQuadratic {
			t.Fatal("the game was not recognised")
		}
		s.judgeMaximum("welfare", result.Optimum, s.Welfare)
		s.judgeMaximum("φ", result.PotentialMaximum, func(at []float64) float64 {
			value, _, _ := analysis.Potential(t.Context(), s.game, at, make([]float64, len(at)))
			return value
		})
		if b := result.Bounds; b != nil {
			chain := []float64{1, result.Ratio, b.Eigenvalue, b.Network, b.Gamma}
			for k := range 4 {
				s.atMost("a link of the theorem's chain", chain[k], chain[k+1])
			}
		}
	})
}

func TestWelfareOfRandomGames(t *testing.T) {
	eachSeed(t, 12, func(t *testing.T, r *rand.Rand) {
		s := compile(t, smallGame(r))
		start := s.sample()
		result := s.welfare(start)
		s.atMost("the start's welfare", s.Welfare(start), result.Optimum.Welfare)
		s.atMost("the welfare at the maximiser of φ", result.PotentialMaximum.Welfare, result.Optimum.Welfare)
		s.judgeMaximum("welfare", result.Optimum, s.Welfare)
		s.judgeMaximum("φ", result.PotentialMaximum, s.Potential)
		if positive := result.PotentialMaximum.Welfare > 0; positive == math.IsNaN(result.Ratio) {
			t.Errorf("the ratio is %v, of %v to %v", result.Ratio, result.Optimum.Welfare, result.PotentialMaximum.Welfare)
		}
	})
}

func (s *subject) judgeMaximum(what string, m analysis.Maximum, f func([]float64) float64) {
	s.t.Helper()
	s.inBox(what, m.Profile)
	s.near("the welfare at the maximum of "+what, m.Welfare, s.Welfare(m.Profile), 1e-12)
	if value := f(m.Profile); m.Proven {
		s.atMost(what+" at a sample", s.highest(f, m.Profile), value+1e-6*math.Abs(value))
	}
}

func TestOptimumInClosedForm(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       float64
	}{
		{"cartel", pair("x * (1 - x - y)", "y * (1 - x - y)"), 0.25},
		{"own welfare", pair("x * (1 - x - y)", "y * (1 - x - y)") + "welfare = (x + y) - (x + y)^2 / 2", 0.5},
		{"needle", pair("2 * exp(-((x - 0.3137) / 1e-6)^2) - x", "y"), 3 - 0.3137},
		{"roots", pair("sqrt(x) - x", "sqrt(y) - 2 * y"), 0.375},
		{"logarithms", pair("log(x) - 2 * x", "log(y) + 5"), 4 - math.Ln2},
		{"weakest link", pair("min(x, y) - x^2", "min(x, y) - y^2"), 0.5},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := compile(t, c.text)
			optimum := s.welfare([]float64{7, 7}).Optimum
			if s.near("the optimum", optimum.Welfare, c.want, 2e-6); !optimum.Proven {
				t.Error("it is not proven")
			}
		})
	}
}
