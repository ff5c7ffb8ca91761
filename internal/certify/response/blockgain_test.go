package response_test

import (
	"testing"

	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/interp"
)

// verifyJointly judges a profile of a player with some actions, and of one who plays y = 0.5 as it should.
func verifyJointly(t *testing.T, actions, utility string, profile ...float64) response.Verdict {
	t.Helper()
	text := "player p: " + actions + "\nplayer q: y in [0, 1]\nutility[q] = -(y - 0.5)^2\nutility[p] = " + utility
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return response.Of(game.Compiled().Model).Verify(t.Context(), append(profile, 0.5), nil, tolerance, 0)
}

func TestOneActionDoesNotExcuseAnother(t *testing.T) {
	const actions, utility = "x in [0, 1], z in [0, 1]", "1e10 * x * (y - 0.5) - (z - 0.3)^2"
	if v := verifyJointly(t, actions, utility, 0.5, 0.9); v.Verified {
		t.Errorf("z gains 0.36, but %+v", v)
	}
	if v := verifyJointly(t, actions, utility, 0.5, 0.3); !v.Equilibrium {
		t.Errorf("nothing gains, but %+v", v)
	}
}

func TestJointMaximaAreVerified(t *testing.T) {
	for name, c := range map[string]struct {
		actions, utility string
		profile          []float64
	}{
		"only the total matters": {
			"a in [0, 3], b in [0, 3], c in [0, 3], d in [0, 3]",
			"0.7 * (a + b + c + d) * (8.5 - y - a - b - c - d)", []float64{0.5, 1.5, 1, 1},
		},
		"a corner where the utility is not concave": {
			"a in [-1e6, -1e6 + 2], b in [0, 1]",
			"0.17 * (a + 1e6) - (a + 1e6)^2 / 8 - 1.54 * b - b^2 / 2 - 0.31 * sin(3 * ((a + 1e6) / 2 - b))", []float64{-1e6, 0},
		},
	} {
		if v := verifyJointly(t, c.actions, c.utility, c.profile...); !v.Equilibrium {
			t.Errorf("%s: %+v", name, v)
		}
	}
}
