package analysis_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/alphagame/alphagame/analysis"
)

// A kink can hide from derivatives. Whatever α is claimed for these games, moves must obey it.
func (s *subject) survivesKinks() analysis.AlphaResult {
	s.t.Helper()
	result := s.alpha(analysis.AlphaOptions{Effort: 1e-3})
	if result.Obstacle == nil {
		for range 4 {
			s.obeysDefinition(result.Sharp.Upper + 1e-6)
		}
	}
	s.atMost("the floor", result.Floor.Value, result.Sharp.Upper)
	s.reachesFloor(result.Floor)
	return result
}

func TestKinksInDisguise(t *testing.T) {
	t.Parallel()
	const more = "player carol: z in [0, %d]\nutility[carol] = -z\n"
	for _, utility := range []string{
		"sqrt((x - y)^2 + z)", "sqrt((x - y)^2 + z^2)", "((x - y)^2 + z)^0.5", "((x - y)^4)^0.25", "sqrt(x^2 - 2 * x * y + y^2)",
		"sqrt(1 - cos(x - y))", "max(x - y, z)", "abs(x - y + z)", "(1 + z) * min(x, y)", "abs(x - y)^1.5", "max(x - y, 0)^2",
		"x * sqrt((y - 0.5)^2 + z)", "max(x, y) + min(x, y)", "sqrt(x * y + z)", "x^y", "(x + z)^y", "x * y / (x^2 + y^2)",
		"atan(x / y)", "exp(-y / x)", "tanh(1e9 * (x - y))", "softplus(1e200 * (x - y)) / 1e200", "log(exp(900 * x) + exp(900 * y))",
	} {
		for width := range 2 {
			t.Run(fmt.Sprint(utility, " with z up to ", width), func(t *testing.T) {
				s := compile(t, fmt.Sprintf(more, width)+pair(utility, "0"))
				result := s.survivesKinks()
				// One rectangle, straight from the utility.
				u := func(x, y float64) float64 { return s.utility(1, []float64{0, x, y}) }
				if cycle := math.Abs(u(0.1, 0.1) + u(0.7, 0.7) - u(0.1, 0.7) - u(0.7, 0.1)); !math.IsNaN(cycle) {
					s.atMost("a rectangle", cycle/4, result.Sharp.Upper)
				}
			})
		}
	}
}

func TestKinksInFamilies(t *testing.T) {
	t.Parallel()
	for utility, bounded := range map[string]bool{
		"min(a[j] for j in P) - a[i]^2":                         true,
		"-abs(total - n) + c[i] * a[i] * total":                 true,
		"-sum(G[i, j] * abs(a[i] - a[j]) for j in P)":           true,
		"sum(sqrt(a[j] - 0.1) for j in P) + a[i] * near[i]^2":   true,
		"c[i] * min(a[j] for j in P)":                           false,
		"-c[i] * abs(total - n)":                                false,
		"-abs(total - n - c[i])":                                false,
		"-abs(others[i] - a[i] - n + 2)":                        false,
		"if i == 1 then 0 else -abs(total - n)":                 false,
		"-sum(D[i, j] * abs(a[i] - a[j]) for j in P)":           false,
		"-sum(G[i, j] * max(a[i] - a[j], 0) for j in P)":        false,
		"-abs(a[i] - near[i] / 2)":                              false,
		"sqrt((a[i] - a[1])^2 + (if i == 3 then 0 else c[i]))":  false,
		"((a[i] - a[1])^2)^(if i == 3 then 0.5 else 1 + i / n)": false,
	} {
		for _, n := range []int{5, 14} {
			t.Run(fmt.Sprint(utility, " of ", n), func(t *testing.T) {
				if alpha := compile(t, crowd(n, utility)).survivesKinks().Sharp.Upper; math.IsInf(alpha, 1) == bounded {
					t.Errorf("α = %v", alpha)
				}
			})
		}
	}
}
