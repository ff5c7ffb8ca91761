package response_test

import (
	"math"
	"testing"

	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

func TestRunsAnswerAsOneByOne(t *testing.T) {
	const text = `network G = erdos_renyi(3000, 0.003)
players P = nodes(G)
action a[i in P] in [-1, if mod(i, 7) == 0 then -1 else 2]
let pull[i in P] = a[i] * tanh(sum(G[i, j] * a[j] for j in P))
utility[i in P] = if mod(i, 50) == 0 then pull[i] - a[i]^4 else pull[i] + (mod(i, 4) - 2) * a[i]^2`
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	m := game.Compiled().Model
	point, line := m.NewPoint(), response.Of(m).NewLine()
	responses, gains := make([]float64, m.Size()), make([]float64, m.Size())
	for _, profile := range [][]float64{m.Scattered(0), m.Upper, m.Centre()} {
		point.Set(profile)
		response.Of(m).EachPlayer(func(mover *response.Mover, player model.Player) {
			gains[player] = mover.BestInRun(responses, point, profile, player)
		})
		for action, x := range profile {
			if best, gain := line.Best(point, action, x); !(math.Abs(responses[action]-best)+math.Abs(gains[action]-gain) <= 1e-12) {
				t.Fatalf("action %d moves to %v for %v, not to %v for %v", action, responses[action], gains[action], best, gain)
			}
		}
	}
}
