//go:build unix

package plugins

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/solvers"
)

// searchPath gives the test an empty folder of each kind, and an empty working folder.
func searchPath(t *testing.T) (own, config, path string) {
	t.Helper()
	own, path = t.TempDir(), t.TempDir()
	t.Chdir(t.TempDir())
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CONFIG_HOME", "")
	t.Setenv(pathVariable, ":"+own)
	t.Setenv("PATH", ".::"+path+":"+own)
	config, err := os.UserConfigDir()
	config = filepath.Join(config, "alphagame", "solvers")
	if err := errors.Join(err, os.MkdirAll(config, 0o700)); err != nil {
		t.Fatal(err)
	}
	return own, config, path
}

func TestSearchOrder(t *testing.T) {
	own, config, path := searchPath(t)
	if got, want := Folders(), []string{own, config, path}; !slices.Equal(got, want) {
		t.Errorf("got folders %v, want %v", got, want)
	}
	for _, folder := range []string{path, config, own} {
		want := cast(t, folder, "good")
		if got, err := Find("good"); got != want {
			t.Errorf("got %v, %v, want %v", got, err, want)
		}
	}
	cast(t, own, "best-response")
	if got, err := Find("best-response"); got != (Plugin{Name: "best-response"}) {
		t.Errorf("got %v, %v, want the built-in solver", got, err)
	}
}

func TestFindByPath(t *testing.T) {
	searchPath(t)
	cast(t, ".", "good")
	if got, err := Find("./alphagame-solver-good"); got.Name != "good" || !filepath.IsAbs(got.Path) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestNotFound(t *testing.T) {
	own, config, path := searchPath(t)
	cast(t, ".", "local")
	cast(t, path, "mirror")
	script(t, path, programPrefix+"snake.py", "")
	if err := errors.Join(
		os.WriteFile(filepath.Join(own, programPrefix+"plain"), nil, 0o600),
		os.Symlink("./elsewhere", filepath.Join(own, programPrefix+"adrift")),
	); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"miror":                   `there is no solver "miror"; did you mean mirror?`,
		"other":                   "looked for alphagame-solver-other in: " + own + ", " + config + ", " + path,
		"":                        ", mirror, snake\n",
		"local":                   "write ./alphagame-solver-local",
		"plain":                   "alphagame-solver-plain is not an executable file; chmod +x",
		"adrift":                  "is a link to ./elsewhere, which does not exist from there",
		"alphagame-solver-mirror": "did you mean mirror?",
		"./missing":               "solver ./missing does not exist",
		own:                       "is not an executable file",
	} {
		if _, err := Find(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", name, err, want)
		}
	}
}

func TestListSkipsBrokenPlugins(t *testing.T) {
	own, config, path := searchPath(t)
	good := cast(t, own, "good")
	cast(t, config, "good") // the same file again is no cause for a warning
	script(t, path, programPrefix+"good", "")
	cast(t, own, "stillborn")
	cast(t, path, "best-response")
	listings, warnings := List(t.Context(), Config{})
	if last := listings[len(listings)-1]; len(listings) != len(solvers.Builtin())+1 || last.Plugin != good || last.Info.Version != "1.2" {
		t.Errorf("got %+v, want the built-in solvers and %v", listings, good)
	}
	wants := []string{"solver stillborn crashed", "has the name of a built-in one", "is hidden by " + good.Path}
	if !slices.EqualFunc(warnings, wants, func(err error, want string) bool { return strings.Contains(err.Error(), want) }) {
		t.Errorf("got warnings %q, want %q", warnings, wants)
	}
}
