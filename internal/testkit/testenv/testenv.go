// Package testenv finds the outside programs that some tests need.
//
// Where one is missing the test is skipped, so that Go alone is enough to run the tests.
// In CI, which installs them all, it fails instead.
package testenv

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Chromium returns the path of the browser.
func Chromium(t testing.TB) string {
	t.Helper()
	return need(t, "Chromium", "chromium", "Chromium", "--version")
}

// Parallel returns the path of GNU parallel, and not of the other program of that name.
func Parallel(t testing.TB) string {
	t.Helper()
	return need(t, "GNU parallel", "parallel", "GNU parallel", "--version")
}

// Python returns the path of a Python that can import the given modules: ALPHAGAME_PYTHON, or else python3.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	imports := strings.Join(append([]string{"sys"}, modules...), ", ")
	what := fmt.Sprintf("Python with %v (ALPHAGAME_PYTHON names the interpreter)", modules)
	return need(t, what, cmp.Or(os.Getenv("ALPHAGAME_PYTHON"), "python3"), "", "-c", "import "+imports)
}

// need returns the path of a program that, given the arguments, succeeds and prints the mark.
func need(t testing.TB, what, program, mark string, arguments ...string) string {
	t.Helper()
	command := exec.Command(program, arguments...)
	printed, err := command.CombinedOutput()
	if err == nil && !strings.Contains(string(printed), mark) {
		err = fmt.Errorf("%s is another program", command.Path)
	}
	if err != nil && os.Getenv("CI") != "" {
		t.Fatalf("CI needs %s: %v\n%s", what, err, printed)
	} else if err != nil {
		t.Skipf("needs %s: %v\n%s", what, err, printed)
	}
	return command.Path
}
