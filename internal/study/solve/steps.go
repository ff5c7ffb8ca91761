package solve

import (
	"context"
	"math"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

// Assess evaluates the best profile, if there is one, and finds out whether its target says anything.
func (s *Solution) Assess(ctx context.Context) (err error) {
	if s.Best == nil {
		return nil
	}
	s.EmptyTarget = s.Best.Verified && s.everyProfileMeets(ctx, s.Best.Target)
	s.Values, err = profile.ValuesAt(ctx, s.Game, s.Best.Profile, nil)
	return err
}

// everyProfileMeets reports whether it is proven that no gap anywhere is above the target.
func (s *Solution) everyProfileMeets(ctx context.Context, target float64) bool {
	if proof := s.Request.Proof; proof != nil {
		return proof.LargestGain.Upper <= target
	}
	// A corner of the box nearly always shows that some gap is, at a fraction of the cost of the proof.
	lower, upper := s.Game.Bounds()
	estimate := newGapEstimator(analysis.NewEvaluator(ctx, s.Game))
	if estimate(lower) > target || estimate(upper) > target {
		return false
	}
	return analysis.Alpha(ctx, s.Game, analysis.AlphaOptions{Effort: quickEffort}).LargestGain.Upper <= target
}

// Comparison is the maxima of a game, beside a solver's answer.
type Comparison struct {
	analysis.WelfareResult
	Game   *interp.Game
	Solver solvers.Info
	Answer *Attempt // nil if the solver failed to give one
}

// Compare maximises welfare and the potential. It does not need the solver any more.
func (s *Solution) Compare(ctx context.Context) Comparison {
	c := Comparison{Game: s.Game, Solver: s.Solver}
	var starts [][]float64
	if s.Best != nil && s.Best.Status != Failed {
		c.Answer = s.Best
		starts = append(starts, s.Best.Profile)
	}
	c.WelfareResult = analysis.Welfare(ctx, s.Game, starts...)
	return c
}

// Verified reports whether there is an equilibrium to compare.
func (c Comparison) Verified() bool { return c.Answer != nil && c.Answer.Verified }

// EquilibriumRatio is NaN unless there is an equilibrium, and its welfare and the optimum's are positive.
func (c Comparison) EquilibriumRatio() float64 {
	if !c.Verified() || !(c.Answer.Welfare > 0 && c.Optimum.Welfare > 0) {
		return math.NaN()
	}
	return c.Optimum.Welfare / c.Answer.Welfare
}

// Survey is all that is known of a game.
type Survey struct {
	Proof      analysis.AlphaResult
	Guarantees analysis.Guarantees
	Solution   *Solution
	Welfare    Comparison
}

// Survey assesses and compares a solution whose request had a Proof, and tests the assumptions.
func (s *Solution) Survey(ctx context.Context) (Survey, error) {
	if err := s.Assess(ctx); err != nil {
		return Survey{}, err
	}
	proof := *s.Request.Proof
	guarantees := parallel.Background(func() analysis.Guarantees { return analysis.Check(ctx, s.Game, proof) })
	welfare := s.Compare(ctx)
	return Survey{proof, guarantees(), s, welfare}, nil
}
