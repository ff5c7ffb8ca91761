package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/internal/base/text"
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

// write is atomicfile.Write for a file of the command's result.
func (a *app) write(path string, contents func(io.Writer) error) error {
	if err := a.gate.hold(); err != nil {
		return err
	}
	if !isStdout(path) {
		defer a.progress("Writing " + text.Label(path)).Stop()
	}
	return atomicfile.Write(path, contents)
}

// draw is write for contents that take long to make. The command can be abandoned until they are made.
func (a *app) draw(path string, contents func(io.Writer) error) error {
	line := a.progress("Drawing " + text.Label(path))
	defer line.Stop()
	var drawn bytes.Buffer
	err := contents(&drawn)
	line.Stop()
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return a.write(path, func(w io.Writer) error {
		_, err := drawn.WriteTo(w)
		return err
	})
}
