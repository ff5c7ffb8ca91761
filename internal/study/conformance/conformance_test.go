package conformance

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/solvers"
)

func failures(t *testing.T, solver solvers.Solver) (names []string) {
	t.Helper()
	results, err := Run(t.Context(), solver, nil)
	if err != nil || len(results) != len(cases(solver.Describe().Handles)) {
		t.Fatalf("got %d results and the error %v", len(results), err)
	}
	for _, result := range results {
		t.Log(result)
		if !result.Passed {
			names = append(names, result.Name)
		}
	}
	return names
}

func TestBuiltinSolversPass(t *testing.T) {
	for _, solver := range solvers.Builtin() {
		t.Run(solver.Describe().Name, func(t *testing.T) {
			if failed := failures(t, solver); failed != nil {
				t.Errorf("fails %q", failed)
			}
		})
	}
}

// flawed is a solver made of a function.
type flawed func(context.Context, solvers.Problem) (solvers.Result, error)

func (flawed) Describe() solvers.Info { return solvers.Info{Name: "flawed"} }

func (f flawed) Solve(ctx context.Context, p solvers.Problem) (solvers.Result, error) {
	return f(ctx, p)
}

func TestEachFlawFailsItsOwnCase(t *testing.T) {
	auto, runs := solvers.Builtin()[0], 0
	for want, solver := range map[string]flawed{
		"reports progress": func(ctx context.Context, p solvers.Problem) (solvers.Result, error) {
			p.Report = func(int, []float64) {}
			return auto.Solve(ctx, p)
		},
		"repeats its answer": func(ctx context.Context, p solvers.Problem) (solvers.Result, error) {
			result, err := auto.Solve(ctx, p)
			runs++
			result.Iterations += runs
			return result, err
		},
		"2,000 players on a ring": func(ctx context.Context, p solvers.Problem) (solvers.Result, error) {
			if len(p.Start) > 100 {
				return solvers.Result{Profile: p.Start, Status: solvers.Converged}, nil
			}
			return auto.Solve(ctx, p)
		},
	} {
		t.Run(want, func(t *testing.T) {
			if failed := failures(t, solver); !slices.Equal(failed, []string{want}) {
				t.Errorf("fails %q", failed)
			}
		})
	}
}

func TestAnErrorEndsTheSuite(t *testing.T) {
	broken := errors.New("broken")
	solver := flawed(func(context.Context, solvers.Problem) (solvers.Result, error) { return solvers.Result{}, broken })
	if results, err := Run(t.Context(), solver, nil); !errors.Is(err, broken) || len(results) != 1 || results[0].Passed {
		t.Errorf("got %v, %v", results, err)
	}
	if results, err := Run(t.Context(), solver, map[string]string{"step": "1"}); err == nil || results != nil {
		t.Errorf("with an unknown option, got %v, %v", results, err)
	}
}
