// Package compiled carries what package interp builds to package analysis, without either exporting it.
package compiled

import (
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/model"
)

// Game is the inside of an interp.Game.
type Game struct {
	Model *model.Model
	// Obstacle says why Corollary 1 gives no bound. It is nil if no term stands in the way.
	Obstacle func() dsl.Diagnostic
	// Rough describes the terms that are not smooth, but do not stand in the way.
	Rough func() []dsl.Diagnostic
	// Doubtful says that the first of those may be smooth after all, though that could not be proven.
	Doubtful bool
	// Unbounded explains a mismatch of two actions that has no bound near a point.
	Unbounded func(first, second int, actions []int, values []float64) dsl.Diagnostic
}

// Of returns the inside of an *interp.Game. Package interp sets it.
var Of func(game any) *Game
