package cli

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
)

// statusFailed stands in for the status of a solver that did not live to give one.
const statusFailed solvers.Status = "failed"

// search runs a solver from one or more starts.
type search struct {
	game     *interp.Game
	solver   solvers.Solver
	tracing  tracing
	progress *display.Progress

	planned, tried int
	equilibria     []*attempt       // verified and distinct, the highest welfare first
	best           *attempt         // the first of those, or else the attempt of least gap
	failure        *plugins.Failure // what ended the search early, or nil
}

// attempt is the outcome from one start.
type attempt struct {
	solvers.Outcome
	welfare float64
	hits    int    // how many starts led here
	trace   *trace // nil unless the search is traced
}

// run tries settings.Start, then random profiles. Without an error, there is a best attempt.
func (s *search) run(ctx context.Context, settings solvers.Settings, starts int) error {
	// A trace must not hold figures that were cut short.
	evaluator, seed := analysis.NewEvaluator(context.WithoutCancel(ctx), s.game), settings.Seed
	for s.planned = starts; ; {
		next, err := s.try(ctx, evaluator, settings)
		if err != nil {
			if s.best != nil && ctx.Err() != nil {
				break
			}
			return err
		}
		s.keep(next)
		if s.tried++; s.tried == starts || s.failure != nil || ctx.Err() != nil {
			break
		}
		settings.Start, settings.Seed = profile.Random(s.game, seed, s.tried), seed+uint64(s.tried)
		if !math.IsNaN(next.Alpha) {
			settings.Alpha = &next.Alpha // proven once
		}
	}
	slices.SortStableFunc(s.equilibria, func(x, y *attempt) int { return cmp.Compare(y.welfare, x.welfare) })
	if len(s.equilibria) > 0 {
		s.best = s.equilibria[0]
	}
	return nil
}

func (s *search) try(ctx context.Context, evaluator *analysis.Evaluator, settings solvers.Settings) (next *attempt, err error) {
	next = &attempt{hits: 1}
	if s.tracing != untraced {
		next.trace = newTrace(s.game, evaluator)
	}
	settings.Report = func(iteration int, profile []float64) {
		s.show(iteration)
		if ctx.Err() == nil && s.tracing.wants(next.trace, iteration) {
			next.trace.add(iteration, profile)
		}
	}
	next.Outcome, err = solvers.Run(ctx, s.game, s.solver, settings)
	if failure, ok := errors.AsType[*plugins.Failure](err); ok && failure.Profile != nil {
		alpha, last := next.Alpha, solvers.Result{Profile: failure.Profile, Status: statusFailed, Iterations: failure.Iterations}
		s.failure, settings.Alpha = failure, &alpha
		next.Outcome, err = solvers.Verify(ctx, s.game, s.solver.Describe(), last, settings)
	}
	if err != nil {
		return nil, err
	}
	if next.trace != nil {
		next.trace.add(next.Iterations, next.Profile)
	}
	if s.planned > 1 {
		next.welfare = evaluator.Welfare(next.Profile)
	}
	return next, nil
}

func (s *search) show(iteration int) {
	if s.planned == 1 {
		s.progress.Set("Solving: iteration %s", text.Integer(iteration))
	} else {
		s.progress.Set("Solving: %s starts, %d found", display.Bar(s.tried, s.planned), len(s.equilibria))
	}
}

func (s *search) keep(next *attempt) {
	if s.best == nil || next.Gap.Upper < s.best.Gap.Upper {
		s.best = next
	}
	if !next.Verified {
		return
	}
	known := slices.IndexFunc(s.equilibria, func(e *attempt) bool { return s.alike(e.Profile, next.Profile) })
	if known < 0 {
		s.equilibria = append(s.equilibria, next)
	} else {
		s.equilibria[known].hits++
	}
}

// alike reports whether two profiles are one equilibrium. The default tolerance settles four or five digits,
// so they must agree to three, of the action's size or its interval's, whichever is the finer.
func (s *search) alike(x, y []float64) bool {
	lower, upper := s.game.Bounds()
	for i := range x {
		if math.Abs(x[i]-y[i]) > 1e-3*min(upper[i]-lower[i], max(math.Abs(x[i]), 1)) {
			return false
		}
	}
	return true
}
