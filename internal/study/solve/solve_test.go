package solve

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
)

// coordination has equilibria at (0, 0) and (1, 1), of welfare 0 and 1.5, and an unstable one between.
const coordination = `
players P = 1..2
action a[P] in [0, 1]
utility[i in P] = a[i] * (a[3 - i] - 0.25)`

// rounding is a solver that moves both players to the end nearer the first, and fails on the seed in failOn.
type rounding struct {
	failOn  uint64
	profile []float64 // that the failure leaves
}

func (rounding) Describe() solvers.Info { return solvers.Info{Name: "rounding"} }

func (r rounding) Solve(_ context.Context, p solvers.Problem) (solvers.Result, error) {
	if p.Seed == r.failOn {
		return solvers.Result{}, &plugins.Failure{Profile: r.profile}
	}
	end := math.Round(p.Start[0])
	p.Report(0, p.Start)
	p.Report(1, []float64{end, end})
	return solvers.Result{Profile: []float64{end, end}, Status: solvers.Converged, Iterations: 1}, nil
}

func run(t *testing.T, solver rounding, request Request) *Solution {
	t.Helper()
	game, err := interp.Compile(t.Context(), "g.game", []byte(coordination), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	request.Seed, request.Start = 1, []float64{0.125, 0.125}
	s, err := Run(t.Context(), game, solver, request)
	if err == nil {
		err = s.Assess(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestStartsAreRankedByWelfare(t *testing.T) {
	s := run(t, rounding{}, Request{Starts: 20, WantAlpha: true})
	if len(s.Equilibria) != 2 || s.Equilibria[0].Hits+s.Equilibria[1].Hits != 20 || s.Best.Welfare != 1.5 || s.Values.Utilities[0] != 0.75 {
		t.Errorf("got %+v", s)
	}
	if s.Alpha != 0 || s.AlphaGiven || s.EmptyTarget {
		t.Errorf("α is %v, given: %v, empty target: %v", s.Alpha, s.AlphaGiven, s.EmptyTarget)
	}
}

func TestTheAnswerIsTracedOnce(t *testing.T) {
	trace := run(t, rounding{}, Request{Tracing: EveryIteration}).Best.Trace
	if !slices.Equal(trace.Iteration, []float64{0, 1}) || !slices.Equal(trace.Welfare, []float64{-1.0 / 32, 0}) {
		t.Errorf("got %+v", trace)
	}
}

func TestAFailureIsAFinding(t *testing.T) {
	for name, c := range map[string]struct {
		solver         rounding
		best, compared bool
	}{
		"with nothing":         {rounding{failOn: 1}, false, false},
		"with a profile":       {rounding{1, []float64{0.5, 0.5}}, true, false},
		"after an equilibrium": {rounding{failOn: 2}, true, true},
	} {
		s := run(t, c.solver, Request{Starts: 5})
		if s.Failure == nil || s.Tried > 1 || (s.Best != nil) != c.best || s.Compare(t.Context()).Verified() != c.compared {
			t.Errorf("%s: got %+v", name, s)
		}
	}
}

func TestTheSolverIsReleasedAfterItsLastStartAndBeforeTheProof(t *testing.T) {
	for _, starts := range []int{0, 1, 3} {
		var soFar *Solution
		var judged []int // the starts that had been verified at each release
		run(t, rounding{}, Request{
			Starts:   starts,
			Progress: func(s *Solution, _ int) { soFar = s },
			Release:  func() { judged = append(judged, soFar.Tried) },
		})
		if want := []int{max(starts-1, 0)}; !slices.Equal(judged, want) {
			t.Errorf("with %d starts, released after %v, want %v", starts, judged, want)
		}
	}
}
