// Package examples holds the example games and their data, so that the program needs no other file.
package examples

import (
	"embed"
	"io/fs"
	"path"
	"slices"
	"strings"
)

//go:embed *.game data paper
var files embed.FS

const extension = ".game"

// An Example is one game.
type Example struct {
	Name    string // its path without ".game", such as "cournot" or "paper/signed_complete"
	Summary string // the comment on its first line
}

// List returns the classic games in alphabetical order, and then those of the paper.
func List() []Example {
	var classics, others []Example
	for _, file := range allFiles() {
		name, isGame := strings.CutSuffix(file, extension)
		if !isGame {
			continue
		}
		comment, _, _ := strings.Cut(contents(file), "\n")
		example := Example{name, strings.TrimSpace(strings.TrimPrefix(comment, "#"))}
		if path.Dir(file) == "." {
			classics = append(classics, example)
		} else {
			others = append(others, example)
		}
	}
	return slices.Concat(classics, others)
}

// allFiles returns the path of every file. Nothing embedded can fail to be read.
func allFiles() (paths []string) {
	_ = fs.WalkDir(files, ".", func(file string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() {
			paths = append(paths, file)
		}
		return nil
	})
	return paths
}

func contents(file string) string {
	data, _ := files.ReadFile(file)
	return string(data)
}
