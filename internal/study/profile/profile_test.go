package profile

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

func compile(t *testing.T) *interp.Game {
	game, err := interp.Compile(t.Context(), "test.game", []byte(`
		players P = {north, "New York"}
		action q[P] in [-3, 5]
		player fixed: x in [0.1, 0.1]
		utility[i in P] = -q[i]^2
		utility[fixed] = x`), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return game
}

func fileWith(t *testing.T, contents string) string {
	path := filepath.Join(t.TempDir(), "profile")
	if err := os.WriteFile(path, []byte(contents), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSavedProfileReadsBackExactly(t *testing.T) {
	game := compile(t)
	want := []float64{math.Nextafter(-1, 0), 1e-300, 0.1}
	var object, table bytes.Buffer
	if err := errors.Join(Save(&object, game, want, Verdict{}), SaveTable(&table, game, want, []float64{0, 1, math.NaN()}, Verdict{})); err != nil {
		t.Fatal(err)
	}
	for _, saved := range []string{object.String(), table.String()} {
		if got, err := Choose(game, fileWith(t, saved), "", 1); !slices.Equal(got, want) {
			t.Errorf("got %v, %v from %s", got, err, saved)
		}
	}
}

func TestWaysToGiveAProfile(t *testing.T) {
	game := compile(t)
	for _, choice := range []string{
		"-1,2,0.1", " [-1, 2e0, .1] ", "−1 +2 0.1", "(-1, 2, 0.1)", "x=0.1, q[north] = −1,q[New York]=2",
		fileWith(t, "\ufeffplayer,action,value\r\nfixed,x,0.1\r\nnorth,q[north],-1\r\nNew York,q[New York],2\r\n"),
		fileWith(t, "-1\r\n2\r\n0.1\r\n"),
		fileWith(t, "\ufeff[-1, 2, 0.1]"),
		fileWith(t, "\xff\xfe"+strings.Join(strings.Split("-1,2,0.1", ""), "\x00")+"\x00"),
		fileWith(t, `{"schema": 1, "later": true, "actions": ["x", "q[north]", "q[New York]"], "profile": [0.1, -1, 2]}`),
	} {
		if got, err := Choose(game, choice, "", 1); !slices.Equal(got, []float64{-1, 2, 0.1}) {
			t.Errorf("%s: got %v, %v", choice, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	game := compile(t)
	saved := func(actions, values string) string {
		return fileWith(t, `{"schema": 1, "actions": ["q[north]", "q[New York]"`+actions+`], "profile": [`+values+`]}`)
	}
	for choice, want := range map[string]string{
		"1,2":       "got 2 values, but the game has 3 actions: q[north], q[New York], x",
		"1,,0.1":    "value 2 is missing",
		"1,1/2,0.1": `value 2, "1/2", is not a finite number`,
		"1,inf,0.1": "not a finite number",
		"9,2,0.1":   "q[north] = 9 is outside",
		"x=0.1,2,3": `"2" is not an action and a number`,
		"x=0.1":     "no value for q[north]",
		fileWith(t, "player,action,value\nfixed,x,\n"): `the value of x, "", is not a number`,
		fileWith(t, "player,action,value\nfixed,x\n"):  "line 2 has 2 cells",
		"middle":                                        `"middle" is not center, random`,
		fileWith(t, ""):                                 "value 1 is missing",
		fileWith(t, "1,5\n0.1\n"):                       "on one line, or one on each line",
		fileWith(t, `{"schema": 2}`):                    `"schema": 1, and the file has 2`,
		fileWith(t, `{"schema": 1}`):                    `needs lists "actions" and "profile"`,
		fileWith(t, `{"format": "other", "schema": 1}`): `its format is "other"`,
		fileWith(t, `{"schema": 1, "prof`):              "not valid JSON",
		saved(``, `1, 2`):                               "no value for x",
		saved(`, "x"`, `1, null, 0.1`):                  "no value for q[New York]",
		saved(`, "x"`, `1, "2", 0.1`):                   "cannot hold this string",
		saved(`, "x", "x"`, `1, 2, 0.1, 0.1`):           "two values for x",
		saved(`, "x", "y"`, `1, 2, 0.1, 0`):             "y, which is not an action of this game",
	} {
		if _, err := Choose(game, choice, "", 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", choice, err, want)
		}
	}
}

func TestRandomIsUniformInTheBoxAndRepeats(t *testing.T) {
	game := compile(t)
	const draws = 2000
	var eighths [8]int
	for draw := range draws {
		values := Random(game, 1, draw)
		if err := analysis.CheckProfile(game, values); err != nil {
			t.Fatal(err)
		}
		eighths[int(values[0]+3)]++
	}
	if slices.Min(eighths[:]) < draws/10 || slices.Max(eighths[:]) > draws/6 {
		t.Errorf("the draws fall into eighths as %v", eighths)
	}
	chosen, _ := Choose(game, "random", "", 5)
	if !slices.Equal(chosen, Random(game, 5, 0)) || slices.Equal(chosen, Random(game, 6, 0)) {
		t.Error("a random profile must follow from its seed")
	}
}
