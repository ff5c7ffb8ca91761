package interp_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp"
)

func readText(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func faultyGames(t testing.TB) []string {
	return strings.Split(readText(t, "testdata/errors.game"), "# ---\n")
}

// diagnose returns the errors of a game, or if it has none, its warnings.
func diagnose(t *testing.T, text string, set map[string]string) (found dsl.Diagnostics) {
	t.Helper()
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{Set: set})
	if err == nil {
		return game.Warnings()
	}
	if !errors.As(err, &found) {
		t.Fatal(err)
	}
	return found
}

// A line that ends in "### text" must get one diagnostic, whose "headline; hint" holds that text. No other may get any.
func TestMarkedDiagnostics(t *testing.T) {
	for _, text := range faultyGames(t) {
		said := map[int]string{}
		for _, d := range diagnose(t, text, nil) {
			line, _ := d.Source.Position(d.Span.Start)
			said[line] += d.Headline() + "; " + d.Hint + "\n"
		}
		for k, line := range strings.Split(text, "\n") {
			_, want, marked := strings.Cut(line, " ### ")
			if got := said[k+1]; marked != (got != "") || strings.Count(got, "test.game") > 1 || !strings.Contains(got, want) {
				t.Errorf("%s\ngot: %s", line, got)
			}
		}
	}
}

func TestFaultsOfTheWholeGame(t *testing.T) {
	const game = "param gamma = 1\nplayer alice: x in [0, 1]\nlet cost = x^2\nutility[alice] = gamma * x - cost"
	for _, test := range []struct{ text, name, value, want string }{
		{"", "", "", "the game has no players"},
		{game, "gama", "2", "did you mean gamma?"},
		{game, "cost", "2", "these can be set: gamma"},
		{game, "gamma", "2 +", `cannot set gamma to "2 +"`},
		{game, "gamma", "", "cannot set gamma"},
		{game, "gamma", "1\nwelfare = 2", "cannot set gamma"},
		{game, "gamma", "1/0", "test.game:1:15: 1/0 divides by zero"},
		{game, "gamma", "[1, 2]", "cannot be a list"},
	} {
		set := map[string]string{test.name: test.value}
		delete(set, "")
		if got := diagnose(t, test.text, set).Error(); !strings.Contains(got, test.want) {
			t.Errorf("with %v, got %s\nwant %s", set, got, test.want)
		}
	}
	if _, err := interp.Load(t.Context(), "nowhere.game", interp.Options{}); err == nil || !strings.Contains(err.Error(), "nowhere.game: cannot read") {
		t.Errorf("a missing file gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := interp.Compile(ctx, "test.game", []byte(game), interp.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled compilation gives %v", err)
	}
}

// levels repeats a line in which OLD is the number of the line before and NEW is its own.
func levels(n int, line string) (text string) {
	lines := make([]string, n)
	for k := range lines {
		lines[k] = strings.NewReplacer("OLD", fmt.Sprint(k), "NEW", fmt.Sprint(k+1)).Replace(line)
	}
	return "\n" + strings.Join(lines, "\n") + "\n"
}

func TestGamesThatDoubleOrGoDeep(t *testing.T) {
	const players = "network G = ring(3)\nplayers P = nodes(G)\naction a[P] in [0, 1]\n"
	for name, test := range map[string]struct{ text, want string }{
		"calls":      {"let f0(v) = sin(v)" + levels(60, "let fNEW(v) = fOLD(fOLD(v))") + "utility[i in P] = f60(a[i])", "limit of 500000 expressions"},
		"shared":     {"let f0(v) = v" + levels(60, "let fNEW(v) = fOLD(v) + fOLD(v)") + "utility[i in P] = f60(a[i] * a[1])", ""},
		"conditions": {"let c0(j) = j > 0" + levels(60, "let cNEW(j) = cOLD(j) and cOLD(j)") + "utility[i in P] = sum(a[j] for j in P if c60(j))", ""},
		"weights":    {"let w0(j) = G[1, j]" + levels(60, "let wNEW(j) = wOLD(j) + wOLD(j)") + "utility[i in P] = a[i] * sum(w60(j) * a[j] for j in P)", ""},
		"sums":       {"let z0[i in P] = a[i]" + levels(60, "let zNEW[i in P] = sum(sin(zOLD[j] + a[i]) for j in P)") + "utility[1] = z60[1]", "size limit"},
		"indices":    {"let f0(k) = k" + levels(70, "let fNEW(k) = sum(fOLD(j + k) for j in 1..1)") + "utility[i in P] = a[i] * f70(i)", "more than 64 indices"},
		"depth":      {"let e0 = a[1] * a[2] * a[3]" + levels(3000, "let eNEW = log(1 + eOLD)") + "utility[P] = e3000", ""},
	} {
		if got := diagnose(t, players+test.text, nil).Error(); !strings.Contains(got, test.want) || test.want == "" && got != "" {
			t.Errorf("%s: got %.300s\nwant %q", name, got, test.want)
		}
	}
}

// Swapping words makes games that parse, which flipping bytes seldom does.
func TestGamesWithWordsSwappedFailCleanly(t *testing.T) {
	words := regexp.MustCompile(`[a-zA-Z]\w*(\[[\w, ]*\])?|\d+(\.\d+)?`)
	games := append(manualGames(t), randomGame(1), randomGame(2), randomGame(3))
	for seed := range uint64(2 * *randomGames) {
		r := rand.New(rand.NewPCG(seed, 0))
		text := games[r.IntN(len(games))]
		for range 1 + r.IntN(2) {
			places := words.FindAllStringIndex(text, -1)
			to, from := places[r.IntN(len(places))], places[r.IntN(len(places))]
			word := text[from[0]:from[1]]
			if r.IntN(3) == 0 {
				odd := []string{`"x"`, "{}", "[1]", "[[1]]", "[]", "0", "-1", "0.5", "1e308", "true", "(1..0)", "ring(3)", "(if true then 1 else \"x\")"}
				word = odd[r.IntN(len(odd))]
			}
			text = text[:to[0]] + word + text[to[1]:]
		}
		if said := diagnose(t, text, nil).Error(); strings.Contains(said, "%!") {
			t.Errorf("%s\n%s", said, text)
		}
	}
}

func FuzzCompile(f *testing.F) {
	for _, text := range slices.Concat(faultyGames(f), manualGames(f), []string{randomGame(1), randomGame(2)}) {
		if !strings.Contains(text, "limit") {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "read") {
			return // it could name any file
		}
		_, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{})
		if found := (dsl.Diagnostics{}); err != nil && (!errors.As(err, &found) || strings.Contains(err.Error(), "%!") && !strings.Contains(text, "%")) {
			t.Errorf("the error is %v", err)
		}
	})
}
