package examples

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/internal/base/text"
)

// Write copies the named examples into dir, with the data that they read, and returns the paths of
// the copies. A name may also be the folder "paper", and no names mean everything.
//
// It replaces nothing. If a file is already there with other contents, it writes none of them.
func Write(dir string, names ...string) ([]string, error) {
	chosen, err := choose(names)
	if err != nil {
		return nil, err
	}
	paths := make([]string, len(chosen))
	var missing []int
	for i, file := range chosen {
		paths[i] = filepath.Join(dir, filepath.FromSlash(file))
		present, err := os.ReadFile(paths[i])
		switch {
		case errors.Is(err, fs.ErrNotExist):
			missing = append(missing, i)
		case err != nil:
			return nil, err
		case string(present) != contents(file):
			return nil, fmt.Errorf("%s already exists and differs from the example; remove it or choose another folder", paths[i])
		}
	}
	for _, i := range missing {
		if err := create(paths[i], contents(chosen[i])); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// choose returns the files that the names stand for, each once.
func choose(names []string) ([]string, error) {
	all := allFiles()
	if len(names) == 0 {
		return all, nil
	}
	var chosen []string
	for _, given := range names {
		name := strings.TrimSuffix(path.Clean(filepath.ToSlash(given)), extension)
		game, found := name+extension, false
		for _, file := range all {
			if file == game || strings.HasPrefix(file, name+"/") || reads(game, file) {
				found = true
				if !slices.Contains(chosen, file) {
					chosen = append(chosen, file)
				}
			}
		}
		if !found {
			return nil, unknown(given)
		}
	}
	return chosen, nil
}

// reads reports whether a game quotes the path of a file in or below its own folder.
func reads(game, file string) bool {
	folder, _ := path.Split(game)
	relative, isBelow := strings.CutPrefix(file, folder)
	return isBelow && strings.Contains(contents(game), `"`+relative+`"`)
}

func unknown(name string) error {
	var names []string
	for _, example := range List() {
		names = append(names, example.Name)
	}
	if nearest, ok := text.Nearest(name, names); ok {
		return fmt.Errorf("there is no example %q; did you mean %s?", name, nearest)
	}
	return fmt.Errorf("there is no example %q; the examples are %s", name, strings.Join(names, ", "))
}

func create(file, contents string) error {
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(file, func(w io.Writer) error {
		_, err := io.WriteString(w, contents)
		return err
	})
}
