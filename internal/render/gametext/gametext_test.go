package gametext

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/interp"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fit saves a game with its files, and brackets its α.
func fit(t *testing.T, source string, files ...string) (*interp.Game, *analysis.Best) {
	t.Helper()
	folder := t.TempDir()
	files = append(files, "own.game", source)
	for k := 0; k < len(files); k += 2 {
		if err := os.WriteFile(filepath.Join(folder, files[k]), []byte(files[k+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	game := must(interp.Load(t.Context(), filepath.Join(folder, "own.game"), interp.Options{Seed: 1}))
	return game, analysis.Alpha(t.Context(), game, analysis.AlphaOptions{Best: true}).Best
}

func samePotential(t *testing.T, got, want *interp.Game) {
	t.Helper()
	for k := range 5 {
		at := want.Compiled().Model.Scattered(k)
		a, _, errA := analysis.Potential(t.Context(), got, at, nil)
		b, _, errB := analysis.Potential(t.Context(), want, at, nil)
		if errA != nil || errB != nil || !(math.Abs(a-b) <= 1e-10*(1+math.Abs(b))) {
			t.Errorf("the text gives φ = %v (%v), and the fit %v (%v)", a, errA, b, errB)
		}
	}
}

const peers = `
players P = nodes(G)
param taste[P] = uniform(0, 1)
action a[P] in [-1, 2]
utility[i in P] = taste[i] * a[i] - a[i]^2 / 2 + a[i] * sum(G[i, j] * a[j] for j in P)`

const pair = `player alice: x in [0, 1]
player bob: y in [0, 1]
utility[alice] = x * (1 + y) - x^2
utility[bob] = y * (1 + x^2) / 2 - y^2
`

func TestACopyHasTheFittedPotentialAndItsAlpha(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		data   bool
	}{
		"two players":   {pair, false},
		"declared":      {pair + "potential = 3 * x\nwelfare = x", false},
		"names in use":  {"let phi_1 = 2\nlet phi2_1 = 3\n" + pair + "welfare = phi_1 * phi2_1 * x", false},
		"kink":          {"player a: x in [0, 1]\nplayer b: y in [0, 1]\nutility[a] = -abs(x - y)\nutility[b] = y * x", false},
		"labels":        {"network G = read('arcs.csv') / 4" + peers, false},
		"middling":      {"network G = erased_star(40, 0.5) / 10" + peers, false},
		"large network": {"network G = erased_star(600, 0.5) / 100" + peers, true},
		"mixed, with i": {"player boss: j in [0, 1]\nplayers F = 1..600\naction q[F] in [0, 1]\nutility[boss] = j * sum(q[k] for k in F) / 300 - j^2\nutility[k in F] = q[k] * (k / 600 - j / 50 - q[k])", true},
		"large market":  {"players F = 1..600\nparam c[F] = uniform(0.1, 0.2)\naction q[F] in [0, 4 / 600]\nutility[i in F] = q[i] * (2 / (1 + sum(q[j] for j in F)) - c[i])", true},
		"two indices":   {"players P = 1..2\nset M = {north, 'a,b'}\naction q[P, M] in [0, 1]\nutility[i in P] = sum(q[i, m] * (1 - q[i, m] - i * q[3 - i, m]^2) for m in M)", false},
		"two layers": {"network G = erased_star(300, 0.5) / 100\nplayers P = nodes(G)\nset M = {north, south}\naction q[P, M] in [0, 1]\n" +
			"utility[i in P] = sum(q[i, m] * (cos(i) - q[i, m] + sum(G[i, j] * q[j, m] for j in P)) for m in M)", true},
		"exact and long": {"network G = ring(600) / 10" + peers, true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			game, best := fit(t, c.source, "arcs.csv", "source,target\n\"say \"\"hi\"\"\",a]+1[\na]+1[,007\n007,-3\n-3,it's #1\n007,it's #1\n")
			path := filepath.Join(t.TempDir(), "copy.game")
			written := must(NewCopy(t.Context(), game, best, 1, path))
			loaded := must(written.load(t.Context(), 1, path))
			samePotential(t, loaded, best.Written())
			if name != "large market" { // whose slopes the proof of a declared potential bounds only loosely
				alpha := analysis.Alpha(t.Context(), loaded, analysis.AlphaOptions{SharpOnly: true, Effort: 0.1}).Alpha
				if alpha > 1.2*best.Upper+1e-9 {
					t.Errorf("the copy's α is %v, and the fit's %v", alpha, best.Upper)
				}
			}
			if warnings := loaded.Warnings(); len(warnings) > len(game.Warnings())+strings.Count(written.Text, "abs(") {
				t.Errorf("the copy warns: %v", warnings)
			}
			statements, found := Appendix(game, best)
			if c.data != (written.Data != nil) || found != (!c.data && name != "declared") {
				t.Fatalf("there are %d data files, and the appendix is %q", len(written.Data), statements)
			}
			if found {
				samePotential(t, must(interp.Compile(t.Context(), game.Source().Name, []byte(c.source+"\n"+statements), interp.Options{Seed: 1})), best.Written())
			}
		})
	}
}

func TestACopyOfACopyDropsTheOldPotential(t *testing.T) {
	game, best := fit(t, signature+pair+"\n"+heading+".\nlet phi_1 = x * y\nlet mine = x\npotential = 9 * phi_1\nwelfare = mine\n")
	text := must(NewCopy(t.Context(), game, best, 1, "copy.game")).Text
	if strings.Count(text, signature) != 1 || strings.Count(text, heading) != 1 || strings.Contains(text, "9 * phi_1") || !strings.Contains(text, "let mine") {
		t.Errorf("the copy is\n%s", text)
	}
}

func TestLabelsInDataStayAsTheyAre(t *testing.T) {
	for label, refused := range map[string]bool{"#x": false, "007": false, `"x,""y"`: false, "=1+1": true} {
		arcs := "source,target\n" + label + ",hub\n"
		for k := range mostInlineActions {
			arcs += fmt.Sprintf("n%d,hub\n", k)
		}
		game, best := fit(t, `network G = read("arcs.csv", comments = false, directed = true) / 100`+peers, "arcs.csv", arcs)
		path := filepath.Join(t.TempDir(), "copy.game")
		written, err := NewCopy(t.Context(), game, best, 1, path)
		if refused != (err != nil) {
			t.Errorf("with the label %s, the error is %v", label, err)
		} else if !refused {
			samePotential(t, must(written.load(t.Context(), 1, path)), best.Written())
		}
	}
}

func TestEveryOperationIsSpelt(t *testing.T) {
	game := must(interp.Compile(t.Context(), "pair.game", []byte(pair), interp.Options{}))
	g := autodiff.NewGraph()
	x, y := g.Variable(0), g.Variable(1)
	inner := g.Div(g.Sub(x, g.Add(y, g.Constant(-3))), g.Mul(g.Add(x, g.Rounded(2.5)), g.Pow(g.Add(y, autodiff.One), g.Constant(-1.5))))
	terms := []autodiff.Expr{g.Apply(autodiff.LogSumExp, x, g.Neg(y)), g.Apply(autodiff.Sech2, x), g.Apply(autodiff.Square, g.Scale(3, y))}
	for _, op := range autodiff.Functions() {
		terms = append(terms, g.Neg(g.Apply(op, g.Scale(0.1, inner), y)))
	}
	want := game.WithPotential(game.Compiled().Model.WithFormula(g.Compile(g.Sum(terms)), []int{0, 1}), math.NaN())
	statements := must(inline(newScript(want, pair)))
	samePotential(t, must(interp.Compile(t.Context(), "pair.game", []byte(pair+statements), interp.Options{})), want)
	if _, err := inline(newScript(want, "let log(z) = z\n"+pair)); err == nil || !strings.Contains(err.Error(), "built-in log") {
		t.Errorf("with log hidden, the error is %v", err)
	}
}
