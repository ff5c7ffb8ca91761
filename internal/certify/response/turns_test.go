package response_test

import (
	"math"
	"testing"

	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/interp"
)

func TestTurnsAnswerAsOneByOne(t *testing.T) {
	const text = `network G = signed_complete(90, 0.1, 0.1)
players P = nodes(G)
action a[P] in [-1, 2]
let pull[i in P] = a[i] * sum(G[i, j] * a[j] for j in P)
utility[i in P] = if i == 50 then pull[i] - a[i]^4 else pull[i] + (mod(i, 4) - 2) * a[i]^2`
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	m := game.Compiled().Model
	cursor, line := m.NewCursor(m.Scattered(0)), response.Of(m).NewLine()
	turns, foreseen := response.Of(m).NewLine().NewTurns(cursor), 0
	for _, mover := range []int{0, 37, 89} {
		cursor.Move(mover, 1.5)
		turns.Moved()
		for action := range m.Size() {
			best, gain := turns.Best(action)
			if want, wanted := line.Best(cursor, action, cursor.Profile()[action]); math.Abs(best-want)+math.Abs(gain-wanted) > 1e-12 {
				t.Errorf("action %d moves to %v for %v, not to %v for %v", action, best, gain, want, wanted)
			}
			for k, gain := range turns.GainsFrom(action) {
				foreseen++
				if _, want := line.Best(cursor, action+k, cursor.Profile()[action+k]); math.Abs(gain-want) > 1e-12 {
					t.Errorf("from action %d, the gain of %d is foreseen as %v, not %v", action, action+k, gain, want)
				}
			}
		}
	}
	if foreseen == 0 {
		t.Error("no gain was foreseen")
	}
}
