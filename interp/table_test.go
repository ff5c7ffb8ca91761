package interp_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/interp"
)

// withData compiles a game beside the file d.csv.
func withData(t *testing.T, text, data string) (*interp.Game, error) {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "d.csv"), []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	return interp.Compile(t.Context(), filepath.Join(folder, "test.game"), []byte(text), interp.Options{})
}

// In markets, a player's utility at the top spells its row of d as two digits.
func markets(value string) string {
	return "players P = {ann, bo} set M = {north, south} action x[P] in [0, 1]\nparam d[P, M] = " + value +
		"\nutility[i in P] = x[i] * (10 * d[i, north] + d[i, south])"
}

// In plants, a player's utility at the top is the sum of the numbers of its plants.
func plants(players, value string) string {
	return "players P = " + players + " set E = 1..3 action x[P] in [0, 1]\nparam firm[e in E] = " + value +
		"\nutility[i in P] = sum(e * x[firm[e]] for e in E if firm[e] == i)"
}

const (
	readFirm = `read("d.csv", column = "firm")`
	numbered = `players P = 1..3 set M = 1..2 action x[P] in [0, 1] param d[P, M] = read("d.csv")
		utility[i in P] = x[i] * (10 * d[i, 1] + d[i, 2])`
)

func TestTables(t *testing.T) {
	const rectangle, long = "firm,south,north\nbo,4,3\nann,2,1\n", "market,firm,d,e\nnorth,ann,1,0\nsouth,ann,2,0\nnorth,bo,3,0\n"
	for name, test := range map[string]struct {
		game, data string
		want       []float64
	}{
		"rectangle":          {markets(`read("d.csv")`), rectangle, []float64{12, 34}},
		"keyed rectangle":    {markets(`read("d.csv", key = "firm")`), rectangle, []float64{12, 34}},
		"turned rectangle":   {markets(`read("d.csv")`), ",ann,bo\nnorth,1,3\nsouth,2,4\n", []float64{12, 34}},
		"chosen rectangle":   {markets(`if true then read("d.csv") else read("none.csv")`), rectangle, []float64{12, 34}},
		"numbered rectangle": {numbered, "firm,1,2\n1,1,2\n2,3,1\n3,2,3\n", []float64{12, 31, 23}},
		"long":               {markets(`read("d.csv", key = ["firm", "market"], column = "d")`), long + "south,bo,4,0\n", []float64{12, 34}},
		"long with a gap":    {markets(`read("d.csv", column = "d", missing = 9)`), long, []float64{12, 39}},
		"arcs between sets":  {markets(`read("d.csv")`), "source,target,weight\nann,north,1\nbo,south,4\n", []float64{10, 4}},
		"arcs within a set": {
			`players P = 1..3 action x[P] in [0, 1] param W[P, P] = read("d.csv") utility[i in P] = x[i] * W[i, 3]`,
			"source,target,weight\n1,3,5\n2,3,6\n",
			[]float64{5, 6, 0},
		},
		"three sets": {
			`players P = 1..2 action x[P] in [0, 1] param d[P, {u}, {v}] = read("d.csv", key = ["p", "a", "b"]) utility[i in P] = x[i] * d[i, u, v]`,
			"p,a,b,d\n2,u,v,6\n1,u,v,5\n",
			[]float64{5, 6},
		},
		"read labels":   {plants("{ann, bo}", readFirm), "plant,firm\n3,bo\n1,bo\n2,ann\n", []float64{2, 4}},
		"read integers": {plants("1..2", readFirm), "plant,firm\n3,02\n1,02\n2,01\n", []float64{2, 4}},
		"read codes":    {plants(`{"01", "02"}`, readFirm), "plant,firm\n3,02\n1,02\n2,01\n", []float64{2, 4}},
		"read mixed":    {plants("{7, bo}", readFirm), "plant,firm\n3,bo\n1,bo\n2,7\n", []float64{2, 4}},
		"labels of nodes": {
			plants("{7, bo}", readFirm) + " network G = ring(7) let degree = 2 * size(neighbors(G, firm[2]))", "plant,firm\n3,bo\n1,bo\n2,7\n", []float64{2, 4},
		},
		"listed labels":  {plants("{ann, bo}", `["bo", ann, bo]`), "", []float64{2, 4}},
		"listed mixed":   {plants("{7, bo}", `[7, 7, bo]`), "", []float64{3, 3}},
		"formula labels": {plants("{ann, bo}", `if e == 2 then ann else bo`), "", []float64{2, 4}},
	} {
		t.Run(name, func(t *testing.T) {
			game, err := withData(t, test.game, test.data)
			if err != nil {
				t.Fatal(err)
			}
			if got := atTop(t, game); !slices.Equal(got, test.want) {
				t.Errorf("got %v, want %v", got, test.want)
			}
		})
	}
}

func TestFaultsOfTables(t *testing.T) {
	const column = `players P = 1..2 action x[P] in [0, 1] param c[P] = read("d.csv", column = "c") `
	for name, test := range map[string]struct{ game, data, want string }{
		"absent column":        {markets(`read("d.csv")`), "firm,north,suoth\nann,1,2\nbo,3,4\n", `no column for "south"`},
		"absent row":           {markets(`read("d.csv", column = "d")`), "firm,market,d\nann,north,1\nbo,south,4\n", "has no row for"},
		"text in arithmetic":   {column + "utility[i in P] = c[i] * x[i]", "id,c\n1,2\n2,1O\n", "d.csv:3"},
		"text against 0":       {column + "let s[i in P] = c[i] utility[i in P] = if s[i] != 0 then x[i] else 0", "id,c\n1,yes\n2,no\n", "d.csv:2"},
		"text through a call":  {column + "let f(s) = s != 0 utility[i in P] = if f(c[i]) then x[i] else 0", "id,c\n1,yes\n2,no\n", "d.csv:2"},
		"label that is NA":     {plants("{ann, bo}", readFirm), "plant,firm\n1,ann\n2,NA\n3,bo\n", "d.csv:3"},
		"misspelt label":       {plants("{ann, bo}", readFirm), "plant,firm\n1,ann\n2,Bo\n3,bo\n", `in none of the game's sets: "Bo"`},
		"fraction with labels": {plants("{ann, bo}", "[0.5, ann, bo]"), "", "mixes labels with the number 0.5"},
		"two readings":         {strings.Replace(numbered, "1..3", "3..5", 1), "1,2,9\n3,1,3\n4,2,4\n5,1,5\n", "could be a rectangle or a network"},
	} {
		t.Run(name, func(t *testing.T) {
			game, err := withData(t, test.game, test.data)
			if err == nil {
				err = game.Warnings()
			}
			if !strings.Contains(err.Error(), test.want) {
				t.Errorf("got %v, want %s", err, test.want)
			}
		})
	}
}
