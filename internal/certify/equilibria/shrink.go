package equilibria

import (
	"context"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/internal/model"
)

const (
	shrinkWork = 300_000_000 // in instructions
	roundCost  = 40          // evaluations of each slope in a round
	shrinking  = 0.98        // the share of its width that some action must get under, for another round
	// smallEnough is the share of its interval at which an action is left alone, so that a proof on the box has room.
	smallEnough = 1e-7
)

// Shrink returns a box that holds every equilibrium of a game of any size. It cuts each interval down to the best
// responses to the others, again and again, and a round costs only the arcs.
func Shrink(ctx context.Context, m *model.Model, mostRounds int) (lower, upper []float64) {
	lower, upper = slices.Clone(m.Lower), slices.Clone(m.Upper)
	programs, next := response.Of(m), make([]interval.Interval, m.Size())
	rounds := min(mostRounds, shrinkWork/roundCost/(m.Utilities.Work()+1))
	for shrunk := true; shrunk && rounds > 0 && ctx.Err() == nil; rounds-- {
		over := m.Enclose(lower, upper)
		programs.EachPlayer(func(mover *response.Mover, player model.Player) {
			for action := range m.ActionsOf(player) {
				next[action] = mover.Responses(over, action)
			}
		})
		shrunk = false
		for action, span := range next {
			width := upper[action] - lower[action]
			shrunk = shrunk || span.Width() < shrinking*width && width > smallEnough*m.Width(action).Hi
			lower[action], upper[action] = span.Lo, span.Hi
		}
	}
	return lower, upper
}
