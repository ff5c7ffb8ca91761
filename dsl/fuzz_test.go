package dsl

import (
	"bytes"
	"errors"
	"flag"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func addSeeds(f *testing.F) {
	f.Helper()
	for _, path := range gameFiles(f, "*") {
		for _, chunk := range chunks(string(readFile(f, path))) {
			var code []string
			for line := range strings.SplitSeq(strings.TrimSpace(chunk), "\n") {
				line, _, _ = strings.Cut(line, " ### ")
				code = append(code, line)
			}
			f.Add([]byte(strings.Join(code, "\n")))
		}
	}
}

func checkPrintable(t *testing.T, ds Diagnostics) {
	t.Helper()
	for _, d := range ds {
		if d.Message == "" || d.Source != nil && d.Span != d.Source.clamp(d.Span) || !utf8.ValidString(d.Error()) {
			t.Errorf("malformed diagnostic %#v", d)
		}
	}
}

func parseProperties(t *testing.T, data []byte) {
	_, fileErr := Parse("fuzz.game", data)
	_, exprErr := ParseExpr(string(data))
	for _, err := range []error{fileErr, exprErr} {
		var ds Diagnostics
		if err != nil && (!errors.As(err, &ds) || len(ds) == 0) {
			t.Errorf("the error %#v holds no diagnostics", err)
		}
		checkPrintable(t, ds)
	}
}

// checkResolved visits the tree by reflection, so that it cannot overlook the same field as the checker.
func checkResolved(t *testing.T, v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		checkResolved(t, v.Elem())
	case reflect.Slice:
		for _, item := range v.Seq2() {
			checkResolved(t, item)
		}
	case reflect.Struct:
		if name, ok := v.Interface().(Name); ok && name.Symbol == nil {
			t.Errorf("%s at offset %d is not resolved", name.Name, name.Start)
		}
		for _, field := range v.Fields() {
			checkResolved(t, field)
		}
	}
}

func checkProperties(t *testing.T, data []byte) {
	file, err := Parse("fuzz.game", data)
	if err != nil {
		return
	}
	ds := Check(file, testBuiltins())
	checkPrintable(t, ds)
	if ds.Err() == nil {
		checkResolved(t, reflect.ValueOf(file))
	}
}

func formatProperties(t *testing.T, data []byte) {
	if _, err := Parse("fuzz.game", data); err != nil || !utf8.Valid(data) {
		return
	}
	once, err := Format("fuzz.game", data)
	if err != nil {
		t.Error(err)
	} else if twice, err := Format("fuzz.game", once); err != nil || !bytes.Equal(once, twice) {
		t.Errorf("%q becomes %q, %v", once, twice, err)
	}
}

func FuzzParse(f *testing.F) {
	addSeeds(f)
	f.Fuzz(parseProperties)
}

func FuzzCheck(f *testing.F) {
	addSeeds(f)
	f.Fuzz(checkProperties)
}

func FuzzFormat(f *testing.F) {
	addSeeds(f)
	f.Fuzz(formatProperties)
}

var mutations = flag.Int("mutations", 300, "how many games TestMutatedGames tries")

// TestMutatedGames changes whole tokens, which gets past the parser far more often than changing bytes.
func TestMutatedGames(t *testing.T) {
	var games [][]token
	for _, path := range gameFiles(t, "games") {
		games = append(games, slices.Collect(scan(string(readFile(t, path)))))
	}
	all := slices.Concat(games...)
	rng := rand.New(rand.NewPCG(1, 2))
	for range *mutations {
		tokens := slices.Clone(games[rng.IntN(len(games))])
		for range 1 + rng.IntN(2) {
			i, other := rng.IntN(len(tokens)), all[rng.IntN(len(all))]
			switch rng.IntN(6) {
			case 0:
				tokens = slices.Delete(tokens, i, i+1)
			case 1:
				tokens = slices.Insert(tokens, i, other)
			default:
				if j := slices.IndexFunc(tokens[i:], func(t token) bool { return t.kind == other.kind }); j >= 0 {
					tokens[i+j] = other
				}
			}
		}
		var data []byte
		for _, token := range tokens {
			data = append(data, token.value+" "...)
			if token.kind == tokenComment || rng.IntN(8) == 0 {
				data = append(data, []string{"\n", "\n", "\n\n\n", "# note\n"}[rng.IntN(4)]...)
			}
		}
		parseProperties(t, data)
		checkProperties(t, data)
		formatProperties(t, data)
		if t.Failed() {
			t.Fatalf("in the game\n%s", data)
		}
	}
}
