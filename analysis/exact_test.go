package analysis_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/analysis"
)

// crowd is the text of a game of n players on a symmetric network G, and a directed one D.
func crowd(n int, utility string) string {
	return fmt.Sprintf(`param n = %d
		network D = erdos_renyi(n, min(0.6, 4 / n))
		network G = symmetrize(D)
		players P = nodes(G)
		param c[P] = uniform(0.5, 1.5)
		action a[i in P] in [0.1, 1 + c[i]]
		let total = sum(a[j] for j in P)
		let others[i in P] = sum(a[j] for j in P if j != i)
		let near[i in P] = sum(G[i, j] * a[j] for j in P)
		utility[i in P] = %s`, n, utility)
}

var exactUtilities = []string{
	"a[i] * (10 - total) - c[i] * a[i]^2",
	"a[i] * (10 - 0.3 * others[i] - 0.3 * a[i]) - exp(a[i])",
	"(7 - mean(a[j] for j in P) - c[i]) * a[i]",
	"log(1 + total) - c[i] * a[i]",
	"sqrt(others[i] + a[i]) - a[i]^2",
	"sum(c[j] * a[j]^2 for j in P)^2 / n - a[i]",
	"total * sum(log(a[j]) for j in P) / n",
	"c[i] * a[i] * sum(c[j] * a[j] for j in P)",
	"-(a[i] - total / n)^2",
	"0.1 * a[i] * near[i] + log(a[i]) + sin(others[i])",
	"-sum(G[i, j] * (a[i] - a[j])^2 for j in P)",
	"sum(cos(a[j] - a[i]) * G[j, i] for j in P)",
	"sum(G[i, j] * exp(-(a[i] - a[j])^2) for j in P)",
	"sum(log(1 + a[i] * a[j]) for j in neighbors(G, i))",
	"tanh(a[i]) * sum(G[i, j] * tanh(a[j]) for j in P)",
	"a[i] * sum(D[i, j] * a[j] for j in P) + a[i] * sum(D[j, i] * a[j] for j in P)",
	"a[i] * (near[i] - total)",
	"prod(1 - a[j] / n for j in P) - c[i] * a[i]^2",
	"a[i] * sum(a[n + 1 - j] for j in P)",
}

func (s *subject) isExact() {
	s.t.Helper()
	result := s.alpha(analysis.AlphaOptions{SharpOnly: true})
	if !result.ExactPotential || !result.Sharp.Converged || result.Sharp.Upper > 1e-11 {
		s.t.Errorf("exact = %v, with α from %v to %v", result.ExactPotential, result.Sharp.Lower, result.Sharp.Upper)
	}
}

// isNearlyExact requires an α that is small, but is not taken for rounding.
func (s *subject) isNearlyExact(least, most float64) {
	s.t.Helper()
	result := s.alpha(analysis.AlphaOptions{SharpOnly: true, Effort: 0.1})
	if result.ExactPotential || result.Sharp.Upper < least || result.Sharp.Upper > most {
		s.t.Errorf("exact = %v, with α = %v, want from %v to %v", result.ExactPotential, result.Sharp.Upper, least, most)
	}
}

func TestExactPotentialsAtEverySize(t *testing.T) {
	t.Parallel()
	for _, utility := range exactUtilities {
		for _, n := range []int{3, 30, 300} {
			t.Run(fmt.Sprint(utility, " of ", n), func(t *testing.T) {
				compile(t, crowd(n, utility)).isExact()
				// The mismatch of this pair is 1e-7, and each width is from 1.4 to 2.4.
				compile(t, crowd(n, utility+" + (if i == 2 then 1e-7 * a[2] * a[3] else 0)")).isNearlyExact(0.49e-7, 1.45e-7)
			})
		}
	}
}

func TestExactPotentialsInOtherWords(t *testing.T) {
	for _, spellings := range [][2]string{
		{"(x + y)^3", "y^3 + 3 * y * x * (y + x)"},
		{"exp(x + y)", "exp(y) * exp(x)"},
		{"sin(x - y)", "-sin(y - x)"},
		{"x / (1 + x + y)", "-(1 + y) / (y + 1 + x)"},
		{"0.1 * x * y + 0.2 * x * y", "0.3 * x * y"},
		{"x * y / 3", "(1 / 3) * y * x"},
		{"log((1 + x) * (1 + y))", "y"},
		{"log1p(x * y)", "log(y * x + 1)"},
		{"sqrt(1 + x * y)", "(1 + y * x)^0.5"},
		{"log(1 + x + y)", "log(1 + y / (1 + x))"},
		{"x^0 * y + x^1 * y", "x * y"},
	} {
		t.Run(spellings[0], func(t *testing.T) { compile(t, pair(spellings[0], spellings[1])).isExact() })
	}
}

func TestSharedRandomPayoffIsExact(t *testing.T) {
	eachSeed(t, 25, func(t *testing.T, r *rand.Rand) {
		x, y := formula{"x", between(0, 1)}, formula{"y", between(0, 1)}
		shared := smooth(r, 3, x, y).text
		first, second := shared+" + "+smooth(r, 2, y).text, smooth(r, 2, x).text+" + "+shared+" + "+smooth(r, 2, y).text
		compile(t, pair(first, second)).isExact()
		compile(t, pair(first, second+" + 1e-8 * x * y^2")).isNearlyExact(0.5e-8, 0.51e-8)
	})
}

func TestSmallMismatchIsNotRounding(t *testing.T) {
	for _, c := range []struct {
		first, second string
		alpha         float64
	}{
		{"1e-30 * x * y", "-y^2", 0.25e-30},
		{"x * y", "1.000000000001 * x * y", 0.25e-12},
		{"x * y + 1e-15 * y * erf((x - 0.3137) / 1e-6)", "x * y", 0.282e-9},
		{"1e9 * x^2 + 1e-9 * x * y", "1e9 * y^2", 0.25e-9},
	} {
		t.Run(c.first, func(t *testing.T) { compile(t, pair(c.first, c.second)).isNearlyExact(0.99*c.alpha, 1.01*c.alpha) })
	}
	weak := "player carol: z in [0, 1]\nutility[carol] = z\n" + pair("1e9 * 0.1 * 3 * x * y + 1e-9 * x * z", "3e8 * x * y")
	compile(t, weak).isNearlyExact(0.25e-9, 1e-6)
}

func TestReweighting(t *testing.T) {
	s := compile(t, read(t, "local_average"))
	result := s.alpha(analysis.AlphaOptions{Reweight: true})
	s.allNear("the weights", result.Weights, []float64{2, 1, 1, 1, 1}, 1e-9)
	s.atMost("α", result.Sharp.Upper, 1e-9)
}

// What is proven with weights must be true of the game that has them written in.
func TestReweightingRandomGames(t *testing.T) {
	eachSeed(t, 6, func(t *testing.T, r *rand.Rand) {
		text := smallGame(r)
		s := compile(t, text)
		result := s.alpha(analysis.AlphaOptions{Reweight: true, Effort: 3e-3})
		lines := strings.Split(text, "\n")
		for i, weight := range result.Weights {
			s.atMost("the least weight", 1, weight)
			head, body, _ := strings.Cut(lines[s.game.Size()+i], " = ")
			lines[s.game.Size()+i] = fmt.Sprintf("%s = %v * (%s)", head, weight, body)
		}
		compile(t, strings.Join(lines, "\n")).judge(result)
	})
}

// The hub's sum is long enough to be kept. Each leaf has the mismatch 1 − 1/(n − 1) with it.
func TestAlphaOfALargeStar(t *testing.T) {
	s := compile(t, `network G = row_normalize(star(1001))
		players P = nodes(G)
		action a[P] in [0, 1]
		utility[i in P] = a[i] * sum(G[i, j] * a[j] for j in P) - a[i]^2`)
	if got, want := s.alpha(analysis.AlphaOptions{SharpOnly: true}).Alpha, 999.0/4; got < want || got > want*(1+1e-9) {
		t.Errorf("α is %v, want %v", got, want)
	}
}
