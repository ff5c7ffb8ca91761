//go:build unix

package plugins

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/internal/study/conformance"
	"github.com/alphagame/alphagame/solvers"
)

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// guideListing returns the guide's program in a language.
func guideListing(t *testing.T, language string) string {
	t.Helper()
	_, rest, found := strings.Cut(readFile(t, "../docs/writing-a-solver.md"), "```"+language+"\n")
	if !found {
		t.Fatalf("the guide has no program in %s", language)
	}
	listing, _, _ := strings.Cut(rest, "```")
	return listing
}

// startGo builds a solver in a module of its own, outside the checkout, and starts it.
func startGo(t *testing.T, source string) *Client {
	t.Helper()
	const module = "github.com/alphagame/alphagame"
	folder := t.TempDir()
	checkout, err := filepath.Abs("..")
	// Starting from the checkout's requirements, and not from go mod tidy, keeps the test off the network.
	for name, text := range map[string]string{"main.go": source, "go.mod": readFile(t, "../go.mod"), "go.sum": readFile(t, "../go.sum")} {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, arguments := range [][]string{
		{"mod", "edit", "-module", "example.com/solver", "-require", module + "@v0.0.0", "-replace", module + "=" + checkout},
		{"build", "-o", "solver", "."},
	} {
		command := exec.CommandContext(t.Context(), "go", arguments...)
		command.Dir = folder
		if printed, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", command, err, printed)
		}
	}
	return start(t, Plugin{Name: "example", Path: filepath.Join(folder, "solver")}, patient)
}

func TestGoExample(t *testing.T) {
	t.Parallel()
	wantConformance(t, startGo(t, readFile(t, "../examples/go-solver/main.go")))
}

func TestGuideInGo(t *testing.T) {
	t.Parallel()
	wantConformance(t, startGo(t, guideListing(t, "go")))
}

func TestPythonExample(t *testing.T) {
	t.Parallel()
	client := startPython(t, "../examples/python-solver/scipy_solver.py", patient)
	wantConformance(t, client)
	for _, method := range []string{"hybr", "krylov"} {
		o, err := solvers.Run(t.Context(), compile(t, peers, nil), client, solvers.Settings{Options: map[string]string{"method": method}})
		if err != nil || !o.Verified {
			t.Errorf("method=%s: got %+v, %v", method, o, err)
		}
	}
}

func TestGuideInPython(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "damped.py")
	if err := os.WriteFile(file, []byte(guideListing(t, "python")), 0o600); err != nil {
		t.Fatal(err)
	}
	wantConformance(t, startPython(t, file, patient))
}

func wantConformance(t *testing.T, solver solvers.Solver) {
	t.Helper()
	results, err := conformance.Run(t.Context(), solver, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, result := range results {
		if !result.Passed {
			t.Errorf("%s: %s", result.Name, result.Detail)
		}
	}
}
