package response_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/interp"
)

const tolerance = 1e-9

// verify judges a profile of a game of two, in which x and y share an interval.
func verify(t *testing.T, box, first, second string, profile ...float64) response.Verdict {
	t.Helper()
	text := fmt.Sprintf("player p: x in [%s]\nplayer q: y in [%s]\nutility[p] = %s\nutility[q] = %s", box, box, first, second)
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return response.Of(game.Compiled().Model).Verify(t.Context(), profile, nil, tolerance, 0)
}

func TestGapEnclosesTheClosedForm(t *testing.T) {
	for _, c := range []struct {
		box, utility string
		x, y, want   float64
	}{
		{"0, 4", "-(x - y)^2", 1, 3, 4},
		{"0, 4", "log(1 + x) - x / 2", 3, 0, math.Log(2) - 0.5 - math.Log(4) + 1.5},
		{"0, 7", "sin(x) + x / 100", 4, 0, math.Sqrt(1-1e-4) + math.Acos(-0.01)/100 - math.Sin(4) - 0.04},
		{"0, 1", "exp(-1e8 * (x - 0.3)^2)", 0.9, 0, 1},
		{"0, 1", "min(x, y) - x / 2", 1, 0.25, 0.375},
		{"0, 1", "sqrt(x) - x", 0, 0, 0.25},
		{"0, 1", "-x * log(x)", 1, 0, 1 / math.E},
	} {
		gap := verify(t, c.box, c.utility, "-(y - "+fmt.Sprint(c.y)+")^2", c.x, c.y).Gap
		if gap.Lo > c.want+1e-14 || gap.Hi < c.want-1e-14 || gap.Width() > 1e-8 {
			t.Errorf("%s: the gap is %v, want %v", c.utility, gap, c.want)
		}
	}
}

func TestGapSeesAcrossAJump(t *testing.T) {
	for _, jump := range []string{"x / sqrt(x^2 + (y + 1)^2)", "atan(x / (y + 1 + x^2)^0.5) * 4 / pi", "x * (x^2 + y + 1)^-0.5"} {
		if gap := verify(t, "-1, 3", jump+" - x / 10", "-y", -1, -1).Gap; gap.Hi < 1.899 {
			t.Errorf("%s: the gap is %v, but a move to 0.01 gains 1.899", jump, gap)
		}
	}
}

func TestNothingLoosensTheTolerance(t *testing.T) {
	for name, c := range map[string]struct {
		box, first string
		x          float64
	}{
		"no limit":            {"0, 1e9", "-(x - 2)^2", 2.001},
		"a far box":           {"1e6, 1e6 + 1", "-(x - 1e6 - 0.5)^2", 1e6 + 0.501},
		"far and no limit":    {"1e4, 1e9", "-(x - 2e4)^2", 2e4 + 0.001},
		"a constant":          {"0, 1", "3 * (1e15 - (x - 0.5)^2)", 0.501},
		"a steep step":        {"0, 1", "sigmoid(1e9 * (x - y)) - x / 2", 0.5},
		"a penalty":           {"0, 1", "x - 1e15 * max(0, x - 0.9)^2", 0.8},
		"a window":            {"0, 1", "x - 1e15 * max(0, abs(x - 0.5) - 0.01)^2", 0.5},
		"a wall that moves":   {"0, 1", "x - 1e15 * max(0, x + y - 1)", 0.2},
		"two wells":           {"0, 1", "x - 1e15 * ((x - 0.25) * (x - 0.75))^2", 0.25},
		"two sharp wells":     {"0, 1", "x - 1e12 * abs(x - 0.25) * abs(x - 0.75)", 0.25},
		"a step and a wall":   {"0, 1", "sigmoid(1e7 * (x - y)) - x / 2 - 1e15 * max(0, x - 0.9)^2", 0.5},
		"tiny stakes":         {"0, 1", "-1e-200 * (x - 0.5)^2", 0.501},
		"a singular edge":     {"0, 1", "sqrt(x) - x", 1e-300},
		"a giant in the game": {"0, 1", "-(x - 0.5)^2 + 1e15 * y", 0.501},
	} {
		y, second := 0.5, "-1e12 * (y - 0.5)^2"
		if c.x > 1e3 {
			y, second = 1e6, "-1e12 * (y - 1e6)^2"
		}
		for _, constraint := range []string{"", "\nconstraint loose: x <= 2e9"} {
			if v := verify(t, c.box, c.first, second+constraint, c.x, y); v.Verified || v.Worst != 0 || v.Gap.Hi <= v.Target {
				t.Errorf("%s%s: %+v", name, constraint, v)
			}
		}
	}
}

func TestAFarBoxKeepsItsTarget(t *testing.T) {
	target := func(from float64) float64 {
		position := func(name string) string { return fmt.Sprintf("((%s - %v) / 16384)", name, from) }
		first := fmt.Sprintf("1e-8 * (1.94 * %[1]s - 3.34 * %[1]s^2 - 0.43 * %[1]s * %[2]s)", position("x"), position("y"))
		return verify(t, fmt.Sprintf("%v, %v", from, from+16384), first, "y", from+3703, from+16384).Target
	}
	if near, far := target(0), target(0x1p28); far > 1000*near {
		t.Errorf("the target went from %v to %v", near, far)
	}
}

func TestASolversErrorPasses(t *testing.T) {
	for name, c := range map[string]struct {
		box, first, second string
		x, y               float64
	}{
		"a peak":         {"0, 1e9", "-(x - 2)^2", "-(y - x)^2", 2 + 1e-6, 2},
		"a kink":         {"0, 1", "-abs(x - 0.3)", "-y", 0.3 + 1e-11, 0},
		"indifference":   {"-1, 1", "x * y", "-x * y", 1e-12, -1e-12},
		"equal peaks":    {"-1, 1", "-(x^2 - 0.25)^2", "-y", 0.5 + 1e-9, -1},
		"a wall":         {"0, 1", "x - 1e12 * max(0, x - 0.9)^2", "-y", 0.9, 0},
		"unequal stakes": {"0, 1", "-1e12 * (x - 0.5)^2", "-1e-12 * (y - 0.9)^2", 0.5 + 1e-7, 0.9},
		"large actions":  {"0, 1e13", "-(x - 1e12 / 3)^2", "-y", math.Nextafter(1e12/3, 0), 0},
	} {
		if v := verify(t, c.box, c.first, c.second, c.x, c.y); !v.Equilibrium || v.Gap.Hi > v.Target {
			t.Errorf("%s: %+v", name, v)
		}
	}
}

func TestTargetScalesWithTheUtility(t *testing.T) {
	plain := verify(t, "0, 1", "log(1 + x) - x * y", "0 * y", 0.3, 0.5).Target
	if scaled := verify(t, "0, 1", "1024 * (log(1 + x) - x * y)", "0 * y", 0.3, 0.5).Target; scaled != 1024*plain || plain == 0 {
		t.Errorf("the target went from %v to %v", plain, scaled)
	}
}

func TestFlatUtilitiesAreNamed(t *testing.T) {
	v := verify(t, "0, 40", "x * max(0, 10 - x - y)", "-(y - 20)^2", 20, 20)
	if !v.Equilibrium || len(v.Flat) != 1 || v.Flat[0] != 0 {
		t.Errorf("%+v", v)
	}
}
