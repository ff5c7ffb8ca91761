package solvers_test

import (
	"context"
	"math"
	"testing"

	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

// boaster returns its start, and says that it has converged.
type boaster solvers.Target

func (b boaster) Describe() solvers.Info {
	return solvers.Info{Name: "boaster", Target: solvers.Target(b), Options: []solvers.Option{{Name: "epsilon"}}}
}

func (boaster) Solve(_ context.Context, p solvers.Problem) (solvers.Result, error) {
	return solvers.Result{Profile: p.Start, Status: solvers.Converged}, nil
}

func twoPlayers(t *testing.T, first, second string) *interp.Game {
	t.Helper()
	text := "player a: x in [0, 1]\nplayer b: y in [0, 1]\nutility[a] = " + first + "\nutility[b] = " + second
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return game
}

func TestOnlyTheGapVerifies(t *testing.T) {
	for _, c := range []struct {
		name, first, second string
		at                  []float64
		verified            bool
	}{
		{"an equilibrium", "-(x - 0.25)^2", "-(y - x)^2", []float64{0.25, 0.25}, true},
		{"near one", "-(x - 0.25)^2", "-(y - x)^2", []float64{0.251, 0.25}, false},
		{"a stationary minimum", "(x - 0.5)^2", "-(y - x)^2", []float64{0.5, 0.5}, false},
		{"on both kinks", "min(x, y) - x / 2", "min(x, y) - y / 2", []float64{0.5, 0.5}, true},
		{"beside the edge of a root", "sqrt(x) - 3 * x * y", "-(y - 0.5)^2", []float64{1e-30, 0.5}, false},
		{"beside a contest's 0/0", "x / (x + y) - x", "y / (x + y) - y", []float64{1e-9, 1e-9}, false},
		{"where a utility is infinite", "log(x) - 2 * x", "-y^2", []float64{0, 0}, false},
	} {
		outcome, err := solvers.Run(t.Context(), twoPlayers(t, c.first, c.second), boaster(solvers.TargetTolerance), solvers.Settings{Start: c.at})
		if err != nil || outcome.Verified != c.verified {
			t.Errorf("%s: verified is %v, with gap %v, target %v and error %v", c.name, outcome.Verified, outcome.Gap, outcome.Target, err)
		}
	}
}

func TestTargetsFollowAlpha(t *testing.T) {
	game := twoPlayers(t, "x * y - x^2", "-y^2") // the mismatch is 1, so α is 1/4
	for _, c := range []struct {
		target   solvers.Target
		settings solvers.Settings
		want     float64
	}{
		{solvers.TargetAlpha, solvers.Settings{}, 0.25},
		{solvers.TargetTwiceAlpha, solvers.Settings{}, 0.5},
		{solvers.TargetAlphaPlusEpsilon, solvers.Settings{}, 0.5},
		{solvers.TargetAlphaPlusEpsilon, solvers.Settings{Options: map[string]string{"epsilon": "0.125"}}, 0.375},
		{solvers.TargetTwiceAlpha, solvers.Settings{Alpha: new(2.0)}, 4},
		{solvers.TargetTwiceAlpha, solvers.Settings{Alpha: new(math.Inf(1)), Tolerance: 0.125}, 0.25 / 8},
	} {
		outcome, err := solvers.Run(t.Context(), game, boaster(c.target), c.settings)
		if err != nil || outcome.Target != c.want {
			t.Errorf("%+v: the target is %v, with error %v", c, outcome.Target, err)
		}
	}
}

func TestRunRefusesBadSettings(t *testing.T) {
	game := twoPlayers(t, "-x^2", "-y^2")
	for _, settings := range []solvers.Settings{
		{Start: []float64{0}}, {Start: []float64{0, 2}}, {Tolerance: -1}, {Alpha: new(-1.0)}, {Options: map[string]string{"speed": "1"}},
	} {
		if _, err := solvers.Run(t.Context(), game, boaster(solvers.TargetAlpha), settings); err == nil {
			t.Errorf("%+v was accepted", settings)
		}
	}
}
