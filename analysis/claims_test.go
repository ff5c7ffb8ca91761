package analysis_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

// hard compiles a game of testdata/claims, or one given as text.
func hard(t *testing.T, game string) *interp.Game {
	t.Helper()
	compiled, err := interp.Compile(t.Context(), "test.game", []byte(game), interp.Options{})
	if !strings.Contains(game, "\n") {
		compiled, err = interp.Load(t.Context(), "testdata/claims/"+game+".game", interp.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return compiled
}

func duel(box, first, second string) string {
	return fmt.Sprintf("player p: x in [%s]\nplayer q: y in [%s]\nutility[p] = %s\nutility[q] = %s", box, box, first, second)
}

func TestUtilitiesThatAreFiniteOnPaper(t *testing.T) {
	const market = "players P = 1..100\naction a[P] in [0, 2000]\nutility[i in P] = "
	for game, want := range map[string]float64{
		"expanded_sum":     1.5,
		"log_one_plus_exp": 750,
		"zero_coefficient": 0,
		"prices_in_cents":  900 * math.Exp(-100),
		"nested_logit":     4.95 * math.Exp(-4) / (1 + math.Exp(-4)) * math.Exp(2.2-150+0.05*math.Log1p(math.Exp(-4))),
		market + "exp(a[i]) / (1 + sum(exp(a[j]) for j in P))":         0.01,
		market + "exp(-a[i]) / sum(exp(-a[j]) for j in P)":             0.01,
		market + "log(sum(i * exp(a[j]) for j in P))":                  1000 + math.Log(100),
		market + "1 + sum((a[i] - a[j])^4 / 3 for j in P) / 7":         1,
		duel("0, 2000", "(exp(x) - exp(-x)) / (exp(x) + exp(y))", "y"): 0.5,
		duel("0, 2000", "sqrt(exp(x)) * exp(-y / 2)", "y"):             1,
	} {
		g := hard(t, game)
		utilities, warning := analysis.Utilities(t.Context(), g, analysis.Centre(g))
		if !(math.Abs(utilities[0]-want) <= 1e-10*want) || warning != nil {
			t.Errorf("%s: the utility is %v, want %v; %v", game, utilities[0], want, warning)
		}
	}
}

func TestAUtilityThatCannotBeComputedIsNamed(t *testing.T) {
	for utility, term := range map[string]string{"cosh(x + y) / cosh(x) / cosh(y)": "cosh(x + y)", "(x + 1e20) * y - 1e20 * y": ""} {
		g := hard(t, duel("0, 1000", utility, "y"))
		utilities, warning := analysis.Utilities(t.Context(), g, analysis.Centre(g))
		if !math.IsNaN(utilities[0]) || warning == nil || !strings.Contains(warning.Error(), "test.game:3:") || !strings.HasPrefix(warning.Message, term) {
			t.Errorf("%s is %v, with the warning %v", utility, utilities[0], warning)
		}
	}
}

func TestAnUnboundedGapNamesItsTerm(t *testing.T) {
	g := hard(t, "bits_per_joule")
	if gap, err := analysis.Gap(t.Context(), g, analysis.Centre(g)); err != nil || math.IsInf(gap.Upper, 1) && gap.Obstacle == nil {
		t.Errorf("%+v, %v", gap, err)
	}
}

func TestPotentialAtASingularEdge(t *testing.T) {
	for _, power := range []float64{0.01, 0.05, 0.3, 0.9} {
		for _, c := range []struct {
			base string
			x, b float64
		}{{"x", 0, 0}, {"(1 - x)", 1, 0}, {"x", 1e-30, 1e-30}} {
			utility := fmt.Sprintf("%s^%v * (1 + y)^0.5", c.base, power)
			want := math.Pow(c.b, power)*math.Sqrt(1.8) - math.Pow(0.5, power)*math.Sqrt(1.5)
			value, uncertainty, err := analysis.Potential(t.Context(), hard(t, duel("0, 1", utility, utility)), []float64{c.x, 0.8}, nil)
			if miss := math.Abs(value - want); err != nil || !(miss <= uncertainty+1e-14 && miss < 1e-7) {
				t.Errorf("%s at %v: φ is %v ± %v, want %v", utility, c.x, value, uncertainty, want)
			}
		}
	}
}

func TestNoSharedTermHidesAMismatch(t *testing.T) {
	for game, exact := range map[string]bool{
		"huge_shared_term": false,
		duel("8, 10", "-exp(x * y) + x * y", "-exp(x * y) - x * y"):                                       false,
		duel("0, 1", "1e20 * x * y + sin(x * y)", "1e20 * x * y"):                                         false,
		duel("8, 10", "exp(x * y) + 0.1 * x * y + 0.2 * x * y", "exp(x * y) + 0.1 * x * y + 0.2 * x * y"): true,
		duel("0, 1", "(0.1 + 0.2) * x * y", "0.3 * x * y"):                                                true,
	} {
		if alpha := analysis.Alpha(t.Context(), hard(t, game), analysis.AlphaOptions{SharpOnly: true}); alpha.ExactPotential != exact {
			t.Errorf("%s: exact is %v, with α = %v", game, alpha.ExactPotential, alpha.Sharp.Upper)
		}
	}
}

func TestSmoothnessIsRefutedOnlyWhenSeen(t *testing.T) {
	for game, refuted := range map[string]bool{
		"smooth_cubes":                                  false,
		"tiny_jacobian":                                 false,
		duel("-1, 1", "sqrt(x^4) + x * y", "y"):         false,
		duel("-1, 1", "abs(x - y)^2.5", "y"):            false,
		duel("-1, 1", "abs(x) - 2 * max(0, x)", "y"):    false,
		duel("0, 1", "x * x^1.5", "y"):                  false,
		duel("-1, 1", "max(0, x - 0.3)^2 + x * y", "y"): true,
		duel("-1, 1", "abs(x - y)", "y"):                true,
		duel("0, 1", "sqrt(x)", "y"):                    true,
		duel("0, 1", "log(x)", "y"):                     true,
	} {
		g := hard(t, game)
		smooth := analysis.Check(t.Context(), g, analysis.Alpha(t.Context(), g, analysis.AlphaOptions{})).Assumptions[0]
		if (smooth.Verdict == analysis.Refuted) != refuted {
			t.Errorf("%s: %+v", game, smooth)
		}
	}
}

func TestOptimumUnderALargeConstant(t *testing.T) {
	if optimum := analysis.Welfare(t.Context(), hard(t, "welfare_offset")).Optimum; optimum.Proven && optimum.Welfare < 1e7+0.97 {
		t.Errorf("%+v", optimum)
	}
	if !analysis.Welfare(t.Context(), hard(t, "towns")).Optimum.Proven {
		t.Error("the optimum of a concave quadratic game is not proven")
	}
}

func TestTheoremsNeedABoundedPotential(t *testing.T) {
	for first, unbounded := range map[string]bool{"-log(x) + x * y": true, "1 / x + x * y": true, "log(x) + x * y": false, "-x * log(x) + x * y": false} {
		if alpha := analysis.Alpha(t.Context(), hard(t, duel("0, 1", first, "-y^2")), analysis.AlphaOptions{}); (alpha.Unbounded != nil) != unbounded {
			t.Errorf("%s: %v", first, alpha.Unbounded)
		}
	}
}
