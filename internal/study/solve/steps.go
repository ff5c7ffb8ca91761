package solve

import (
	"cmp"
	"context"
	"math"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/base/text"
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
	if s.Hollow() {
		s.Equilibria = nil
	}
	s.AtLimit = profile.AtUpperLimit(s.Game, s.Best.Profile)
	s.Values.Payoffs, s.Values.Shown = s.Best.Payoffs, s.asked.Shown(s.Best.Profile)
	s.Values.Potential, s.Values.PotentialError, err = analysis.Potential(ctx, s.Game, s.Best.Profile, nil)
	return err
}

// Allowed returns the gain that the solver's target allows every player, whatever its tolerance.
func (s *Solution) Allowed() float64 {
	alpha := s.Best.Alpha
	if !text.Finite(alpha) {
		alpha = 0
	}
	switch s.Solver.Target {
	case solvers.TargetAlpha:
		return alpha
	case solvers.TargetTwiceAlpha:
		return 2 * alpha
	case solvers.TargetAlphaPlusEpsilon:
		options, _ := s.Solver.Resolve(s.Request.Options) // the solver has accepted them
		return alpha + options.Number("epsilon", alpha)
	}
	return 0
}

// Hollow reports whether an assessed answer passed only a test that any profile passes. An equilibrium also
// passed the tolerance, which says something unless that is itself the empty target.
func (s *Solution) Hollow() bool {
	return s.EmptyTarget && s.Best.Gap.Upper > 0 && (!s.Best.Equilibrium || s.Best.Target > s.Allowed())
}

// Verdict returns what is stored with an assessed answer.
func (s *Solution) Verdict() profile.Verdict {
	return profile.Verdict{Verified: s.Best.Verified, Approximate: s.Best.Approximate() || s.Hollow()}
}

// CountUnbound finds the players of whom an approximate answer's target says nothing.
func (s *Solution) CountUnbound(ctx context.Context) {
	if s.Best != nil && s.Best.Approximate() {
		s.Unbound = Unbound(s.proof(ctx), s.Allowed())
	}
}

// Unbound counts the players who can gain something, but are proven never to gain more than what is allowed.
func Unbound(proof analysis.AlphaResult, allowed float64) (players int) {
	for _, stakes := range proof.Stakes {
		if stakes > 0 && stakes <= allowed {
			players++
		}
	}
	return players
}

// proof returns the request's proof, and gets a quick one if it had none.
func (s *Solution) proof(ctx context.Context) analysis.AlphaResult {
	switch {
	case s.Request.Proof != nil:
	case s.Request.QuickProof != nil:
		s.Request.Proof = new(s.Request.QuickProof())
	default:
		s.Request.Proof = new(QuickProof(ctx, s.Game))
	}
	return *s.Request.Proof
}

// QuickProof bounds what the players can gain, well enough to tell whether a target is empty.
func QuickProof(ctx context.Context, game *interp.Game) analysis.AlphaResult {
	return analysis.Alpha(ctx, game, analysis.AlphaOptions{Effort: quickEffort})
}

// everyProfileMeets reports whether it is proven that no gap anywhere is above the target.
func (s *Solution) everyProfileMeets(ctx context.Context, target float64) bool {
	if proof := s.Request.Proof; proof != nil {
		return proof.LargestGain.Upper <= target
	}
	if !s.Game.Compiled().Model.Plain() { // no corner need be feasible, but a tolerance below 1 is less than the stakes
		return (s.Allowed() > 0 || s.Request.Tolerance >= 1) && s.proof(ctx).LargestGain.Upper <= target
	}
	// A corner of the box nearly always shows that some gap is, at a fraction of the cost of the proof.
	lower, upper := s.Game.Bounds()
	estimate := newGapEstimator(analysis.NewEvaluator(ctx, s.Game))
	if estimate(lower) > target || estimate(upper) > target {
		return false
	}
	return s.proof(ctx).LargestGain.Upper <= target
}

// Maxima are those of welfare and of the potential, with welfare that is fit to print.
type Maxima struct {
	analysis.WelfareResult
	Doubt *dsl.Diagnostic // as in profile.Payoffs
}

// Maximise is analysis.Welfare, with each welfare checked.
func Maximise(ctx context.Context, game *interp.Game, starts ...[]float64) Maxima {
	m := Maxima{WelfareResult: analysis.Welfare(ctx, game, starts...)}
	for _, maximum := range []*analysis.Maximum{&m.Optimum, &m.PotentialMaximum} {
		if maximum.Profile == nil {
			continue
		}
		if payoffs := profile.PayoffsAt(ctx, game, maximum.Profile); math.IsNaN(payoffs.Welfare) {
			maximum.Welfare, maximum.Proven = math.NaN(), false
			m.Ratio, m.Doubt = math.NaN(), cmp.Or(m.Doubt, payoffs.Doubt)
		}
	}
	return m
}

// Comparison is the maxima of a game, beside a solver's answer.
type Comparison struct {
	Maxima
	*Solution
	Answer *Attempt // nil if the solver failed to give one
}

// Compare maximises welfare and the potential, for an assessed solution. It does not need the solver any more.
func (s *Solution) Compare(ctx context.Context) Comparison {
	c := Comparison{Solution: s}
	var starts [][]float64
	if s.Best != nil && s.Best.Status != Failed {
		c.Answer = s.Best
		starts = append(starts, s.Best.Profile)
	}
	c.Maxima = Maximise(ctx, s.Game, starts...)
	return c
}

// Verified reports whether there is an equilibrium to compare, if only an approximate one.
func (c Comparison) Verified() bool { return c.Answer != nil && c.Answer.Verified && !c.Hollow() }

// EquilibriumRatio is NaN unless there is an equilibrium, and its welfare and the optimum's are positive.
func (c Comparison) EquilibriumRatio() float64 {
	if !c.Verified() || !(c.Answer.Welfare > 0 && c.Optimum.Welfare > 0) {
		return math.NaN()
	}
	return c.Optimum.Welfare / c.Answer.Welfare
}

// Survey is all that is known of a game.
type Survey struct {
	Guarantees analysis.Guarantees
	Solution   *Solution
	Welfare    Comparison
}

// Survey assesses and compares a solution whose request had a Proof, and tests the assumptions.
func (s *Solution) Survey(ctx context.Context) (Survey, error) {
	if err := s.Assess(ctx); err != nil {
		return Survey{}, err
	}
	s.CountUnbound(ctx)
	proof := *s.Request.Proof
	guarantees := parallel.Background(func() analysis.Guarantees { return analysis.Check(ctx, s.asked, proof) })
	welfare := s.Compare(ctx)
	return Survey{guarantees(), s, welfare}, nil
}
