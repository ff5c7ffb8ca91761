package analysis

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/interp"
)

// NashGap encloses the most that any one player can gain by changing its action.
type NashGap struct {
	// Upper is +Inf if a utility is not finite at the profile, or has no bound.
	Lower, Upper float64
	// Player gains at least Lower by moving to Response. If Lower is 0, it is the player of the highest bound.
	Player   int
	Response float64
	// Scale is [Evaluator.Scale] at the profile.
	Scale float64
}

// negligible is the gain, relative to the scale, below which a bound is not narrowed.
const negligible = 1e-16

// Gap proves the Nash gap of a profile. The only error is that of [CheckProfile].
func Gap(ctx context.Context, game *interp.Game, profile []float64) (NashGap, error) {
	if err := CheckProfile(game, profile); err != nil {
		return NashGap{}, err
	}
	e := NewEvaluator(ctx, game)
	gap, at := NashGap{Scale: e.Scale(profile)}, e.model.Enclose(profile, profile)
	lowers, uppers := make([]float64, len(profile)), make([]float64, len(profile))
	pass := func(enough float64, wanted func(action int) bool) {
		parallel.Each(len(profile), func() func(int) {
			line := e.responses.NewLine()
			return func(action int) {
				if wanted(action) {
					gain, _ := line.Gain(at, action, enough)
					lowers[action], uppers[action] = gain.Lo, gain.Hi
				}
			}
		})
	}
	// One step bounds everyone. The likeliest player then sets the bar that the others need only get under.
	pass(math.Inf(1), func(int) bool { return true })
	enough := negligible * gap.Scale
	for _, likeliest := range []int{floats.MaxIdx(lowers), floats.MaxIdx(uppers)} {
		gain, _ := e.line.Gain(at, likeliest, enough)
		lowers[likeliest], uppers[likeliest] = gain.Lo, gain.Hi
	}
	bar := max(enough, floats.Max(lowers)*(1+response.Precision))
	pass(bar, func(action int) bool { return uppers[action] > bar && ctx.Err() == nil })

	gap.Player, gap.Upper = floats.MaxIdx(lowers), floats.Max(uppers)
	if lowers[gap.Player] == 0 || math.IsInf(gap.Upper, 1) {
		gap.Player = floats.MaxIdx(uppers)
	}
	gain, best := e.line.Gain(at, gap.Player, enough)
	gap.Lower, gap.Response = gain.Lo, best
	return gap, nil
}
