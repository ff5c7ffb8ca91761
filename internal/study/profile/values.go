package profile

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp"
)

// Payoffs are the utilities and the welfare of a profile. What floating point cannot compute is NaN.
type Payoffs struct {
	Utilities []float64 // by player
	Welfare   float64
	Doubt     *dsl.Diagnostic // names the term that left a utility unknown, if one did
}

// PayoffsAt returns payoffs that are fit to print. They are never cut short.
func PayoffsAt(ctx context.Context, game *interp.Game, profile []float64) (p Payoffs) {
	ctx = context.WithoutCancel(ctx)
	p.Utilities, p.Doubt = analysis.Utilities(ctx, game, profile)
	if game.Compiled().Model.Welfare == nil {
		p.Welfare = floats.Sum(p.Utilities)
	} else {
		p.Welfare = analysis.NewEvaluator(ctx, game).Welfare(profile)
	}
	return p
}

// Values are the figures that every command gives for a profile.
type Values struct {
	Payoffs
	Potential, PotentialError float64
	Shown                     []interp.Quantity
}

// AtUpperLimit lists the actions that are free to move and stand at their upper limit, or within a solver's error of it.
func AtUpperLimit(game *interp.Game, profile []float64) (actions []int) {
	const unseen = 1e-7 // a share of the limit, or of a narrow interval, that the six printed digits hide
	lower, upper := game.Limits()
	for action, x := range profile {
		width := upper[action] - lower[action]
		if width > 0 && upper[action]-x <= unseen*min(width, max(1, math.Abs(x))) {
			actions = append(actions, action)
		}
	}
	return actions
}

// Evaluation is a profile with its values, its slopes and its proven gap.
type Evaluation struct {
	Values
	Game         *interp.Game
	At, Gradient []float64
	Jacobian     [][]float64 // nil unless asked for
	analysis.Verification
}

// Evaluate evaluates a profile. The base is where the potential is 0, and nil means the centre of the box.
func Evaluate(ctx context.Context, game *interp.Game, at, base []float64, withJacobian bool) (e Evaluation, err error) {
	e = Evaluation{Game: game, At: at, Gradient: make([]float64, len(at))}
	e.Potential, e.PotentialError, err = analysis.Potential(ctx, game, at, base)
	if err != nil {
		return e, err
	}
	e.Payoffs, e.Shown = PayoffsAt(ctx, game, at), game.Shown(at)
	evaluator := analysis.NewEvaluator(ctx, game)
	evaluator.Gradient(e.Gradient, at)
	if withJacobian {
		e.Jacobian = evaluator.JacobianRows(at)
	}
	e.Verification, err = analysis.Verify(ctx, game, at, analysis.DefaultTolerance, 0)
	return e, err
}
