package cli

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/examples"
	"github.com/alphagame/alphagame/internal/base/text"
)

// withFileHint adds to the error for a game that does not exist what the user may have meant.
func withFileHint(err error, path string) error {
	faults, ok := errors.AsType[dsl.Diagnostics](err)
	if _, statErr := os.Stat(path); ok && len(faults) == 1 && errors.Is(statErr, fs.ErrNotExist) {
		faults[0].Hint = fileHint(path)
	}
	return err
}

func fileHint(path string) string {
	folder, file := filepath.Split(path)
	name := strings.TrimSuffix(file, filepath.Ext(file))
	var games []string
	entries, _ := os.ReadDir(filepath.Dir(path)) // a missing folder holds no games
	for _, entry := range entries {
		// Some editors add .txt, and hide that they did.
		if slices.Contains([]string{name + ".game", name + ".game.txt", name + ".txt"}, entry.Name()) {
			return "did you mean " + folder + entry.Name() + "?"
		}
		if stem, isGame := strings.CutSuffix(entry.Name(), ".game"); isGame {
			games = append(games, stem)
		}
	}
	if slices.ContainsFunc(examples.List(), func(e examples.Example) bool { return e.Name == name }) {
		return "alphagame examples " + name + " writes that example into the working folder"
	}
	if near, found := text.Nearest(name, games); found {
		return "did you mean " + folder + near + ".game?"
	}
	return ""
}
