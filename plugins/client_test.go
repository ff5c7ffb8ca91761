package plugins

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/solvers"
)

func TestDescriptionGetsAcross(t *testing.T) {
	t.Parallel()
	if got, want := startRole(t, "good", Config{}).Describe(), actor("good").Describe(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestSolverGoesByTheNameOfItsFile(t *testing.T) {
	t.Parallel()
	if got := startRole(t, "ring-reader", Config{}).Describe().Name; got != "ring-reader" {
		t.Errorf("got %q", got)
	}
}

func TestOutputIsShownOnRequest(t *testing.T) {
	for value, want := range map[string]io.Writer{"": nil, "1": os.Stderr} {
		t.Setenv(outputVariable, value)
		if config, err := (Config{}).withDefaults(); err != nil || config.Output != want {
			t.Errorf("%q: got %v, %v, want %v", value, config.Output, err, want)
		}
	}
}

func TestBuiltinsDescribeThemselvesAsInProcess(t *testing.T) {
	t.Parallel()
	for _, solver := range solvers.Builtin() {
		want := solver.Describe()
		if got := start(t, Plugin{Name: want.Name}, Config{}).Describe(); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestProblemGetsAcross(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	var printed strings.Builder
	client := startRole(t, "echo", Config{Output: &printed})
	p := ringProblem(3)
	p.Game.(*ring).owners = []int{0, 0, 1}
	p.Options, p.Seed, p.Alpha, p.Theorem = solvers.Options{"step": "theorem"}, 1<<63, 0.25, &solvers.Theorem{Alpha: 2, Step: 0.5}
	solve(t, client, p)
	client.Close()
	if want := "map[step:theorem] 9223372036854775808 0.25 1e-09 {2 0.5} [0 0 1] 3\n"; !strings.Contains(printed.String(), want) {
		t.Errorf("the plugin printed %q, want %q", &printed, want)
	}
}

func TestQuestionsGiveTheHostsValues(t *testing.T) {
	t.Parallel()
	var printed strings.Builder
	client := startRole(t, "survey", Config{Output: &printed})
	solve(t, client, ringProblem(3))
	client.Close()
	if want := survey(newRing(3)); !strings.Contains(printed.String(), want) {
		t.Errorf("the plugin saw\n%s\nwant\n%s", &printed, want)
	}
}

func TestClientServesManySolves(t *testing.T) {
	t.Parallel()
	client := startRole(t, "good", Config{})
	for n := 1; n <= 20; n++ {
		p := ringProblem(n)
		if got, want := solve(t, client, p), iterate(ringProblem(n)); !reflect.DeepEqual(got, want) {
			t.Fatalf("%d players: got %v, want %v", n, got, want)
		}
		if slices.Max(p.Start) != 0 {
			t.Fatalf("the start became %v", p.Start)
		}
	}
}

func TestMillionActions(t *testing.T) {
	t.Parallel()
	p := ringProblem(1_000_000)
	p.Options = solvers.Options{"rounds": "2"}
	got := solve(t, startRole(t, "good", Config{}), p).Profile
	if len(got) != 1_000_000 || slices.Min(got) != 0.375 || slices.Max(got) != 0.375 {
		t.Errorf("got %d values from %v to %v, want all 0.375", len(got), slices.Min(got), slices.Max(got))
	}
}

func TestTraceReportsEveryIteration(t *testing.T) {
	t.Parallel()
	reports := func(solver solvers.Solver) (lines []string) {
		p := ringProblem(2)
		p.Report = func(iteration int, x []float64) { lines = append(lines, fmt.Sprint(iteration, x)) }
		solve(t, solver, p)
		return lines
	}
	if got, want := reports(startRole(t, "good", Config{Trace: true})), reports(actor("good")); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCancelledSolveReturnsItsProfile(t *testing.T) {
	t.Parallel()
	client := startRole(t, "obedient", patient)
	for range 2 {
		ctx, cancel := context.WithCancel(t.Context())
		p := ringProblem(2)
		p.Report = func(int, []float64) { cancel() }
		got, err := client.Solve(ctx, p)
		want := solvers.Result{Profile: []float64{lastGood, lastGood}, Status: solvers.Cancelled, Iterations: 3}
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, %v, want %v", got, err, want)
		}
		if got, err := client.Solve(ctx, p); err != nil || got.Status != solvers.Cancelled || !slices.Equal(got.Profile, p.Start) {
			t.Fatalf("cancelled beforehand: got %v, %v, want the start", got, err)
		}
	}
}

func TestBadProblemIsNotThePluginsFault(t *testing.T) {
	t.Parallel()
	client := startRole(t, "good", Config{})
	for _, p := range []solvers.Problem{{}, {Game: newRing(2)}, {Game: newRing(1), Start: []float64{2}}} {
		if _, err := client.Solve(t.Context(), p); err == nil || errors.As(err, new(*Failure)) {
			t.Errorf("%+v: got %v, want a plain error", p, err)
		}
	}
	solve(t, client, solvers.Problem{Game: newRing(1), Start: []float64{1}})
}

func TestStartRefuses(t *testing.T) {
	for _, c := range []struct{ variable, value, name, want string }{
		{hangVariable, "soon", "best-response", "must be a duration"},
		{hangVariable, "-1s", "best-response", "must be a duration"},
		{hangVariable, "", "nothing", "no built-in solver"},
		{builtinVariable, "best-response", "best-response", "must call plugins.ServeBuiltin"},
	} {
		t.Run(c.want, func(t *testing.T) {
			t.Setenv(c.variable, c.value)
			if _, err := Start(t.Context(), Plugin{Name: c.name}, Config{}); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v", err)
			}
		})
	}
}
