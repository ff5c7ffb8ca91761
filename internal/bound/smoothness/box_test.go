package smoothness_test

import (
	"testing"

	"github.com/alphagame/alphagame/internal/bound/smoothness"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

func TestAnyBoxCanBeExamined(t *testing.T) {
	game, err := interp.Compile(t.Context(), "test.game", []byte(pair("y * abs(x - 2); -y^2")), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	written := game.Compiled().Written
	for _, c := range []struct {
		from, to float64
		kinked   bool
	}{{0, 3, true}, {2, 3, false}, {0, 1, false}} {
		m, report, err := smoothness.Examine(t.Context(), written.On([]float64{c.from, 0}, []float64{c.to, 1}))
		if err != nil || (report.Obstacle != nil) != c.kinked {
			t.Fatalf("x from %v to %v: the obstacle is %v, with error %v", c.from, c.to, report.Obstacle, err)
		}
		point, utilities := m.NewPoint(), make([]float64, 2)
		point.Set([]float64{c.to, 1})
		if point.Evaluate(utilities, m.Utilities, model.Value); utilities[0] != 1 {
			t.Errorf("x from %v to %v: the utility at the upper end is %v, want 1", c.from, c.to, utilities[0])
		}
	}
}
