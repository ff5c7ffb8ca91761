package solve

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

// Census is the equilibria of a game, and what they lose against the social optimum.
type Census struct {
	Game *interp.Game
	analysis.EquilibriaResult
	Optimum *analysis.Maximum // nil if there is no equilibrium to compare
	Doubt   *dsl.Diagnostic   // as in profile.Payoffs
	// The prices are of the worst and the best equilibrium listed. Each is at least 1, or NaN where a ratio means nothing.
	PriceOfAnarchy, PriceOfStability float64
}

// All lists the equilibria, with the default solver's help where the search leaves a region undecided.
func All(ctx context.Context, game *interp.Game, effort float64) (c Census, err error) {
	c = Census{Game: game, PriceOfAnarchy: math.NaN(), PriceOfStability: math.NaN()}
	c.EquilibriaResult, err = analysis.Equilibria(ctx, game, analysis.EquilibriaOptions{Effort: effort, Solve: func(start []float64) []float64 {
		outcome, _ := solvers.Run(ctx, game, solvers.Builtin()[0], solvers.Settings{Start: start}) // an error leaves no profile
		return outcome.Profile
	}})
	if err != nil || c.Equilibria == nil {
		return c, err
	}
	for k, e := range c.Equilibria {
		if payoffs := profile.PayoffsAt(ctx, game, e.Profile); math.IsNaN(payoffs.Welfare) {
			c.Equilibria[k].Welfare, c.Doubt = math.NaN(), payoffs.Doubt
		}
	}
	const mostStarts = 8 // the best few, since each costs a local search
	var starts [][]float64
	for _, e := range c.Equilibria[:min(len(c.Equilibria), mostStarts)] {
		starts = append(starts, e.Profile)
	}
	c.Optimum = new(Maximise(ctx, game, starts...).Optimum)
	if !slices.ContainsFunc(c.Equilibria, func(e analysis.Equilibrium) bool { return math.IsNaN(e.Welfare) }) {
		c.PriceOfAnarchy, c.PriceOfStability = c.price(ctx, c.Equilibria[len(c.Equilibria)-1]), c.price(ctx, c.Equilibria[0])
	}
	return c, nil
}

// price is a ratio of welfare where that is positive, and of social cost where it is negative even at the optimum.
func (c Census) price(ctx context.Context, e analysis.Equilibrium) float64 {
	switch best := c.Optimum.Welfare; {
	case e.Welfare > 0 && best > 0 && clearOfZero(ctx, c.Game, e.Profile):
		return max(1, best/e.Welfare)
	case best < 0 && clearOfZero(ctx, c.Game, c.Optimum.Profile):
		return max(1, e.Welfare/best)
	}
	return math.NaN()
}

// clearOfZero reports whether the welfare of a profile is more than an error in its last digits, and so fit to divide by.
func clearOfZero(ctx context.Context, game *interp.Game, at []float64) bool {
	const lastDigits = 1e-7 // a maximum is placed to about the root of the floats' precision
	evaluator, moved := analysis.NewEvaluator(context.WithoutCancel(ctx), game), make([]float64, len(at))
	lower, upper := game.Bounds()
	welfare, random := evaluator.Welfare(at), rand.New(rand.NewPCG(1, 1)) // uneven steps, since welfare may depend on differences
	for _, sign := range []float64{-1, 1} {
		for k, x := range at {
			step := sign * lastDigits * random.Float64() * min(upper[k]-lower[k], max(1, math.Abs(x)))
			moved[k] = min(max(x+step, lower[k]), upper[k])
		}
		if math.Abs(evaluator.Welfare(moved)-welfare) > math.Abs(welfare) {
			return false
		}
	}
	return true
}

// Stability judges an assessed answer. It is empty unless that is a true equilibrium.
func (s *Solution) Stability() analysis.Verdict {
	if s.Best == nil || !s.Best.Equilibrium || s.Hollow() {
		return ""
	}
	return analysis.Stability(s.Game, s.Best.Profile)
}
