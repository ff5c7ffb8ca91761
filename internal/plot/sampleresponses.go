package plot

import (
	"context"
	"fmt"
	"math"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/display"
	"github.com/alphagame/alphagame/interp"
)

// CheckTwoPlayers returns an error unless SampleResponses suits the game.
func CheckTwoPlayers(game *interp.Game) error {
	if game.Size() != 2 {
		return fmt.Errorf("best responses can be drawn for two players, and this game has %s", display.Integer(game.Size()))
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
	r.chooseWindow(game.Bounds())
	evaluator := analysis.NewEvaluator(ctx, game)
	for action := range 2 {
		r.sampleBest(action, func(other float64) float64 {
			profile := analysis.Centre(game)
			profile[1-action] = other
			best, _ := evaluator.Walk(profile).BestResponse(action)
			return best
		})
	}
	potential := evaluator.Potential
	if r.Zoomed { // seen from a centre so far off, φ would have no shape here
		base := []float64{r.at(0, 0.5), r.at(1, 0.5)}
		potential = func(profile []float64) float64 {
			value, _, _ := analysis.Potential(ctx, game, profile, base) // both are in the box
			return value
		}
	}
	r.samplePotential(ctx, potential)
	return r, ctx.Err()
}

func (r *Responses) samplePotential(ctx context.Context, potential func([]float64) float64) {
	const steps = 64
	inside := func(share float64) float64 { return min(max(share, 0.1/steps), 1-0.1/steps) }
	for i := 0; i <= steps && ctx.Err() == nil; i++ {
		column := make([]float64, steps+1)
		for j := range column {
			x, y := float64(i)/steps, float64(j)/steps
			if column[j] = potential([]float64{r.at(0, x), r.at(1, y)}); !display.Finite(column[j]) { // as log is at 0
				column[j] = potential([]float64{r.at(0, inside(x)), r.at(1, inside(y))})
			}
		}
		r.Potential = append(r.Potential, column)
	}
}

// chooseWindow shows the whole box, unless an end is so far off that it must mean "no limit".
func (r *Responses) chooseWindow(lower, upper []float64) {
	r.Lower, r.Upper = [2]float64(lower), [2]float64(upper)
	for k, a := range r.Marked {
		if reach := 2 * max(math.Abs(a), 1); upper[k]-lower[k] > 200*reach {
			r.Lower[k], r.Upper[k], r.Zoomed = max(lower[k], a-reach), min(upper[k], a+reach), true
		}
	}
}

// at returns the value of an action at a share of the way across the window.
func (r *Responses) at(action int, share float64) float64 {
	return min(r.Lower[action]+(r.Upper[action]-r.Lower[action])*share, r.Upper[action])
}

// sampleBest follows a response across the window. Where it moves fast, the step is halved until it either moves
// little, and is only steep, or the step is as good as nothing, and it is a jump.
func (r *Responses) sampleBest(action int, best func(other float64) float64) {
	const steps, halvings = 200, 24
	spare := 20 * steps // an indifferent player's response may be noise
	visible := (r.Upper[action] - r.Lower[action]) / 150
	add := func(other, response float64) {
		if response < r.Lower[action] || response > r.Upper[action] {
			response = math.NaN()
		}
		r.Against[action], r.Best[action] = append(r.Against[action], other), append(r.Best[action], response)
	}
	var bridge func(from, fromBest, to, toBest float64, depth int)
	bridge = func(from, fromBest, to, toBest float64, depth int) {
		switch {
		case math.Abs(toBest-fromBest) <= visible, min(fromBest, toBest) > r.Upper[action], max(fromBest, toBest) < r.Lower[action]:
		case depth == halvings || spare == 0:
			add(from, math.NaN())
		default:
			spare--
			middle := from/2 + to/2
			middleBest := best(middle)
			bridge(from, fromBest, middle, middleBest, depth+1)
			add(middle, middleBest)
			bridge(middle, middleBest, to, toBest, depth+1)
		}
	}
	var last, lastBest float64
	for n := range steps + 1 {
		other := r.at(1-action, float64(n)/steps)
		response := best(other)
		if n > 0 {
			bridge(last, lastBest, other, response, 0)
		}
		add(other, response)
		last, lastBest = other, response
	}
	dropTies(r.Best[action])
}

// dropTies removes each point between two jumps. It is one arbitrary choice of a player who is indifferent there.
func dropTies(best []float64) {
	for n := 1; n < len(best)-1; n++ {
		if math.IsNaN(best[n-1]) && math.IsNaN(best[n+1]) {
			best[n] = math.NaN()
		}
	}
}
