package plot

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/alphagame/alphagame/interp"
)

const (
	smooth = `
player A: x in [0, 1]
player B: y in [0, 1]
utility[A] = 0.5 * x - x^2 / 2 - 0.5 * x * y
utility[B] = 0.5 * y - y^2 / 2 + 0.25 * x * y`

	// A goes to one end or the other, and B follows steeply but without a jump.
	jumping = `
player A: x in [0, 1]
player B: y in [0, 1]
utility[A] = (x - 0.5)^2 + x * (0.3 - y)
utility[B] = -(y - 0.5 - 0.5 * tanh(2000 * (x - 0.6)))^2`

	unlimited = `
player A: x in [0, 1e9]
player B: y in [0, 3]
utility[A] = log(x) - x * (1 + y) / 2
utility[B] = log(y) - y * (3 + x) / 4`

	// Each player follows the next, and player 321 most of all.
	ring500 = `players P = 1..500
action a[i in P] in [0, 1]
utility[i in P] = -a[i]^2 + (1 + 9 * exp(-(i - 321)^2 / 40)) * a[i] * sum(a[j] for j in P if j == i + 1)`
)

func compile(t *testing.T, text string) *interp.Game {
	t.Helper()
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return game
}

func responsesOf(t *testing.T, text string, marked []float64, verified bool) Responses {
	t.Helper()
	r, err := SampleResponses(t.Context(), compile(t, text), marked, verified)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestResponsesAndPotentialMatchClosedForms(t *testing.T) {
	r := responsesOf(t, smooth, nil, false)
	for action, slope := range []float64{-0.5, 0.25} {
		for n, other := range r.Against[action] {
			if got, want := r.Best[action][n], 0.5+slope*other; !(math.Abs(got-want) < 1e-9) {
				t.Fatalf("best of action %d against %g is %g, want %g", action, other, got, want)
			}
		}
	}
	// φ is quadratic, so from the centre it is the step times the own slopes halfway.
	x, y := 0.25, 0.875
	midX, midY := (x+0.5)/2, (y+0.5)/2
	want := (x-0.5)*(0.5-midX-0.5*midY) + (y-0.5)*(0.5-midY+0.25*midX)
	if got := interpolate(r.Potential, x, y); math.Abs(got-want) > 1e-9 {
		t.Errorf("φ is %g, want %g", got, want)
	}
}

func TestJumpsAreBrokenAndSteepPartsAreNot(t *testing.T) {
	r := responsesOf(t, jumping, nil, false)
	jump := slices.IndexFunc(r.Best[0], math.IsNaN)
	if jump < 0 || math.Abs(r.Against[0][jump]-0.3) > 1e-6 {
		t.Errorf("no break at 0.3: index %d", jump)
	}
	for n := 1; n < len(r.Best[0]); n++ {
		if math.Abs(r.Best[0][n]-r.Best[0][n-1]) > 0.01 {
			t.Errorf("a jump is joined at %g", r.Against[0][n])
		}
	}
	if slices.ContainsFunc(r.Best[1], math.IsNaN) {
		t.Error("a continuous response is broken")
	}
}

func TestIndifferenceIsPartOfTheResponse(t *testing.T) {
	r := responsesOf(t, `
player A: x in [0, 1]
player B: y in [0, 1]
utility[A] = x * (0.3 - y)
utility[B] = y * (x - 2 / 3)`, nil, false)
	for action, best := range r.Best {
		if slices.ContainsFunc(best, math.IsNaN) || slices.Min(best) != 0 || slices.Max(best) != 1 {
			t.Errorf("the response of action %d does not run unbroken from 0 to 1", action)
		}
	}
}

func TestResponsesAreNotDrawnInHaste(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := SampleResponses(ctx, compile(t, smooth), nil, false); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestMismatchOfASmallGame(t *testing.T) {
	m := sampled(t, compile(t, smooth), []float64{0.1, 0.9})
	if got := slices.Concat(m.Rows...); !slices.Equal(got, []float64{0, -0.75, 0.75, 0}) {
		t.Errorf("got %v", got)
	}
}

func TestMismatchOfALargeGameKeepsThoseWhoMatter(t *testing.T) {
	game, profile := compile(t, ring500), slices.Repeat([]float64{0.5}, 500)
	m := sampled(t, game, profile, 6)
	if len(m.Labels) != mostChosen || m.Labels[0] != "7" {
		t.Fatalf("chose %v", m.Labels)
	}
	for player := 317; player <= 326; player++ {
		if !slices.Contains(m.Labels, strconv.Itoa(player)) {
			t.Errorf("%d is not among %v", player, m.Labels)
		}
	}
	pull := func(i, j int) float64 {
		from, _ := strconv.ParseFloat(m.Labels[i], 64)
		if to, _ := strconv.ParseFloat(m.Labels[j], 64); to != from+1 {
			return 0
		}
		return 1 + 9*math.Exp(-(from-321)*(from-321)/40)
	}
	for i, row := range m.Rows {
		for j, got := range row {
			if want := pull(i, j) - pull(j, i); math.Abs(got-want) > 1e-12 {
				t.Errorf("M[%s][%s] = %g, want %g", m.Labels[i], m.Labels[j], got, want)
			}
		}
	}
}

func sampled(t *testing.T, game *interp.Game, profile []float64, leading ...int) Mismatch {
	t.Helper()
	m, err := SampleMismatch(t.Context(), game, profile, leading...)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestLargeMismatchIsGivenUpLongAfterTheDeadline(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), -time.Hour)
	defer cancel()
	if _, err := SampleMismatch(ctx, compile(t, ring500), make([]float64, 500)); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}
