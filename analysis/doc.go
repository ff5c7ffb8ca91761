// Package analysis proves things about a game: a bound on α, the Nash gap of a profile, which assumptions
// hold, and how welfare compares with its optimum. It also evaluates games for solvers.
//
// Every α and every gap is an enclosure. Its lower end is reached at a point that the result shows, and its
// upper end is proven in outward-rounded interval arithmetic. Budgets count work and not time, so results
// are the same from run to run and on any number of threads. When a context ends, a function returns the
// enclosure that it has so far, which is wider but still true.
package analysis

import (
	"fmt"
	"math"

	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

func modelOf(game *interp.Game) *model.Model { return game.Compiled().Model }

// CheckProfile returns an error that says why a profile is not a point of the game's box, or nil.
func CheckProfile(game *interp.Game, profile []float64) error {
	if len(profile) != game.Size() {
		return fmt.Errorf("the profile has %d values, but the game has %d actions", len(profile), game.Size())
	}
	lower, upper := game.Bounds()
	for action, x := range profile {
		switch declared := modelOf(game).Declared; {
		case math.IsNaN(x-x) || x < declared[0][action] || x > declared[1][action]:
			return fmt.Errorf("%s = %v is outside its interval [%v, %v]", game.Action(action), x, declared[0][action], declared[1][action])
		case x < lower[action] || x > upper[action]:
			return fmt.Errorf("%s = %v is outside [%.6g, %.6g], which the constraints confine it to", game.Action(action), x, lower[action], upper[action])
		}
	}
	return nil
}

// Centre returns the middle of the game's box.
func Centre(game *interp.Game) []float64 { return modelOf(game).Centre() }
