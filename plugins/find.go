package plugins

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/solvers"
)

const (
	programPrefix = "alphagame-solver-"
	pathVariable  = "ALPHAGAME_SOLVER_PATH"
)

// Plugin is a solver that can be started.
type Plugin struct {
	Name string // as given to --solver
	Path string // the program's absolute path; empty for a built-in solver
}

// Folders returns the folders searched for programs named alphagame-solver-NAME, in order: those in
// ALPHAGAME_SOLVER_PATH, alphagame/solvers in [os.UserConfigDir], then those in PATH. Relative entries of PATH
// are left out, so that a downloaded folder of games cannot bring its own programs.
func Folders() []string {
	candidates := filepath.SplitList(os.Getenv(pathVariable))
	if config, err := os.UserConfigDir(); err == nil {
		candidates = append(candidates, filepath.Join(config, "alphagame", "solvers"))
	}
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		if filepath.IsAbs(folder) {
			candidates = append(candidates, folder)
		}
	}
	var folders []string
	for _, candidate := range candidates {
		if folder, err := filepath.Abs(candidate); err == nil && candidate != "" && !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	return folders
}

// Find returns the built-in solver of that name, or else the first in [Folders]. A name with a slash is
// the path of a program. Find runs nothing. The error for an unknown name takes several lines, to list
// the solvers that there are and the folders searched.
func Find(name string) (Plugin, error) {
	if builtinSolver(name) != nil || (Plugin{Name: name}).isGuest() {
		return Plugin{Name: name}, nil
	}
	if strings.ContainsAny(name, "/"+string(filepath.Separator)) {
		path, err := program(name)
		if err != nil {
			return Plugin{}, err
		}
		return Plugin{Name: solverName(filepath.Base(path)), Path: path}, nil
	}
	found, skipped := scan()
	if at := slices.IndexFunc(found, func(p Plugin) bool { return p.Name == name }); at >= 0 {
		return found[at], nil
	}
	return Plugin{}, unknownSolver(name, found, skipped)
}

func builtinSolver(name string) solvers.Solver {
	for _, solver := range solvers.Builtin() {
		if solver.Describe().Name == name {
			return solver
		}
	}
	return nil
}

// program returns the absolute path of an executable file.
func program(path string) (string, error) {
	absolute, err := filepath.Abs(path)
	if err == nil {
		absolute, err = exec.LookPath(absolute)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if target, err := os.Readlink(path); err == nil {
			return "", fmt.Errorf("solver %s is a link to %s, which does not exist from there; link to an absolute path", path, target)
		}
		return "", fmt.Errorf("solver %s does not exist", path)
	case errors.Is(err, fs.ErrPermission):
		return "", fmt.Errorf("solver %s is not an executable file; chmod +x makes it one", path)
	case err != nil:
		return "", fmt.Errorf("solver %s is not an executable file", path)
	}
	return absolute, nil
}

func solverName(file string) string {
	if runtime.GOOS == "windows" || filepath.Ext(file) == ".py" {
		file = strings.TrimSuffix(file, filepath.Ext(file))
	}
	return strings.TrimPrefix(file, programPrefix)
}

// skippedFile is a file that is named like a solver but cannot be chosen by that name.
type skippedFile struct {
	name   string
	reason error
}

// scan returns the built-in solvers, then those in the folders.
func scan() (found []Plugin, skipped []skippedFile) {
	for _, solver := range solvers.Builtin() {
		found = append(found, Plugin{Name: solver.Describe().Name})
	}
	for _, folder := range Folders() {
		entries, _ := os.ReadDir(folder) // a search path may well name folders that do not exist
		for _, entry := range entries {
			name := solverName(entry.Name())
			if !strings.HasPrefix(entry.Name(), programPrefix) || name == "" || entry.IsDir() {
				continue
			}
			path, err := program(filepath.Join(folder, entry.Name()))
			earlier := slices.IndexFunc(found, func(p Plugin) bool { return p.Name == name })
			switch {
			case err != nil:
				skipped = append(skipped, skippedFile{name, err})
			case earlier < 0:
				found = append(found, Plugin{Name: name, Path: path})
			case found[earlier].Path == "":
				skipped = append(skipped, skippedFile{name, fmt.Errorf("solver %s has the name of a built-in one", path)})
			case !sameFile(path, found[earlier].Path):
				skipped = append(skipped, skippedFile{name, fmt.Errorf("solver %s is hidden by %s", path, found[earlier].Path)})
			}
		}
	}
	return found, skipped
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func unknownSolver(name string, found []Plugin, skipped []skippedFile) error {
	var names []string
	for _, plugin := range found {
		names = append(names, plugin.Name)
	}
	var words strings.Builder
	fmt.Fprintf(&words, "there is no solver %q", name)
	short := solverName(name) // in case it is the name of the file
	if slices.Contains(names, short) {
		fmt.Fprintf(&words, "; did you mean %s?", short)
	} else if nearest, ok := text.Nearest(short, names); ok {
		fmt.Fprintf(&words, "; did you mean %s?", nearest)
	}
	for _, file := range skipped {
		if file.name == short {
			fmt.Fprintf(&words, "\n%v", file.reason)
		}
	}
	for _, file := range []string{name, programPrefix + name, programPrefix + name + ".py"} {
		if info, err := os.Stat(file); err == nil && !info.IsDir() {
			fmt.Fprintf(&words, "\nto run the program in the working folder, write .%c%s", filepath.Separator, file)
		}
	}
	fmt.Fprintf(&words, "\nthe solvers are: %s", strings.Join(names, ", "))
	fmt.Fprintf(&words, "\nlooked for %s%s in: %s", programPrefix, short, strings.Join(Folders(), ", "))
	return errors.New(words.String())
}
