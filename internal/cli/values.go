package cli

import (
	"context"
	"math"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
)

// profileValues are the figures that both eval and solve give for a profile.
type profileValues struct {
	utilities                          []float64
	welfare, potential, potentialError float64
}

// valuesAt evaluates a profile. A nil base means the centre of the box.
func valuesAt(ctx context.Context, game *interp.Game, profile, base []float64) (v profileValues, err error) {
	if v.potential, v.potentialError, err = analysis.Potential(ctx, game, profile, base); err != nil {
		return v, err
	}
	evaluator := analysis.NewEvaluator(ctx, game)
	v.utilities = make([]float64, len(profile))
	evaluator.Utilities(v.utilities, profile)
	v.welfare = evaluator.Welfare(profile)
	return v, nil
}

func (v profileValues) json() object {
	return object{{"utilities", v.utilities}, {"welfare", v.welfare}, {"potential", v.potential}, {"potential_error", v.potentialError}}
}

// rows are for a table of names and values. The potential's error shows if it reaches the printed digits.
func (v profileValues) rows() [][]string {
	potential := text.Number(v.potential)
	if v.potentialError > 1e-6*math.Abs(v.potential) && v.potentialError > 1e-12 {
		potential += " ± " + text.Upper(v.potentialError)
	}
	return [][]string{{"welfare", text.Number(v.welfare)}, {"potential", potential}}
}
