// Package present turns each typed result into a [document.Document]: its wording and its JSON keys.
// A command's output and the report are made from the same pieces.
package present

import (
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/interp"
)

// Envelope returns the keys that the JSON of every command starts with. The game may be nil.
func Envelope(game *interp.Game, warnings []string) document.Object {
	var players, actions document.Names
	var owners []int
	if game != nil {
		players = document.Names{Count: game.PlayerCount(), Name: game.Player}
		actions = document.Names{Count: game.Size(), Name: game.Action}
		owners = game.Owners()
	}
	return document.Object{{"schema", 1}, {"players", players}, {"actions", actions}, {"owners", owners}, {"warnings", warnings}}
}

// errorJSON is null for no error.
func errorJSON(err error) any {
	if err == nil {
		return nil
	}
	return err.Error()
}
