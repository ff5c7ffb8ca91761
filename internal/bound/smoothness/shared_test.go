package smoothness_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

func TestATermOfTheTotalIsSharedByAnyNumber(t *testing.T) {
	for short, want := range map[string]string{
		"log(Q) - a[i]": tolerated, "3 * min(Q / n, 0.5) - a[i] * z[i]": tolerated,
		"share[i] * log(Q)": obstacle, "log(Q + a[i])": obstacle, "a[i] * min(Q, 2)": obstacle, "if i == 2 then a[i] else log(Q)": obstacle,
	} {
		if got, message := verdict(t, group(2000, short)); got != want {
			t.Errorf("%s is %s, want %s\n%s", short, got, want, message)
		}
	}
}

// What a move gains must be what the coupled, solitary and shared parts gain together.
func TestThePartsAccountForEveryMove(t *testing.T) {
	for _, text := range []string{
		pair("2 * (min(x, y) - x * y) + abs(y - 0.5); 2 * min(x, y) + y * (x - log(y))"),
		pair("x * abs(x - y) + max(x, 2); (abs(y - x) + y) * x"),
		group(5, "min(Q, 2.5) - a[i] * z[i] + sqrt(a[i])"),
		group(5, "2 * min(a[j] for j in P) - a[i]^share[i]; 0, if i == 3 then 0 else 1"),
		group(5, "-sum(G[i, j] * abs(a[i] - a[j]) for j in P) + a[i] * abs(Q + 1)"),
	} {
		game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{})
		if err != nil || game.Compiled().Smoothness.Obstacle != nil {
			t.Fatalf("%v, or an obstacle, in\n%s", err, text)
		}
		m, r := game.Compiled().Model, rand.New(rand.NewPCG(1, 2))
		profile := m.Centre()
		for range 40 {
			i := r.IntN(m.Size())
			moved := slices.Clone(profile)
			moved[i] = m.Lower[i] + r.Float64()*(m.Upper[i]-m.Lower[i])
			if change := remainder(m, moved, i) - remainder(m, profile, i); !(math.Abs(change) < 1e-12) {
				t.Fatalf("from %v to %v the parts miss %v of\n%s", profile, moved, change, text)
			}
			profile = moved
		}
	}
}

// remainder is a utility less its parts.
func remainder(m *model.Model, profile []float64, action int) float64 {
	point := m.NewPoint()
	point.Set(profile)
	of := func(formulas *model.Formulas) float64 {
		values := make([]float64, m.Size())
		point.Evaluate(values, formulas, model.Value)
		return values[action]
	}
	rest := of(m.Utilities) - of(m.Coupled) - of(m.Solitary)
	if m.Shared != nil {
		shared := m.Shared.Floats()
		shared.Run(profile)
		rest -= shared.Output(0)
	}
	return rest
}
