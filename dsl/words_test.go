package dsl

import (
	"strings"
	"testing"
)

// A word of the language must act like any other name wherever a name can stand.
func TestStatementWordsAreNotReserved(t *testing.T) {
	const ordinary = "zeta"
	games := []string{
		"param zeta = 1 let a = zeta",
		"param\nzeta = 1\nlet a =\nzeta\nlet b = 1 +\nzeta param c = 1 let d = c",
		"param zeta = 1 players P = 1..2 action a[P] in [0,\nzeta] let b =\nzeta utility[P] = b",
		"set S = 1..2 param\nzeta[S] = 1\nlet a[i in S] = 2 *\nzeta[i] + (\nzeta[i]) let b = if\nzeta[1] == 1 then\nzeta[2] else\nzeta[1]",
		"set S = 1..2 let\nzeta[i in S] = i let b =\nzeta[1] welfare = b",
		"param zeta[1..2] = 1 utility[i in 1..zeta[1]] = 1",
		"let\nzeta(x) = x let b =\nzeta(1)",
		"players P = 1..2 action\nzeta[P] in [0, 1] utility[i in P] =\nzeta[i]",
		"player\nzeta: x in [0, 1] utility[\nzeta] = x constraint c\non\nzeta: x <= 1",
		"player alice:\nzeta in [0, 1] utility[alice] =\nzeta",
		"player alice: x in [0, 1],\nzeta in [0, 1] constraint zeta:\nzeta <= 1 constraint c on alice: x <=\nzeta",
		"set S = {\nzeta, other} let a = sum(1 for\nzeta in S)",
	}
	for _, word := range []string{"cost", "constraint", "potential", "on", "inf"} {
		for _, game := range games {
			text := strings.ReplaceAll(game, ordinary, word)
			if ds := diagnose("words", text); len(ds) > 0 {
				t.Errorf("%q: %v", text, ds)
				continue
			}
			want := strings.ReplaceAll(outline(mustParse(t, game)), ordinary, word)
			if got := outline(mustParse(t, text)); got != want {
				t.Errorf("%q is\n%swant\n%s", text, got, want)
			}
			formatProperties(t, []byte(text))
		}
	}
}

func TestTreeOfSeveralActions(t *testing.T) {
	for text, want := range map[string]string{
		"player a: x in [0, 1], y in [-inf, 2]":      "(player a (in x 0 1) (in y (- inf) 2))",
		"action q[i in P, M if i > 1] in [0, 1]":     "(action q (for i P) (for M) (> i 1) 0 1)",
		"cost[i in P] = 1 cost[a] = 2":               "(cost (for i P) 1)\n(cost a 2)",
		"constraint c: x + y == 1":                   "(constraint== c (+ x y) 1)",
		"constraint c[i in P if i > 1] on i: x >= 1": "(constraint>= c (for i P) (> i 1) (on= i) x 1)",
	} {
		if got := strings.TrimSpace(outline(mustParse(t, text))); got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}

func TestOnlyFamiliesThatUseTheirEntriesAreRecursive(t *testing.T) {
	for text, want := range map[string]bool{
		"let s[t in 1..3] = if t == 1 then 0 else s[t - 1]":             true,
		"let max[t in 1..3] = if t == 1 then 0 else max(max[t - 1], t)": true,
		"let max[t in 1..3] = max(t, 2)":                                false,
		"let pi[t in 1..3] = pi * t":                                    false,
		"let t[t in 1..3] = t":                                          false,
	} {
		file := mustParse(t, text)
		if ds := Check(file, testBuiltins()); len(ds) > 0 {
			t.Error(ds)
		}
		if got := file.Statements[0].(*Definition).Recursive; got != want {
			t.Errorf("%s: Recursive is %v", text, got)
		}
	}
}
