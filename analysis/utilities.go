package analysis

import (
	"context"
	"math"
	"sync"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// accuracy is the share of a utility, or of its player's scale, that rounding may leave in doubt: six digits are shown.
const accuracy = 1e-7

// Utilities returns each player's utility at a profile, checked in interval arithmetic. One that floating point
// cannot compute is NaN, and the warning then names the first term at fault.
func Utilities(ctx context.Context, game *interp.Game, profile []float64) (utilities []float64, warning *dsl.Diagnostic) {
	e := NewEvaluator(ctx, game)
	utilities = make([]float64, e.model.Players())
	e.Utilities(utilities, profile)
	at := e.model.Enclose(profile, profile)
	scales := sync.OnceValue(func() []float64 {
		scales := make([]float64, e.model.Players())
		e.Scales(scales, profile)
		return scales
	})
	enclosures := at.Evaluate(e.model.Payoffs(), model.Value)
	for player, value := range utilities {
		action, _ := e.model.Span(model.Player(player))
		enclosure := enclosures[action]
		doubt := enclosure.Width()
		infinite := math.IsInf(value, 0) && enclosure.Abs().Lo > huge // as log(0) is, or past the largest float
		accurate := enclosure.Finite() && !math.IsNaN(value-value) &&
			(doubt <= max(accuracy*math.Abs(value), underflow) || doubt <= accuracy*scales()[player])
		if infinite || accurate {
			continue
		}
		origin, unbounded := at.Unbounded(e.model.Payoffs(), action)
		fault := "has no finite value in floating point"
		if !unbounded {
			origin, fault = at.Vaguest(e.model.Payoffs(), action), "loses its digits to rounding"
		}

		utilities[player] = math.NaN()
		if warning == nil {
			warning = new(game.Compiled().Term(origin, fault+" at this profile, so the utility of player "+game.Compiled().Owner(action)+" is not known",
				"rescale the actions, or write the term so that its parts stay moderate"))
		}
	}
	return utilities, warning
}

// Past these sizes a float stands for 0 or for infinity.
const (
	underflow = 1e-290
	huge      = 1e290
)
