// Package solve is the one study that solves a game and verifies the answer, for every command.
//
// [Run] searches from one or more starts. What only some callers need comes as further steps on its [Solution]:
// Assess, Compare and Survey. Nothing here prints.
package solve

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
)

// Failed stands in for the status of a solver that did not live to give one.
const Failed solvers.Status = "failed"

// DefaultSolver returns the name of the solver that runs unless another is chosen.
func DefaultSolver() string { return solvers.Builtin()[0].Describe().Name }

// Request says how to solve. The zero value makes one run from the centre.
type Request struct {
	// Settings are those of the first start. Run sets their Report.
	solvers.Settings
	// Starts counts Settings.Start and the random profiles that follow it.
	Starts  int
	Tracing Tracing
	// Proof, if the caller has one, saves proving α again. Settings.Alpha overrides its α.
	Proof *analysis.AlphaResult
	// Bracket is not nil if the game has its best potential.
	Bracket *analysis.Best
	// QuickProof, if not nil, stands in for the function of that name, so that several runs can share one.
	QuickProof func() analysis.AlphaResult
	// WantAlpha asks for a quick bound on α even if the solver needs none.
	WantAlpha bool
	// Progress, if not nil, hears of every iteration.
	Progress func(soFar *Solution, iteration int)
	// Found, if not nil, hears of the solver's first answer before it is verified, and then of the best after each start.
	// The profile does not change afterwards.
	Found func(profile []float64)
	// Release, if not nil, is called once the solver has answered for the last start, so that a plugin's memory can be
	// freed before the proof takes its own.
	Release func()
}

// overheard is a solver whose answers are passed on as they come.
type overheard struct {
	solvers.Solver
	hear func(profile []float64)
}

func (o overheard) Solve(ctx context.Context, p solvers.Problem) (solvers.Result, error) {
	result, err := o.Solver.Solve(ctx, p)
	if err == nil {
		o.hear(result.Profile)
	}
	return result, err
}

// Solution is what a solver found, and what is proven of it.
type Solution struct {
	Game    *interp.Game // with the potential that the solver used
	asked   *interp.Game // with that of Request.Proof
	Solver  solvers.Info
	Request Request

	Tried      int        // starts
	Loose      int        // those that met the target, but not the tolerance
	Equilibria []*Attempt // within the tolerance and distinct, the highest welfare first
	Best       *Attempt   // the first of those, or else the attempt of least gap, verified if any is; nil if the solver left no profile
	Failure    error      // the *plugins.Failure that ended the search early, or nil
	Alpha      float64    // proven unless AlphaGiven; NaN if none was needed or wanted
	AlphaGiven bool

	// Assess fills in the rest.
	Values      profile.Values // of Best
	EmptyTarget bool           // every profile would have been verified
	Unbound     int            // at least so many players meet the target at any profile; see CountUnbound
	AtLimit     []int          // the actions of Best that rest on their upper limit
}

// Attempt is the outcome from one start.
type Attempt struct {
	solvers.Outcome
	profile.Payoffs
	Hits  int    // how many starts led here
	Trace *Trace // nil unless one was asked for
}

// A proof that only annotates an answer has less effort. In a large game, where the last digit would cost more than
// the solve, it has a wider tolerance too.
const quickEffort, quickTolerance, manyActions = 0.1, 0.01, 200

// Run solves and verifies. A plugin that fails is a finding and no error, and its last profile is judged like any other.
// If ctx ends, the solution is the best so far. Even with an error, it says what was asked of whom.
func Run(ctx context.Context, game *interp.Game, solver solvers.Solver, request Request) (*Solution, error) {
	s := &Solution{Game: game, asked: game, Solver: solver.Describe(), Request: request, Alpha: math.NaN()}
	settings := request.Settings
	settings.Alpha = s.settle(ctx)
	alpha := func() float64 { return s.Best.Alpha }
	if request.WantAlpha && settings.Alpha == nil && s.Solver.Target == solvers.TargetTolerance {
		alpha = parallel.Background(func() float64 {
			options := analysis.AlphaOptions{SharpOnly: true, Effort: quickEffort}
			if game.Size() > manyActions {
				options.Tolerance = quickTolerance
			}
			return analysis.Alpha(ctx, game, options).Alpha
		})
	}
	if err := s.search(ctx, solver, settings); err != nil || s.Best == nil {
		return s, err
	}
	slices.SortStableFunc(s.Equilibria, func(x, y *Attempt) int { return cmp.Compare(y.Welfare, x.Welfare) })
	if len(s.Equilibria) > 0 {
		s.Best = s.Equilibria[0]
	}
	s.Alpha = alpha()
	s.AlphaGiven = request.Alpha != nil && s.Alpha == *request.Alpha // step=theorem puts a proven one in its place
	return s, nil
}

// search tries settings.Start, then random profiles.
func (s *Solution) search(ctx context.Context, solver solvers.Solver, settings solvers.Settings) error {
	evaluator := analysis.NewEvaluator(context.WithoutCancel(ctx), s.Game) // so that no figure is cut short
	for {
		next, err := s.try(ctx, solver, evaluator, settings)
		if err != nil && s.Best != nil && ctx.Err() != nil {
			return nil
		}
		if next == nil {
			return err
		}
		s.keep(next)
		s.Tried++
		if s.Request.Found != nil && s.Failure == nil {
			s.Request.Found(s.Best.Profile)
		}
		if s.Tried >= s.Request.Starts || s.Failure != nil || next.Conflict != nil || ctx.Err() != nil {
			return nil
		}
		settings.Start = profile.Random(s.Game, s.Request.Seed, s.Tried)
		settings.Seed = s.Request.Seed + uint64(s.Tried)
		if !math.IsNaN(next.Alpha) {
			settings.Alpha = &next.Alpha // proven once
		}
	}
}

// try returns no attempt with an error, or if the solver failed and left no profile.
func (s *Solution) try(ctx context.Context, solver solvers.Solver, evaluator *analysis.Evaluator, settings solvers.Settings) (*Attempt, error) {
	tracer := newTracer(ctx, s.Game, evaluator, s.Request.Tracing)
	settings.Report = func(iteration int, profile []float64) {
		if s.Request.Progress != nil {
			s.Request.Progress(s, iteration)
		}
		if ctx.Err() == nil && tracer.wants(iteration) {
			tracer.add(iteration, profile)
		}
	}
	if s.Request.Found != nil && s.Best == nil {
		solver = overheard{solver, s.Request.Found}
	}
	if s.Request.Release != nil && s.Tried+1 >= s.Request.Starts {
		solver = overheard{solver, func([]float64) { s.Request.Release() }}
	}
	outcome, err := solvers.Run(ctx, s.Game, solver, settings)
	if failure, ok := errors.AsType[*plugins.Failure](err); ok {
		s.Failure = err
		if failure.Profile == nil {
			return nil, nil
		}
		last := solvers.Result{Profile: failure.Profile, Status: Failed, Iterations: failure.Iterations}
		settings.Alpha = new(outcome.Alpha)
		outcome, err = solvers.Verify(ctx, s.Game, s.Solver, last, settings)
	}
	if err != nil {
		return nil, err
	}
	tracer.add(outcome.Iterations, outcome.Profile)
	return &Attempt{Outcome: outcome, Payoffs: profile.PayoffsAt(ctx, s.Game, outcome.Profile), Hits: 1, Trace: tracer.trace}, nil
}

func (s *Solution) keep(next *Attempt) {
	if s.Best == nil || next.Conflict != nil || next.beats(s.Best) {
		s.Best = next
	}
	if next.Approximate() {
		s.Loose++
	}
	if !next.Equilibrium {
		return
	}
	known := slices.IndexFunc(s.Equilibria, func(e *Attempt) bool { return s.alike(e.Profile, next.Profile) })
	if known < 0 {
		s.Equilibria = append(s.Equilibria, next)
	} else {
		s.Equilibria[known].Hits++
	}
}

// alike reports whether two profiles are one equilibrium.
func (s *Solution) alike(x, y []float64) bool {
	// The default tolerance settles four or five digits, so they must agree to three,
	// of the action's size or its interval's, whichever is the finer.
	const agreement = 1e-3
	lower, upper := s.Game.Bounds()
	for i := range x {
		if math.Abs(x[i]-y[i]) > agreement*min(upper[i]-lower[i], max(math.Abs(x[i]), 1)) {
			return false
		}
	}
	return true
}

// beats puts a verified attempt first, since the players' targets differ and a smaller gap may miss one.
func (a *Attempt) beats(other *Attempt) bool {
	if a.Verified != other.Verified {
		return a.Verified
	}
	if a.Broken != nil || other.Broken != nil {
		return other.Broken != nil && (a.Broken == nil || a.Violation < other.Violation)
	}
	return a.Gap.Upper < other.Gap.Upper
}

// Approximate reports whether the attempt meets a target such as 2α, but not the tolerance.
func (a *Attempt) Approximate() bool { return a.Verified && !a.Equilibrium }
