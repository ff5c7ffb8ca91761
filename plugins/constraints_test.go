package plugins

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// The variational equilibrium has 4 - x = λ = (5 - y) / 2 and x + 2 y = 4, so λ is 2, x is 2 and y is 1.
const sharedRoom = `
	player ann: x in [0, 5]
	player bo: y in [0, 5]
	constraint room: x + 2 * y <= 4
	utility[ann] = 4 * x - x^2 / 2
	utility[bo] = 5 * y - y^2 / 2`

func TestMultipliersComeBack(t *testing.T) {
	t.Parallel()
	got, err := solvers.Run(t.Context(), compile(t, sharedRoom, nil), start(t, Plugin{Name: "auto"}, Config{}), solvers.Settings{})
	if err != nil || !floats.EqualApprox(got.Profile, []float64{2, 1}, 1e-8) || !floats.EqualApprox(got.Multipliers, []float64{2}, 1e-8) {
		t.Errorf("got %+v, %v, want 2 and 1 with the multiplier 2", got, err)
	}
}

func TestConstraintsByQuestions(t *testing.T) {
	t.Parallel()
	game := compile(t, sharedRoom, nil)
	evaluator := analysis.NewEvaluator(t.Context(), game)
	p := problemOf(t, game, evaluator)
	p.Constraints = evaluator.Constraints()
	host := oracle{game: p.Game, constraints: p.Constraints, profile: p.Start}
	remote, err := decodeProblem(encodeProblem(p), func(question *wire.Question) *wire.Answer {
		answer, err := host.answer(question)
		if err != nil {
			t.Fatal(err)
		}
		return answer
	})
	if err != nil {
		t.Fatal(err)
	}
	c, at, got := remote.Constraints, []float64{3, 1}, make([]float64, 6)
	if c.Count() != 1 || c.Equality(0) || c.On(0) != -1 {
		t.Errorf("got %+v, want one shared inequality", c)
	}
	c.Values(got[:1], at)
	c.Jacobian(at).Mul(got[1:2], []float64{1, 10})
	c.Jacobian(at).MulTransposed(got[2:4], []float64{3})
	c.Project(got[4:], at, 0)
	if want := []float64{1, 21, 3, 6, 2, 0}; !floats.EqualApprox(got, want, 1e-8) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := host.answer(&wire.Question{Kind: wire.Question_KIND_PROJECTION, Player: 2}); err == nil {
		t.Error("a player who does not exist was projected")
	}
}
