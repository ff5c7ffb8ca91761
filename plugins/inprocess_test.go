package plugins

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

func partners(t *testing.T) *interp.Game {
	t.Helper()
	const text = "players P = 1..3\naction a[P] in [0, 2]\nutility[i in P] = a[i] * (i - sum(a[j] for j in P) / 4) - a[i]^2\n"
	game, err := interp.Compile(t.Context(), "partners.game", []byte(text), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return game
}

func TestBuiltinSolversAnswerAlikeInProcess(t *testing.T) {
	game := partners(t)
	for _, solver := range solvers.Builtin() {
		var outcomes []solvers.Outcome
		for _, inProcess := range []bool{false, true} {
			client, err := Start(t.Context(), Plugin{Name: solver.Describe().Name}, Config{InProcess: inProcess})
			if err != nil {
				t.Fatal(err)
			}
			outcome, err := solvers.Run(t.Context(), game, client, solvers.Settings{})
			client.Close()
			if err != nil || !outcome.Verified || inProcess != (client.process == nil) {
				t.Fatalf("%s, in process %v: %+v, %v", client.name, inProcess, outcome, err)
			}
			outcomes = append(outcomes, outcome)
		}
		if !slices.Equal(outcomes[0].Profile, outcomes[1].Profile) || outcomes[0].Iterations != outcomes[1].Iterations {
			t.Errorf("%s gives %+v as a plugin, and %+v in process", solver.Describe().Name, outcomes[0].Result, outcomes[1].Result)
		}
	}
}

// faultySolver is a built-in solver with another way to solve.
type faultySolver struct {
	solvers.Solver
	solve func() (solvers.Result, error)
}

func (f faultySolver) Solve(context.Context, solvers.Problem) (solvers.Result, error) {
	return f.solve()
}

func TestFaultInProcessIsAFailure(t *testing.T) {
	for want, solve := range map[string]func() (solvers.Result, error){
		"failed: panic: lost": func() (solvers.Result, error) { panic("lost") },
		"failed: gave up":     func() (solvers.Result, error) { return solvers.Result{}, errors.New("gave up") },
		"outside [0, 2]":      func() (solvers.Result, error) { return solvers.Result{Profile: []float64{0, 0, 3}}, nil },
	} {
		solver := faultySolver{solvers.Builtin()[0], solve}
		client := &Client{name: "faulty", info: solver.Describe(), inProcess: solver}
		_, err := solvers.Run(t.Context(), partners(t), client, solvers.Settings{})
		if failure, ok := errors.AsType[*Failure](err); !ok || !strings.Contains(failure.Cause, want) {
			t.Errorf("want a failure with %q, not %v", want, err)
		}
	}
}
