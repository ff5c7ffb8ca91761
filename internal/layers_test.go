// Package internal_test keeps the imports of the whole module pointing down its layers.
package internal_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/alphagame/alphagame/"

// layers go from the top down. A folder stands for all that is under it, and may import from its own layer.
var layers = [][]string{
	{"cmd", "internal/cli"},
	{"internal/render"},
	{"internal/study"},
	{"plugins"},
	{"solvers"},
	{"analysis"},
	{"internal/certify"},
	{"interp", "examples"},
	{"internal/bound"},
	{"internal/model", "internal/table"},
	{"dsl", "autodiff"},
	{"internal/base"},
}

// outside are tools and modules of their own. They may import anything, and nothing in the layers may import them.
var outside = []string{"internal/bench", "internal/release", "internal/testkit", "examples/go-solver"}

func under(folder string, tops []string) bool {
	return slices.ContainsFunc(tops, func(top string) bool { return strings.HasPrefix(folder+"/", top+"/") })
}

// depth is -1 for a folder in no layer.
func depth(folder string) int {
	return slices.IndexFunc(layers, func(layer []string) bool { return under(folder, layer) })
}

func TestImportsPointDown(t *testing.T) {
	imports := 0
	err := fs.WalkDir(os.DirFS(".."), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (under(name, outside) || entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		own := depth(path.Dir(name))
		if own < 0 {
			t.Errorf("%s is in no layer", name)
		}
		file, err := parser.ParseFile(token.NewFileSet(), "../"+name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if !ours {
				continue
			}
			imports++
			if depth(imported) < own {
				t.Errorf("%s imports %s, which is not below it", name, imported)
			}
		}
		return nil
	})
	if err != nil || imports == 0 {
		t.Errorf("saw %d imports, with the error %v", imports, err)
	}
}
