package equilibria

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/internal/model"
)

// dominance rules out a box on all of which some player gains by one and the same move.
type dominance struct {
	*field
	losses []*bnb.Objective // by player: of the profile, and then of the actions moved to
	gains  []*bnb.Objective // their negatives
	mover  *response.Mover
	point  *model.Point
}

// responseWork is about what one action's best response costs, in instructions.
const responseWork = 500

func newDominance(f *field) *dominance {
	m := f.model
	d := &dominance{field: f, mover: response.Of(m).NewMover(), point: m.NewPoint()}
	for player := range model.Player(m.Players()) {
		first, _ := m.Span(player)
		payoff, member := m.Payoffs().Locate(first)
		g, own := response.OwnPart(payoff)
		utility := f.Tape(g.Compile(own), payoff, member)[0]
		moved := f.Rewrite(utility, func(e autodiff.Expr) (autodiff.Expr, bool) {
			if action, isInput := f.Input(e); isInput && m.Owner(action) == player {
				return f.Variable(m.Size() + action), true
			}
			return e, false
		})
		d.losses = append(d.losses, bnb.Of(f.Graph, f.Sub(utility, moved)))
		d.gains = append(d.gains, bnb.Of(f.Graph, f.Sub(moved, utility)))
	}
	return d
}

// refutes tries each player's best response to the middle of a box.
func (d *dominance) refutes(box Box) bool {
	middle := box.Mid()
	responses, gradient := slices.Clone(middle), make([]float64, 2*len(box))
	d.point.Set(middle)
	for player, loss := range d.losses {
		d.work += responseWork*d.model.Count(model.Player(player)) + loss.Cost()
		if !(d.mover.Best(responses, d.point, middle, model.Player(player)) > 0) {
			continue
		}
		if math.IsInf(loss.Float(gradient, slices.Concat(middle, responses)), -1) && d.rough {
			continue // the move may lead to where the utility has no value
		}
		if bnb.NewSearch(loss, slices.Concat(box, bnb.Points(responses))).Upper() < 0 {
			return true
		}
	}
	return false
}
