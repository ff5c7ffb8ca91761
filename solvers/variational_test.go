package solvers_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

// reference is what is known of a game in testdata/constrained, from the JSON file beside it.
type reference struct {
	Infeasible, Unique bool
	Equilibria         []map[string]float64
	Multipliers        map[string]float64 // those that are unique
	// Stationary lists points that meet the first-order conditions, and are no equilibria.
	Stationary []struct {
		Profile map[string]float64
		Gap     float64
	}
}

func eachReference(t *testing.T, test func(*testing.T, *interp.Game, reference)) {
	paths, _ := filepath.Glob("testdata/constrained/*.game")
	if len(paths) == 0 {
		t.Fatal("there are no games")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			game, err := interp.Load(t.Context(), path, interp.Options{})
			if err != nil {
				t.Fatal(err)
			}
			data, err := os.ReadFile(strings.TrimSuffix(path, "game") + "json")
			if err != nil {
				t.Fatal(err)
			}
			var want reference
			if err := json.Unmarshal(data, &want); err != nil {
				t.Fatal(err)
			}
			test(t, game, want)
		})
	}
}

func matchByName(t *testing.T, names []string, got []float64, want map[string]float64, tolerance float64) {
	t.Helper()
	for name, value := range want {
		if x := got[slices.Index(names, name)]; !(math.Abs(x-value) <= tolerance*max(1, math.Abs(value))) {
			t.Errorf("%s is %v, want %v", name, x, value)
		}
	}
}

func TestVariationalEquilibria(t *testing.T) {
	eachReference(t, func(t *testing.T, game *interp.Game, want reference) {
		got, err := solvers.Run(t.Context(), game, solvers.Builtin()[0], solvers.Settings{})
		switch {
		case err != nil:
			t.Fatal(err)
		case want.Infeasible: // and any fewer of its constraints can be met
			if got.Status != solvers.Infeasible || got.Verified || len(got.Conflict) != game.ConstraintCount() {
				t.Errorf("the status is %s, verified is %v, and the conflict is %v", got.Status, got.Verified, got.Conflict)
			}
		case !got.Equilibrium:
			t.Errorf("the gap is %v, and the violation %v", got.Gap.Upper, got.Violation)
		case want.Unique:
			matchByName(t, game.Actions(), got.Profile, want.Equilibria[0], 1e-6)
			matchByName(t, game.Constraints(), got.Multipliers, want.Multipliers, 1e-5)
		}
	})
}

func TestGapsOfReferencePoints(t *testing.T) {
	eachReference(t, func(t *testing.T, game *interp.Game, want reference) {
		verify := func(values map[string]float64) analysis.Verification {
			var profile []float64
			for _, name := range game.Actions() {
				profile = append(profile, values[name])
			}
			v, err := analysis.Verify(t.Context(), game, profile, analysis.DefaultTolerance, 0)
			if err != nil {
				t.Fatal(err)
			}
			return v
		}
		for _, point := range want.Equilibria {
			if v := verify(point); v.Broken != nil || v.Gap.Upper > 1e-6 {
				t.Errorf("the equilibrium %v has a gap of %v, and breaks %v", point, v.Gap.Upper, v.Broken)
			}
		}
		for _, point := range want.Stationary {
			const rounding = 1e-4 // the gaps have six digits
			if v := verify(point.Profile); v.Verified || v.Gap.Upper < point.Gap-rounding || math.Abs(v.Gap.Lower-point.Gap) > rounding {
				t.Errorf("at %v the gap is %v to %v, want %v", point.Profile, v.Gap.Lower, v.Gap.Upper, point.Gap)
			}
		}
	})
}

func TestAQueueWhosePoleIsItsLimit(t *testing.T) {
	game, err := interp.Compile(t.Context(), "queue.game", []byte(`players P = 1..2
		action x[P] in [0, 2]
		let load = sum(x[j] for j in P)
		utility[i in P] = 4 * x[i] - x[i] / (1 - load)
		constraint stable: load <= 1`), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	o, err := solvers.Run(t.Context(), game, solvers.Builtin()[0], solvers.Settings{})
	// With s = 1 − load, the slope 4 − 1/s − x/s² is 0 where 8s² − s − 1 = 0.
	if want := (1 - (1+math.Sqrt(33))/16) / 2; err != nil || math.Abs(o.Profile[0]-want) > 1e-9 {
		t.Errorf("got %+v and %v, want %v", o, err, want)
	}
}
