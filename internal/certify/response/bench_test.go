package response_test

import (
	"testing"

	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/interp"
)

// Each pass asks every player of the paper's experiment for its best response, after one move.
func BenchmarkTurns(b *testing.B) {
	game, err := interp.Load(b.Context(), "../../bench/games/signed_complete.game", interp.Options{Seed: 1})
	if err != nil {
		b.Fatal(err)
	}
	m := game.Compiled().Model
	cursor, line := m.NewCursor(m.Scattered(0)), response.Of(m).NewLine()
	turns := line.NewTurns(cursor)
	for name, ask := range map[string]func(action int){
		"in windows": func(action int) { turns.Best(action) },
		"one by one": func(action int) { line.Best(cursor, action, cursor.Profile()[action]) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				cursor.Move(0, 0)
				turns.Moved()
				for action := range m.Size() {
					ask(action)
				}
			}
		})
	}
}
