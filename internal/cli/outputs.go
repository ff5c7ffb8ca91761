package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/interp"
)

// gameInputs returns the path of a game and those of its data.
func gameInputs(game *interp.Game) []string { return append(game.Files(), game.Source().Name) }

// checkOutputs finds out, before a long run, whether each output can be written without harm to an input or to
// another output. Empty outputs are flags that were not given, and an input that is no file is passed over.
func checkOutputs(inputs []string, outputs ...string) error {
	for k, output := range outputs {
		if output == "" {
			continue
		}
		for _, input := range inputs {
			if _, err := os.Stat(input); err == nil && sameFile(input, output) {
				return fmt.Errorf("will not write %s: it is an input of this command", output)
			}
		}
		for _, other := range outputs[:k] {
			if other != "" && sameFile(other, output) {
				return fmt.Errorf("two outputs would both be written to %s", output)
			}
		}
		if err := atomicfile.Check(output); err != nil {
			return err
		}
	}
	return nil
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
