package examples

import (
	"math"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

// eachClassic runs a test on every game outside the folder paper.
func eachClassic(t *testing.T, test func(t *testing.T, name string, game *interp.Game)) {
	for _, example := range List() {
		if !strings.Contains(example.Name, "/") {
			t.Run(example.Name, func(t *testing.T) { test(t, example.Name, load(t, example.Name)) })
		}
	}
}

func load(t *testing.T, name string) *interp.Game {
	t.Helper()
	game, err := interp.Load(t.Context(), name+extension, interp.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return game
}

func TestEquilibria(t *testing.T) {
	eachClassic(t, func(t *testing.T, name string, game *interp.Game) {
		outcome, err := solvers.Run(t.Context(), game, solvers.Builtin()[0], solvers.Settings{})
		if err != nil || !outcome.Verified {
			t.Fatalf("not verified: gap %v, error %v", outcome.Gap.Upper, err)
		}
		want := equilibria[name]
		if !floats.EqualFunc(outcome.Profile, want.profile, func(x, y float64) bool { return max(x-y, y-x) <= max(want.tolerance, 1e-9) }) {
			t.Errorf("got %v, want %v", outcome.Profile, want.profile)
		}
	})
}

func TestMerger(t *testing.T) {
	game := must(interp.Load(t.Context(), "networked_cournot"+extension, interp.Options{Set: map[string]string{"mergers": "1"}}))
	outcome := must(solvers.Run(t.Context(), game, solvers.Builtin()[0], solvers.Settings{}))
	if want := networkSales(1); !outcome.Verified || !floats.EqualApprox(outcome.Profile, want, 1e-9) {
		t.Errorf("got %v with a gap of %v, want %v", outcome.Profile, outcome.Gap.Upper, want)
	}
}

func TestClosingTheShortcutHelps(t *testing.T) {
	for shortcut, want := range map[string]float64{"4": -296. / 9, "0": -32} {
		game := must(interp.Load(t.Context(), "routing"+extension, interp.Options{Set: map[string]string{"shortcut": shortcut}}))
		outcome := must(solvers.Run(t.Context(), game, solvers.Builtin()[0], solvers.Settings{}))
		if got := analysis.NewEvaluator(t.Context(), game).Welfare(outcome.Profile); !outcome.Verified || math.Abs(got-want) > 1e-8 {
			t.Errorf("shortcut=%s: welfare is %v with a gap of %v, want %v", shortcut, got, outcome.Gap.Upper, want)
		}
	}
}

func TestClassicsAreTidyAndInTheManual(t *testing.T) {
	manual := string(must(os.ReadFile("../docs/examples.md")))
	eachClassic(t, func(t *testing.T, name string, game *interp.Game) {
		if warnings := game.Warnings(); len(warnings) > 0 {
			t.Errorf("warnings: %v", warnings)
		}
		source := contents(name + extension)
		if formatted, err := dsl.Format(name, []byte(source)); err != nil || string(formatted) != source {
			t.Errorf("fmt gives %v and\n%s", err, formatted)
		}
		if !strings.Contains(manual, "(../examples/"+name+extension+")") {
			t.Error("docs/examples.md has no link to it")
		}
	})
}

// alphas holds the sharp α of the classics for which it has a closed form: the largest
// ¼ wᵢ Σⱼ |Mᵢⱼ| wⱼ, for widths w and the mismatch M of cross partials.
var alphas = map[string]float64{
	"cournot": 0, "team": 0, "phases": 0, "key_player": 0, "networked_cournot": 0,
	"partners": 1. / 4,                      // M = 1 − x
	"opinions": 2. / 4,                      // M = 2 (trust[i, j] − trust[j, i])
	"kelly":    7. / 4 * (5 + 8) / 9 * 7,    // M = (need[i] − need[j]) / B², and B ≥ 3
	"commons":  25. / 4 * 75 * 2 * 25 / 1e4, // M = 2 (herd[j] − herd[i]) / pasture²
}

func TestAlpha(t *testing.T) {
	for name, want := range alphas {
		got := analysis.Alpha(t.Context(), load(t, name), analysis.AlphaOptions{SharpOnly: true})
		if sharp := got.Sharp; sharp.Upper < want || sharp.Upper > 1.001*want || got.ExactPotential != (want == 0) {
			t.Errorf("%s: α is in [%v, %v] and exact is %v, want %v", name, sharp.Lower, sharp.Upper, got.ExactPotential, want)
		}
	}
}

func TestEveryGuaranteeSaysSomething(t *testing.T) {
	for _, example := range List() {
		t.Run(example.Name, func(t *testing.T) {
			t.Parallel()
			got := analysis.Alpha(t.Context(), load(t, example.Name), analysis.AlphaOptions{Best: true})
			if best := got.Best; best.Lower > best.Upper || best.Upper > 0 && 2*best.Upper >= got.LargestGain.Lower {
				t.Errorf("the best α is in [%v, %v], and a move gains %v", best.Lower, best.Upper, got.LargestGain.Lower)
			}
		})
	}
}

func TestOpinionsHaveAWeightedPotential(t *testing.T) {
	got := analysis.Alpha(t.Context(), load(t, "opinions"), analysis.AlphaOptions{Reweight: true})
	if got.Sharp.Upper > 1e-9 || !floats.EqualApprox(got.Weights, []float64{1, 2, 2, 1}, 1e-9) {
		t.Errorf("α is %v with the weights %v", got.Sharp.Upper, got.Weights)
	}
}
