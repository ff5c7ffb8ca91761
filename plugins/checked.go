package plugins

import (
	"fmt"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// checkedGame panics on a slice of the wrong length, so that the trace leads to the solver's line.
// The game itself might fill a short one in part, and say nothing.
type checkedGame struct {
	solvers.Game
	actions, players int
}

func mustHold(length int, argument string, values []float64) {
	if err := wire.CheckLength(len(values), length); err != nil {
		panic(fmt.Sprintf("the argument %s has %v", argument, err))
	}
}

func (g checkedGame) checked(profile []float64) []float64 {
	mustHold(g.actions, "profile", profile)
	return profile
}

func (g checkedGame) Utilities(dst, profile []float64) {
	mustHold(g.players, "dst", dst)
	g.Game.Utilities(dst, g.checked(profile))
}

func (g checkedGame) Gradient(dst, profile []float64) {
	mustHold(g.actions, "dst", dst)
	g.Game.Gradient(dst, g.checked(profile))
}

func (g checkedGame) PotentialGradient(dst, profile []float64) {
	mustHold(g.actions, "dst", dst)
	g.Game.PotentialGradient(dst, g.checked(profile))
}

func (g checkedGame) BestResponses(responses, gains, profile []float64) {
	mustHold(g.actions, "responses", responses)
	mustHold(g.actions, "gains", gains)
	g.Game.BestResponses(responses, gains, g.checked(profile))
}

func (g checkedGame) Jacobian(profile []float64) solvers.Jacobian {
	return g.Game.Jacobian(g.checked(profile))
}

func (g checkedGame) Potential(profile []float64) float64 {
	return g.Game.Potential(g.checked(profile))
}

func (g checkedGame) Scales(dst, profile []float64) {
	mustHold(g.players, "dst", dst)
	solvers.Scales(g.Game, dst, g.checked(profile))
}
func (g checkedGame) Scale(profile []float64) float64     { return g.Game.Scale(g.checked(profile)) }
func (g checkedGame) Walk(profile []float64) solvers.Walk { return g.Game.Walk(g.checked(profile)) }
