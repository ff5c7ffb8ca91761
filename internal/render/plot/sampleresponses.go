package plot

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
)

// CheckTwoPlayers returns an error unless SampleResponses suits the game.
func CheckTwoPlayers(game *interp.Game) error {
	if game.Size() > game.PlayerCount() {
		return fmt.Errorf("best responses can be drawn for two players with one action each, and this game has %s with %s",
			text.Count(game.PlayerCount(), "player"), text.Count(game.Size(), "action"))
	}
	if game.Size() != 2 {
		return fmt.Errorf("best responses can be drawn for two players, and this game has %s", text.Integer(game.Size()))
	}
	return nil
}

// SampleResponses evaluates the best responses and φ of a game of two players, with a profile to mark, or nil.
// If ctx ends it returns that error, since responses found in haste may be wrong.
func SampleResponses(ctx context.Context, game *interp.Game, marked []float64, verified bool) (Responses, error) {
	if err := CheckTwoPlayers(game); err != nil {
		return Responses{}, err
	}
	r := Responses{Actions: [2]string(game.Actions()), Marked: marked, Verified: verified}
	r.chooseWindow(game)
	evaluator := analysis.NewEvaluator(ctx, game)
	for action := range 2 {
		r.Against[action], r.Best[action] = followResponse(ctx, &r, evaluator, action)
	}
	potential := evaluator.Potential
	// Seen from a centre so far off, φ would have no shape here. From an infeasible one, it may have no value.
	r.Rebased = marked != nil && game.Compiled().Model.Potential == nil && !evaluator.Constraints().Hold(analysis.Centre(game))
	if r.Zoomed || r.Rebased {
		base := []float64{r.at(0, 0.5), r.at(1, 0.5)}
		if r.Rebased {
			base = marked
		}
		potential = func(profile []float64) float64 {
			value, _, _ := analysis.Potential(ctx, game, profile, base) // both are in the box
			return value
		}
	}
	r.samplePotential(ctx, potential)
	if constraints := evaluator.Constraints(); constraints != nil {
		r.sampleExcess(constraints)
	}
	return r, ctx.Err()
}

// sampleExcess leaves out the equalities, which would hide everything. The curves show where they hold.
func (r *Responses) sampleExcess(constraints *analysis.Constraints) {
	const steps = 256 // finer than φ, since a corner of the feasible set should look like one
	values := make([]float64, constraints.Count())
	for i := range steps + 1 {
		column := slices.Repeat([]float64{math.Inf(-1)}, steps+1)
		for j := range column {
			constraints.Values(values, []float64{r.at(0, float64(i)/steps), r.at(1, float64(j)/steps)})
			for k, value := range values {
				if !constraints.Equality(k) {
					column[j] = max(column[j], value)
				}
			}
		}
		r.Excess = append(r.Excess, column)
	}
}

func (r *Responses) samplePotential(ctx context.Context, potential func([]float64) float64) {
	const steps = 64
	inside := func(share float64) float64 { return min(max(share, 0.1/steps), 1-0.1/steps) }
	for i := 0; i <= steps && ctx.Err() == nil; i++ {
		column := make([]float64, steps+1)
		for j := range column {
			x, y := float64(i)/steps, float64(j)/steps
			if column[j] = potential([]float64{r.at(0, x), r.at(1, y)}); !text.Finite(column[j]) { // as log is at 0
				column[j] = potential([]float64{r.at(0, inside(x)), r.at(1, inside(y))})
			}
		}
		r.Potential = append(r.Potential, column)
	}
}

// chooseWindow shows the whole box, unless an end is so far off that it must mean "no limit".
func (r *Responses) chooseWindow(game *interp.Game) {
	lower, upper := game.Bounds()
	r.Lower, r.Upper = [2]float64(lower), [2]float64(upper)
	around := r.Marked
	if around == nil && game.Unbounded() {
		around = analysis.Centre(game)
	}
	for k, a := range around {
		if reach := 2 * max(math.Abs(a), 1); upper[k]-lower[k] > 200*reach {
			r.Lower[k], r.Upper[k], r.Zoomed = max(lower[k], a-reach), min(upper[k], a+reach), true
		}
	}
}

// at returns the value of an action at a share of the way across the window.
func (r *Responses) at(action int, share float64) float64 {
	return min(r.Lower[action]+(r.Upper[action]-r.Lower[action])*share, r.Upper[action])
}
