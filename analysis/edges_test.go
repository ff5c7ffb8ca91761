package analysis_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/alphagame/alphagame/analysis"
)

func TestUnitsDoNotChangeAlpha(t *testing.T) {
	// In the units of u and v the mismatch is 2u cos(u²) − 1, whose size is greatest at u = 2.
	want := 2 * (1 - 4*math.Cos(4)) / 4
	for u := 1.5; u < 2; u += 1e-5 {
		want = max(want, 2*(1-2*u*math.Cos(u*u))/4)
	}
	for _, units := range [][3]float64{{1, 1, 1}, {1e9, 1e-9, 1}, {1e-60, 1e-60, 1e100}, {1e70, 1e70, 1e-100}, {1, 1, 1e300}, {1, 1, 1e-280}} {
		t.Run(fmt.Sprint(units), func(t *testing.T) {
			s := compile(t, fmt.Sprintf(`player p: x in [0, 2 * %v]
				player q: y in [0, %v]
				let u = x / %[1]v
				let v = y / %[2]v
				utility[p] = %[3]v * sin(u^2) * v
				utility[q] = %[3]v * u * v`, units[0], units[1], units[2]))
			result := s.alpha(analysis.AlphaOptions{})
			s.atMost("the lower end", result.Sharp.Lower/units[2], want)
			s.atMost("the truth", want, result.Sharp.Upper/units[2])
			s.atMost("the floor", result.Floor.Value/units[2], want)
			if !result.Sharp.Converged || result.ExactPotential {
				t.Errorf("converged = %v, exact = %v", result.Sharp.Converged, result.ExactPotential)
			}
		})
	}
}

func TestFixedActions(t *testing.T) {
	const players = "player p: x in [0, 1]\nplayer q: y in [0, 2]\nplayer r: z in [%v, %[1]v]\n"
	for _, c := range []struct {
		fixed          float64
		utilities      string
		sharp, general float64
	}{
		{3, "utility[p] = x * y * z\nutility[q] = 0\nutility[r] = 0", 1.5, 10},
		{3, "utility[p] = x * z\nutility[q] = 0\nutility[r] = 5 * y * z", 0, 12},
		{0, "utility[p] = x * y * (1 + z)\nutility[q] = y * z\nutility[r] = y * z", 0.5, 6},
	} {
		s := compile(t, fmt.Sprintf(players, c.fixed)+c.utilities)
		result := s.alpha(analysis.AlphaOptions{})
		s.allNear("sharp and general", []float64{result.Sharp.Upper, result.General.Upper}, []float64{c.sharp, c.general}, 1e-3)
		s.judge(result)
	}
	// A player who is fixed where a term is rough changes nothing for the others.
	for _, term := range []string{"sqrt(z)", "abs(z)", "z^0.3", "min(z, 0)"} {
		s := compile(t, fmt.Sprintf(players, 0)+"utility[p] = x * y * (1 + "+term+") - x^2\nutility[q] = -y\nutility[r] = z")
		result := s.alpha(analysis.AlphaOptions{Effort: 0.01})
		s.near("α with "+term, result.Sharp.Upper, 0.5, 1e-3)
		s.near("φ", s.potential([]float64{1, 2, 0}), -1, 1e-9)
		s.judgeGap([]float64{0.25, 1, 0})
	}
}

func TestNobodyToDisagreeWith(t *testing.T) {
	for _, text := range []string{
		"player p: x in [0, 1]\nutility[p] = sin(9 * x)",
		"player p: x in [1, 1]\nplayer q: y in [2, 2]\nutility[p] = x * y\nutility[q] = -x * y",
		pair("0", "0"),
	} {
		s := compile(t, text)
		s.isExact()
		s.judge(s.alpha(analysis.AlphaOptions{}))
		s.judgeGap(s.sample())
		s.judgeMaximum("welfare", s.welfare().Optimum, s.Welfare)
		s.judgeConstants(s.check())
	}
}

// Here the range of a sum is infinite, or seems to reach a pole or the edge of a domain.
func TestSumsWithAwkwardRanges(t *testing.T) {
	t.Parallel()
	for _, utility := range []string{
		"a[i] * sum(c[j] * (a[j] - 0.1)^1.5 for j in P) / n",
		"c[i] * a[i] / (total - a[i])",
		"a[i]^c[i] / sum(a[j]^c[j] for j in P)",
		"log(a[i] - 0.1) + abs(a[i] - c[i]) + c[i] * a[i] * total^2",
	} {
		for _, n := range []int{14, 205} {
			t.Run(fmt.Sprint(utility, " of ", n), func(t *testing.T) {
				s := compile(t, crowd(n, utility))
				s.judge(s.alpha(analysis.AlphaOptions{Effort: 1e-3, SharpOnly: true}))
			})
		}
	}
}
