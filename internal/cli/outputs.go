package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/interp"
)

// gameInputs returns the path of a game and those of its data.
func gameInputs(game *interp.Game) []string { return append(game.Files(), game.Source().Name) }

// output is the path that a flag gave, which is empty if it was not given.
type output struct {
	path string
	kind atomicfile.Kind
}

// checkOutputs finds out, before a long run, whether each output can be written without harm to an input, to
// another output, or to a file of another kind. An input that is no file is passed over.
func checkOutputs(inputs []string, outputs ...output) error {
	var unfit error // a clash comes first, since it may be the cause
	for k, output := range outputs {
		if output.path == "" {
			continue
		}
		for _, input := range inputs {
			if _, err := os.Stat(input); err == nil && sameFile(input, output.path) {
				return fmt.Errorf("will not write %s: it is an input of this command", output.path)
			}
		}
		for _, other := range outputs[:k] {
			if other.path != "" && sameFile(other.path, output.path) {
				return fmt.Errorf("two outputs would both be written to %s", output.path)
			}
		}
		unfit = cmp.Or(unfit, output.kind.Check(output.path))
	}
	return unfit
}

// sameFile reports whether two paths lead to one ordinary file, now or once it is created.
func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return errA == nil && errB == nil && first.Mode().IsRegular() && os.SameFile(first, second)
	}
	first, errA = os.Stat(filepath.Dir(a))
	second, errB = os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(first, second) && filepath.Base(a) == filepath.Base(b)
}
