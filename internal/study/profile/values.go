package profile

import (
	"context"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

// Values are the figures that every command gives for a profile.
type Values struct {
	Utilities                          []float64 // by player
	Welfare, Potential, PotentialError float64
}

// ValuesAt evaluates a profile. The base is where the potential is 0, and nil means the centre of the box.
func ValuesAt(ctx context.Context, game *interp.Game, profile, base []float64) (v Values, err error) {
	evaluator := analysis.NewEvaluator(ctx, game)
	v.Potential, v.PotentialError, err = analysis.Potential(ctx, game, profile, base)
	if err != nil {
		return v, err
	}
	v.Utilities = make([]float64, game.PlayerCount())
	evaluator.Utilities(v.Utilities, profile)
	v.Welfare = evaluator.Welfare(profile)
	return v, nil
}

// Evaluation is a profile with its values, its slopes and its proven gap.
type Evaluation struct {
	Values
	Game         *interp.Game
	At, Gradient []float64
	Jacobian     [][]float64 // nil unless asked for
	Gap          analysis.NashGap
}

// Evaluate is ValuesAt with slopes and the gap.
func Evaluate(ctx context.Context, game *interp.Game, at, base []float64, withJacobian bool) (e Evaluation, err error) {
	e = Evaluation{Game: game, At: at, Gradient: make([]float64, len(at))}
	e.Values, err = ValuesAt(ctx, game, at, base)
	if err != nil {
		return e, err
	}
	evaluator := analysis.NewEvaluator(ctx, game)
	evaluator.Gradient(e.Gradient, at)
	if withJacobian {
		e.Jacobian = evaluator.JacobianRows(at)
	}
	e.Gap, err = analysis.Gap(ctx, game, at)
	return e, err
}
