package cli

import (
	"encoding/json"
	"errors"
	"flag"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/alphagame/alphagame/plugins"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts")

// The test binary is also the program alphagame, its built-in solvers, and the plugin fake-solver.
func TestMain(m *testing.M) {
	plugins.ServeBuiltin()
	testscript.Main(m, map[string]func(){
		"alphagame":   func() { os.Exit(Main("v0.0.0-test")) },
		"fake-solver": func() { plugins.Serve(fakeSolver{}) },
	})
}

// TestScripts runs testdata/script/COMMAND_topic.txtar. $GAMES is testdata/games and $FAKE is fake-solver's path.
func TestScripts(t *testing.T) {
	games, err := filepath.Abs("testdata/games")
	if err != nil {
		t.Fatal(err)
	}
	fake := fakePath(t)
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		UpdateScripts:       *update,
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("GAMES", games)
			env.Setenv("FAKE", fake)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "recode": recode, "json": checkJSON},
	})
}

// recode ENCODING FILE saves a file again in another encoding.
func recode(ts *testscript.TestScript, _ bool, args []string) {
	encoding, err := htmlindex.Get(args[0])
	ts.Check(err)
	data, err := encoding.NewEncoder().String(ts.ReadFile(args[1]))
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(data), 0o600))
}

// exits CODE PROGRAM ARGS… is exec with an exact exit code.
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARGS…")
	}
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// json PATH WANT [TOLERANCE] compares a part of the last stdout, such as gap.upper or profile.0, with JSON text.
// The last step of a path may be "length".
func checkJSON(ts *testscript.TestScript, negated bool, args []string) {
	if len(args) < 2 {
		ts.Fatalf("usage: json PATH WANT [TOLERANCE]")
	}
	var got, want any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &got))
	ts.Check(json.Unmarshal([]byte(args[1]), &want))
	tolerance := 0.0
	if len(args) > 2 {
		ts.Check(json.Unmarshal([]byte(args[2]), &tolerance))
	}
	for step := range strings.SplitSeq(args[0], ".") {
		var found bool
		if got, found = descend(got, step); !found {
			ts.Fatalf("there is no %q in %s", step, args[0])
		}
	}
	if agree(got, want, tolerance) == negated {
		ts.Fatalf("%s is %v", args[0], got)
	}
}

func descend(value any, step string) (any, bool) {
	switch v := value.(type) {
	case map[string]any:
		part, found := v[step]
		return part, found
	case []any:
		if k, err := strconv.Atoi(step); err == nil && k < len(v) {
			return v[k], true
		}
		return float64(len(v)), step == "length"
	}
	return nil, false
}

func agree(got, want any, tolerance float64) bool {
	switch w := want.(type) {
	case float64:
		g, ok := got.(float64)
		return ok && math.Abs(g-w) <= tolerance
	case []any:
		g, ok := got.([]any)
		for k := 0; ok && k < min(len(g), len(w)); k++ {
			ok = agree(g[k], w[k], tolerance)
		}
		return ok && len(g) == len(w)
	}
	return got == want
}
