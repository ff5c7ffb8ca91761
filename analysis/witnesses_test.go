package analysis_test

import (
	"strings"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

// limited compiles statements that are parted by semicolons.
func limited(t *testing.T, statements string) *interp.Game {
	t.Helper()
	game, err := interp.Compile(t.Context(), "test.game", []byte(strings.ReplaceAll(statements, ";", "\n")), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return game
}

func TestNoSlopeExcusesAViolation(t *testing.T) {
	for name, c := range map[string]struct {
		box, constraint string
		x, y            float64
	}{
		"a singular edge":      {"0, 2", "sqrt(x) + y <= 0.5", 1e-30, 1},
		"out of the box":       {"0, 2", "1e12 * x + y <= 1", 0, 2},
		"the same, if equal":   {"0, 2", "1 == 1e12 * x + y", 0, 2},
		"an overflow":          {"0, 2", "exp(1000 * x) <= 5", 2, 0},
		"a far box and no end": {"1e9, 1e12", "x + y <= 2e9 + 1.1", 1e9 + 1, 1e9 + 1},
	} {
		game := limited(t, "player p: x in ["+c.box+"], y in ["+c.box+"]; utility[p] = 0 * x * y; constraint c: "+c.constraint)
		if v, err := analysis.Verify(t.Context(), game, []float64{c.x, c.y}, analysis.DefaultTolerance, 0); err != nil || v.Verified || v.Broken == nil {
			t.Errorf("%s: %+v, %v", name, v, err)
		}
	}
}

func TestOneActionExcusesNoOtherUnderConstraints(t *testing.T) {
	for _, term := range []string{"-1e12 * (x - 0.5)^2", "-1e12 * abs(x - 0.5)", "1e12 * x", "1e12 * x * (y - 0.5)"} {
		game := limited(t, "player p: x in [0, 1], z in [0, 1]; player q: y in [0, 1]; utility[q] = -(y - 0.5)^2; constraint c: x <= 0.5; utility[p] = z + "+term)
		for z, want := range map[float64]bool{0.9: false, 1: true} {
			if v, err := analysis.Verify(t.Context(), game, []float64{0.5, z, 0.5}, analysis.DefaultTolerance, 0); err != nil || v.Verified != want {
				t.Errorf("%s at z = %v: %+v, %v", term, z, v, err)
			}
		}
	}
}

func TestNoWitnessLiesWhereAConstraintIsUndefined(t *testing.T) {
	game := limited(t, "player p: x in [0, 2]; player q: y in [0, 2]; utility[p] = x * y; utility[q] = -x * y; constraint c: sqrt(x - 1) + y <= 9")
	// With x from 1 to 2, the least α is 1 and the largest gain is 4.
	if a := analysis.Alpha(t.Context(), game, analysis.AlphaOptions{Effort: 0.01, Best: true}); a.Floor.Value > 1 || a.Best.Lower > 1 {
		t.Errorf("the floor is %v, and the cycle gains %v", a.Floor.Value, a.Best.Lower)
	}
}

func TestAnInfeasibleProfileRefutesNothing(t *testing.T) {
	// The utility is concave up to x = 4/3.
	for limit, refutable := range map[string]bool{"1": false, "5": true} {
		game := limited(t, "player p: x in [0, 2]; utility[p] = x^3 / 4 - x^2; constraint c: x <= "+limit)
		for _, a := range analysis.Check(t.Context(), game, analysis.Alpha(t.Context(), game, analysis.AlphaOptions{})).Assumptions {
			if a.Name == "concave" && (a.Verdict == analysis.Refuted) != refutable {
				t.Errorf("with x up to %s: %+v", limit, a)
			}
		}
	}
}
