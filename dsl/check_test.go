package dsl

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func gameFiles(t testing.TB, folder string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join("testdata", folder, "*.game"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no games in %s: %v", folder, err)
	}
	return paths
}

// diagnose returns what Parse reports or, if it reports nothing, what Check does.
func diagnose(name, text string) Diagnostics {
	file, err := Parse(name, []byte(text))
	if ds := (Diagnostics{}); errors.As(err, &ds) {
		return ds
	}
	return Check(file, testBuiltins())
}

// chunks cuts a test file at its "# ---" lines. Each chunk is padded to keep the file's line numbers.
func chunks(text string) []string {
	var parts []string
	lines := 0
	for part := range strings.SplitSeq(text, "# ---\n") {
		parts = append(parts, strings.Repeat("\n", lines)+part)
		lines += strings.Count(part, "\n") + 1
	}
	return parts
}

// TestMarkedDiagnostics runs every chunk of every game in testdata. A line that ends in "### text" must get a
// diagnostic whose "message; hint" holds that text, and no other line may get one.
func TestMarkedDiagnostics(t *testing.T) {
	for _, path := range gameFiles(t, "*") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			for _, chunk := range chunks(string(readFile(t, path))) {
				checkMarks(t, path, chunk)
			}
		})
	}
}

func checkMarks(t *testing.T, path, chunk string) {
	t.Helper()
	expected := map[int][]string{}
	for i, line := range strings.Split(chunk, "\n") {
		expected[i+1] = strings.Split(line, " ### ")[1:]
	}
	for _, d := range diagnose(path, chunk) {
		line, _ := d.Source.Position(d.Span.Start)
		got := d.Headline() + "; " + d.Hint
		i := slices.IndexFunc(expected[line], func(want string) bool { return strings.Contains(got, want) })
		if i < 0 {
			t.Errorf("surplus: %s", got)
			continue
		}
		expected[line] = slices.Delete(expected[line], i, i+1)
	}
	for line, missing := range expected {
		for _, want := range missing {
			t.Errorf("missing: %s:%d: %s", path, line, want)
		}
	}
}

func TestCheckResolvesNames(t *testing.T) {
	file := mustParse(t, `
		players P = {north, south}
		param pi = pi
		action a[P] in [0, 1]
		utility[P] = a[north] * pi
		utility[north] = sum(a[pi] for pi in P)`)
	if ds := Check(file, testBuiltins()); len(ds) > 0 {
		t.Fatal(ds)
	}
	players, param := file.Statements[0].(*Definition), file.Statements[1].(*Definition)
	group, single := file.Statements[3].(*Utility), file.Statements[4].(*Utility)
	north := players.Value.(*Braces).Items[0].(*Name).Symbol
	if builtin := param.Value.(*Name).Symbol; north.Kind != KindLabel || builtin.Kind != KindBuiltin || builtin.Name != "pi" {
		t.Errorf("north is %+v and the first pi is %+v", north, builtin)
	}
	if group.Who != nil || group.Domain == nil || group.Domain.Index != nil || single.Domain != nil {
		t.Fatalf("utility[P] is %+v and utility[north] is %+v", group, single)
	}
	product, sum := group.Value.(*Binary), single.Value.(*Reduction)
	for use, want := range map[Expr]*Symbol{
		group.Domain.Set:              players.Symbol,
		product.X.(*Index).Indices[0]: north,
		product.Y:                     param.Symbol,
		single.Who:                    north,
		sum.Body.(*Index).Indices[0]:  sum.Binders[0].Index,
	} {
		if name := use.(*Name); name.Symbol != want {
			t.Errorf("%s at offset %d is %+v, want %+v", name.Name, name.Start, name.Symbol, want)
		}
	}
}
