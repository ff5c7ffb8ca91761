package analysis_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

func (s *subject) gap(profile []float64) analysis.NashGap {
	s.t.Helper()
	gap, err := analysis.Gap(s.t.Context(), s.game, profile)
	if err != nil {
		s.t.Fatal(err)
	}
	return gap
}

// judgeGap compares the proven gap, and the best responses in floating point, with a grid.
func (s *subject) judgeGap(at []float64) {
	s.t.Helper()
	gap, responses, gains := s.gap(at), make([]float64, len(at)), make([]float64, len(at))
	s.BestResponses(responses, gains, at)
	s.inBox("the best responses", responses)
	for _, i := range s.somePlayers() {
		s.atMost("a gain on the grid, against the best response", s.gainOnGrid(i, at, 400), gains[i]*(1+1e-8))
		s.near("the gain of a best response", gains[i], s.utility(i, with(at, i, responses[i]))-s.utility(i, at), 1e-9)
		s.atMost("a gain, against the gap", gains[i], gap.Upper)
	}
	moved := with(at, gap.Player, gap.Response)
	s.inBox("the response", moved)
	s.atMost("the lower end, against its move", gap.Lower, s.utility(gap.Player, moved)-s.utility(gap.Player, at))
	s.near("the upper end, against the lower", gap.Upper, gap.Lower, 1e-7)
}

func TestGapOfRandomGames(t *testing.T) {
	eachSeed(t, 60, func(t *testing.T, r *rand.Rand) {
		s := compile(t, pick(r, smallGame(r), smallGame(r), largeGame(r, 15)))
		s.judgeGap(s.sample())
		s.judgeGap(s.inside())
	})
}

func TestGapOfAwkwardUtilities(t *testing.T) {
	for _, utility := range []string{
		"sin(40 * x) * y + x / 3", "x^3 - x * y", "(x - y)^2", "x * y", "y", "-(x - y)^4", "1e6 * (x * y - x^2)",
		"-abs(x - y)", "abs(x - y)", "min(x, y) - x / 2", "max(x - 0.7, 0) * 9 - x * y", "-sqrt((x - y)^2)", "sqrt(abs(x - 0.3)) - x * y",
		"sqrt(x) - 3 * x * y", "sqrt(x * y) - x", "sqrt(1 - x^2) + x * y", "x^0.3 * y - x", "x^1.5 - 2 * x * y",
		"max(-(x - 0.2)^2, 0.01 - (x - y)^2)", "x^4 / (x^4 + y^4 + 0.001) - x",
	} {
		t.Run(utility, func(t *testing.T) {
			s := compile(t, pair(utility, "0"))
			for _, at := range [][]float64{{0, 0}, {0, 0.5}, {0.5, 0.5}, {0.3, 0.3}, {1, 0.25}, {0.9, 1}, {1e-4, 0.7}} {
				s.judgeGap(at)
			}
		})
	}
}

func TestGapSeesANeedle(t *testing.T) {
	s := compile(t, pair("2 * exp(-((x - 0.3137) / 1e-7)^2) - x", "0"))
	gap := s.gap([]float64{0, 0})
	s.allNear("the ends and the response", []float64{gap.Lower, gap.Upper, gap.Response}, []float64{2 - 0.3137, 2 - 0.3137, 0.3137}, 1e-8)
}

func TestGapOfAnInfiniteLoss(t *testing.T) {
	s := compile(t, pair("log(x) - 2 * x", "0"))
	if gap := s.gap([]float64{0, 0}); !math.IsInf(gap.Upper, 1) || gap.Player != 0 {
		t.Errorf("gap = %+v, want no bound, because of the first player", gap)
	}
	s.near("the gap", s.gap([]float64{1, 0}).Upper, 1-math.Ln2, 1e-8)
}

func TestGapRefusesWhatIsNoProfile(t *testing.T) {
	s := compile(t, pair("x * y", "y"))
	for _, profile := range [][]float64{nil, {0}, {0, 0, 0}, {0, 1.5}, {-1e-300, 0}, {math.NaN(), 0}} {
		if _, err := analysis.Gap(t.Context(), s.game, profile); err == nil {
			t.Errorf("no error for %v", profile)
		}
	}
}

func TestVerifyLongAfterTheDeadlineClaimsNothingOfALargeGame(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), -time.Hour)
	defer cancel()
	// Only the last player can gain.
	const text = "players P = 1..5000\naction a[P] in [0, 1]\nutility[i in P] = floor(i / 5000) * a[i] - a[i]^2\n"
	for _, more := range []string{"", "constraint room: sum(a[j] for j in P) <= 9"} {
		game, err := interp.Compile(t.Context(), "late.game", []byte(text+more), interp.Options{})
		if err != nil {
			t.Fatal(err)
		}
		v, err := analysis.Verify(ctx, game, make([]float64, 5000), analysis.DefaultTolerance, 0)
		if err != nil || v.Verified || v.Gap.Upper < 0.25 || v.Gap.Lower > 0.25 {
			t.Errorf("with %q: got %+v, %v", more, v.Gap, err)
		}
	}
}
