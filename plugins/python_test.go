//go:build unix

package plugins

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/internal/testkit/testenv"
	"github.com/alphagame/alphagame/solvers"
)

const pythonPackage = "../python"

// startPython starts a Python program that can import the package.
func startPython(t *testing.T, file string, config Config) *Client {
	t.Helper()
	python := testenv.Python(t, "grpc", "google.protobuf", "scipy")
	path := script(t, t.TempDir(), "python", fmt.Sprintf("PYTHONPATH=%q exec %q -B %q", pythonPackage, python, file))
	return startPatiently(t, Plugin{Name: filepath.Base(file), Path: path}, config)
}

func act(name string, actions int) solvers.Problem {
	p := ringProblem(actions)
	p.Options = solvers.Options{"act": name}
	return p
}

func TestPythonQuestions(t *testing.T) {
	t.Parallel()
	var printed strings.Builder
	client := startPython(t, "testdata/actor.py", Config{Output: &printed})
	if info := client.Describe(); info.Target != solvers.TargetAlphaPlusEpsilon || info.Options[0].Type != solvers.Text {
		t.Errorf("got %+v", info)
	}
	if got := solve(t, client, act("large", 1_000_000)).Profile; slices.Min(got) != 0.3125 || slices.Max(got) != 0.3125 {
		t.Errorf("a million best responses run from %v to %v, want 0.3125", slices.Min(got), slices.Max(got))
	}
	solve(t, client, act("survey", 3))
	client.Close()

	g, x, v, want := newRing(3), []float64{0.1, 0.2, 0.7}, []float64{3, -5, 11}, make([]float64, 27)
	g.Utilities(want[0:], x)
	g.Gradient(want[3:], x)
	g.PotentialGradient(want[6:], x)
	g.BestResponses(want[9:], want[12:], x)
	copy(want[15:], g.Jacobian(x).Diagonal())
	g.Jacobian(x).Mul(want[18:], v)
	g.Jacobian(x).MulTransposed(want[21:], v)
	g.Jacobian(x).Mul(want[24:], v)
	want = append(want, g.Potential(x), g.Scale(x))
	var got []float64
	_, list, _ := strings.Cut(printed.String(), "survey\n")
	if err := json.NewDecoder(strings.NewReader(list)).Decode(&got); err != nil || !slices.Equal(got, want) {
		t.Errorf("the plugin printed\n%s\nwant\n%v", &printed, want)
	}
}

func TestPythonFaults(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ act, cause, stderr string }{
		{"raising", "failed: ValueError: no luck", "actor.py"},
		{"exiting", "failed: SystemExit: 5", "about to be exiting"},
		{"bare", "solve must return a profile or a Result, not this dict", ""},
		{"successful", "the status must be one of 'converged', ", `Result(x, "success")`},
		{"curious", "asked about a profile with -0.875 at index 0, outside [0.0, 1.0]", "problem.gradient(x - 1)"},
		{"reading", "failed: EOFError", "input()"},
	} {
		t.Run(c.act, func(t *testing.T) {
			t.Parallel()
			_, err := startPython(t, "testdata/actor.py", Config{}).Solve(t.Context(), act(c.act, 2))
			if failure := wantFailure(t, err, c.cause); failure.Iterations != 3 || !strings.Contains(failure.Stderr, c.stderr) {
				t.Errorf("got %+v, want iteration 3 and the output %q", failure, c.stderr)
			}
		})
	}
}

func TestPythonOptionsHaveTheirTypes(t *testing.T) {
	t.Parallel()
	var printed strings.Builder
	client := startPython(t, "testdata/actor.py", Config{Output: &printed})
	for _, given := range []map[string]string{{"act": "echo"}, {"act": "echo", "rounds": "1e3", "step": "adaptive", "loud": "true"}} {
		if _, err := solvers.Run(t.Context(), compile(t, peers, nil), client, solvers.Settings{Options: given, Alpha: new(0.0)}); err != nil {
			t.Fatal(err)
		}
	}
	client.Close()
	for _, want := range []string{
		"'seconds': None, 'rounds': 20, 'step': 0.5, 'loud': False}",
		"'seconds': None, 'rounds': 1000, 'step': 'adaptive', 'loud': True}",
	} {
		if !strings.Contains(printed.String(), want) {
			t.Errorf("the plugin printed\n%s\nwant %s", &printed, want)
		}
	}
}

func TestPythonHangsOnlyWhenIdle(t *testing.T) {
	t.Parallel()
	wantHang(t, startPython(t, "testdata/actor.py", Config{}), act("asleep", 2))
	wantLeftAlone(t, startPython(t, "testdata/actor.py", Config{}), act("slow", 2))
}

func TestPythonIsCancelled(t *testing.T) {
	t.Parallel()
	client := startPython(t, "testdata/actor.py", patient)
	ctx, cancel := context.WithCancel(t.Context())
	p := act("endless", 2)
	p.Report = func(int, []float64) { cancel() }
	if got, err := client.Solve(ctx, p); err != nil || got.Status != solvers.Cancelled || got.Profile[0] != lastGood {
		t.Errorf("got %v, %v, want the reported profile", got, err)
	}
	if got := solve(t, client, act("good", 2)); got.Status != solvers.Converged {
		t.Errorf("got %v", got)
	}
}
