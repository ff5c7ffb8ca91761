package interp_test

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

func compile(t *testing.T, text string, options interp.Options) *interp.Game {
	t.Helper()
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), options)
	if err != nil {
		t.Fatal(err)
	}
	return game
}

// atTop returns the utilities when every action is at the upper end of its interval.
func atTop(t *testing.T, game *interp.Game) []float64 {
	_, upper := game.Bounds()
	utilities := make([]float64, game.Size())
	analysis.NewEvaluator(t.Context(), game).Utilities(utilities, upper)
	return utilities
}

func manualGames(t testing.TB) (games []string) {
	for _, match := range regexp.MustCompile("(?s)```game\n(.*?)```").FindAllStringSubmatch(readText(t, "../docs/language.md"), -1) {
		games = append(games, match[1])
	}
	return games
}

func TestManualGamesCompileCleanly(t *testing.T) {
	games := manualGames(t)
	for _, text := range games {
		if game := compile(t, text, interp.Options{}); len(game.Warnings()) > 0 {
			t.Error(game.Warnings())
		}
	}
	for _, text := range games[:2] {
		if !compareWithNaive(t, text, false) {
			t.Errorf("undefined:\n%s", text)
		}
	}
}

func TestValuesOfExpressions(t *testing.T) {
	const game = `network G = [[1, 3], [0, -2]]
		set K = {north, "New York", 3}
		param θ₁[K] = [1, 2, 4]
		param H[1..2, 1..2] = 2 * G
		param R[1..3, 1..3] = 0.5 * ring(3)
		param exp = 7
		let odd(k) = mod(k, 2) == 1
		network M = NETWORK
		player alice: x in [0, 2]
		utility[alice] = `
	check := func(network, expression string, want float64) {
		text := strings.Replace(game, "NETWORK", network, 1) + expression
		if got := atTop(t, compile(t, text, interp.Options{}))[0]; !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%s is %v with M = %s, want %v", expression, got, network, want)
		}
	}
	for expression, want := range map[string]float64{
		"2^3^2": 512, "-x^2": -4, "x^-2": 0.25, "8 / x / 2 - 1 - 1": 0, "size(1..4 - 1)": 3, "size(2..1)": 0, "exp * pi": 7 * math.Pi,
		`θ₁[north] + θ₁["New York"] + θ₁[3]`: 7, "sum(θ₁[k] for k in K if k != north)": 6, "H[1, 2] + R[3, 1]": 6.5,
		"floor(-1.5) + 10 * ceil(1.2) + 100 * round(2.5)": 318, "mod(-1, 3) + 10 * mod(1, -3)": -18,
		"if odd(3) and not odd(4) or false then x else 1 / 0": 2, "if 3 in K and 4 not in K then 1 else 0": 1,
		"min(x, 5, 1.5) + max(x, -1)": 3.5, "sum(x for k in 1..0) + prod(x for k in 1..0)": 1, "prod(x + k for k in 1..3)": 60,
		"mean(j * k for j in 1..3, k in 1..j if k != 2)": 15.0 / 4, "sum(k for k in if true then 1..2 else K)": 3,
		"log1p(x) + sqrt(x) + sinh(x) + cosh(x) + atan(x) + erf(x)": math.Log(3) + math.Sqrt2 + math.Exp(2) + math.Atan(2) + math.Erf(2),
		"sigmoid(x) + softplus(x) + tan(x / 4)":                     1/(1+math.Exp(-2)) + math.Log(1+math.Exp(2)) + math.Tan(0.5),
	} {
		check("G", expression, want)
	}
	for network, want := range map[string][3]float64{
		"transpose(G)": {1, 0, 3}, "symmetrize(G)": {1, 1.5, 1.5}, "row_normalize(G)": {0.25, 0.75, 0}, "without_loops(G)": {0, 3, 0},
		"-G / 2 + G * 2": {1.5, 4.5, 0}, "G - complete(2)": {1, 2, -1}, "if exp > 7 then G else star(2)": {0, 1, 1},
	} {
		check(network, "M[1, 1] + 10 * M[1, 2] + 100 * M[2, 1]", want[0]+10*want[1]+100*want[2])
	}
}

func TestNamesOfPlayersAndActions(t *testing.T) {
	game := compile(t, `players buyers = 1..2
		player boss: x in [1, 1]
		players sellers = {2, north}
		action s[sellers] in [0, 3]
		action b[i in buyers] in [-i, i]
		utility[boss] = 0
		utility[i in buyers] = b[i]
		utility[sellers] = s[2] * s[north]`, interp.Options{})
	lower, _ := game.Bounds()
	if got := strings.Join(slices.Concat(game.Players(), game.Actions()), " "); got != "buyers.1 buyers.2 boss sellers.2 sellers.north b[1] b[2] x s[2] s[north]" {
		t.Errorf("the names are %s", got)
	}
	if !slices.Equal(lower, []float64{-1, -2, 1, 0, 0}) || !slices.Equal(atTop(t, game), []float64{1, 2, 0, 9, 9}) {
		t.Errorf("the lower ends are %v and the utilities %v", lower, atTop(t, game))
	}
}

func TestDraws(t *testing.T) {
	draw := func(seed uint64, before, value string) []float64 {
		return atTop(t, compile(t, "players P = 1..2000\naction a[P] in [0, 1]\nlet twice(v) = v - v\n"+before+
			"\nparam c[P] = "+value+"\nutility[i in P] = c[i] * a[i]", interp.Options{Seed: seed}))
	}
	first := draw(1, "", "uniform(1, 2)")
	if !slices.Equal(first, draw(1, "param d[P] = normal(0, 1)", "uniform(1, 2)")) || slices.Equal(first, draw(2, "", "uniform(1, 2)")) {
		t.Error("the draws do not depend on the seed alone")
	}
	for value, want := range map[string][]float64{
		"uniform(1, 2)": {1.5, 1.0 / 12}, "normal(3, 0.5)": {3, 0.25}, "normal(0, 0.5) - normal(0, 0.5)": {0, 0.5},
		"sum(uniform(0, 1) for k in 1..3)": {1.5, 0.25}, "twice(normal(0, 1))": {0, 0},
	} {
		if mean, variance := stat.MeanVariance(draw(1, "", value), nil); !floats.EqualApprox([]float64{mean, variance}, want, 0.05) {
			t.Errorf("%s has the mean %v and the variance %v, want %v", value, mean, variance, want)
		}
	}
	listed := atTop(t, compile(t, "players P = 1..2\naction a[P] in [0, 1]\nparam c[P] = [uniform(0, 1), uniform(0, 1)]\nutility[i in P] = c[i]", interp.Options{}))
	if listed[0] == listed[1] {
		t.Errorf("a list draws %v", listed)
	}
}

func TestDataFilesAndOverrides(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"people.csv": "id,cost\nbo,1\nal,2\ncy,4\n", "ties.csv": "source,target,weight\nal,bo,10\n", "other.csv": "source,target,weight\ncy,al,10\n",
		"test.game": `param file = "ties.csv"
			param scale = # a comment with = in it
				1
			param twice = 2 * scale
			players P = read("people.csv", column = "id")
			network G = read(file, nodes = P, directed = false)
			param cost[P] = read("people.csv", column = "cost")
			action a[P] in [0, 1]
			utility[i in P] = a[i] * (twice * cost[i] + sum(G[i, j] * a[j] for j in P))`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, test := range []struct {
		set  map[string]string
		ties string
		want []float64
	}{
		{nil, "ties.csv", []float64{12, 14, 8}},
		{map[string]string{"scale": "1/2", "file": "other.csv"}, "other.csv", []float64{1, 12, 14}},
		{map[string]string{"cost": "[7, 8, 9] # typed"}, "ties.csv", []float64{24, 26, 18}},
	} {
		game, err := interp.Load(t.Context(), filepath.Join(folder, "test.game"), interp.Options{Set: test.set})
		if err != nil {
			t.Fatal(err)
		}
		if got := atTop(t, game); !slices.Equal(got, test.want) {
			t.Errorf("with %v the utilities are %v, want %v", test.set, got, test.want)
		}
		if want := []string{filepath.Join(folder, "people.csv"), filepath.Join(folder, test.ties)}; !slices.Equal(game.Files(), want) {
			t.Errorf("the files are %v, want %v", game.Files(), want)
		}
	}
}

func TestSumsKeepTheirStructure(t *testing.T) {
	const n, game = 4000, `network G = ring(4000, 2)
		players P = 1..4000
		param w[i in P] = 1 + sin(i) / 2
		param kind[i in P] = mod(i, 3)
		param room[i in P] = floor(i / 5)
		action a[P] in [0, 1]
		let Q = sum(a[j] for j in P)
		let z[i in P] = sum(G[i, j] * a[j] for j in P)
		utility[i in P] = a[i] * `
	for _, sum := range []string{
		"z[i]", "mean(a[j] for j in P if 0 < G[i, j])", "sum(a[j] * G[j, i] / w[i] for j in P)", "sum((1 - G[i, j]) * a[j] for j in P)",
		"sum((G[i, j] + G[j, i]) / 2 * a[j] for j in P if j != i)", "sum(max(G[i, j], G[j, i])^2 * a[j] for j in P)",
		"sum(if j == i then 0 else a[j] for j in P)", "mean(a[j] for j in P if not j == i)", "sum((a[i] - a[j])^2 for j in P)",
		"sum(w[i] * w[j] * log(1 + a[j]) for j in P if j != i)", "sum((w[i] - w[j]) * a[j] for j in P)", "sum((a[j] - Q)^2 for j in P)",
		"mean(a[j] for j in P if kind[j] == kind[i] and j != i)", "sum(a[j] for j in P if kind[j] != kind[i])",
		"mean(a[j] for j in P if room[i] == room[j])", "sum(a[j] for j in P if abs(i - j) <= 2 or abs(j - i) == 3999)",
		"sum(G[i, j] * cos(a[i] - a[j]) for j in P)", "sum(G[i, j] * z[j] for j in P)", "sum(G[i, j] * G[j, k] * a[k] for j in P, k in P)",
		"sum(a[j] * a[k] for j in P, k in P)", "sum(w[j] for j in P if j != i and w[j] > 1)", "sum(if G[i, j] == 1 then 1 else 0 for j in P)",
		"sum(a[4 * k - mod(i, 4)] for k in 1..1000)", "sum(w[4001 - j] * log(1 + a[4001 - j]) for j in P)", "sum(a[j + 1] - a[j] for j in 1..3999)",
		"prod(1 - a[j] / 10 for j in P)", "prod(w[j] + a[j] for j in P if j != i)",
		"sum(a[j] for j in P if j > 5 and j in neighbors(G, i))", "Q\nwelfare = sum(a[i] * z[i] for i in P)",
	} {
		if _, steps, err := interp.CompileCounting(t.Context(), game+sum, false); err != nil || steps > 100*n {
			t.Errorf("%s takes %d steps a player: %v", sum, steps/n, err)
		}
	}
}

func TestManyLargeMarketsAreLinear(t *testing.T) {
	const n, game = 60_000, `players P = 0..59999
		param w[i in P] = 1 + sin(i) / 2
		param market[i in P] = mod(i, 50)
		action a[P] in [0, 1]
		utility[i in P] = a[i] * `
	for _, sum := range []string{"sum(w[j] * a[j]^2 for j in P if market[j] == market[i] and j != i)", "mean(a[50 * k + market[i]] for k in 0..1199)"} {
		if _, steps, err := interp.CompileCounting(t.Context(), game+sum, false); err != nil || steps > 100*n {
			t.Errorf("%s takes %d steps a player: %v", sum, steps/n, err)
		}
	}
}

func TestAPlayerAloneInAMarketHasNoTerm(t *testing.T) {
	for _, game := range []string{
		`players P = 1..60001
		param market[i in P] = if i == 60001 then 0 else mod(i, 50) + 1
		action a[P] in [0, 1]
		utility[i in P] = a[i] * sum(a[j] / market[j] for j in P if market[j] == market[i] and j != i)`,
		`players P = 1..3
		param rivals[P, 1..2] = [[2, 0], [2, 0], [2, 0]]
		action q[i in P, m in 1..2 if m == 1 or i == 1] in [0, 1]
		utility[i in P] = sum(q[i, m] * sum(q[j, m] / rivals[j, m] for j in P if j != i) for m in 1..2)`,
	} {
		if _, _, err := interp.CompileCounting(t.Context(), game, false); err != nil {
			t.Error(err)
		}
	}
}
