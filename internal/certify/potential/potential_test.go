package potential_test

import (
	"math"
	"testing"

	"github.com/alphagame/alphagame/internal/certify/potential"
	"github.com/alphagame/alphagame/interp"
)

func TestASingularEndHidesNoSpike(t *testing.T) {
	const text = `player p: x in [0, 1e9]
player q: y in [0, 1e9]
let shared = y * tanh(x) + x^0.05 * sqrt(1 + y)
utility[p] = shared
utility[q] = shared`
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	value, uncertainty := potential.New(t.Context(), game.Compiled().Model, []float64{5e8, 5e8}).Value([]float64{0, 1e9}, true)
	want := -5e8 - math.Pow(5e8, 0.05)*math.Sqrt(1+5e8)
	if !(math.Abs(value-want) <= uncertainty+1e-6) || uncertainty > 1e-3*math.Abs(want) {
		t.Errorf("φ is %v ± %v, want %v", value, uncertainty, want)
	}
}
