package analysis_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/alphagame/alphagame/analysis"
)

func TestThresholdIsSettled(t *testing.T) {
	s := compile(t, pair("sin(3 * x * y) * exp(-x)", "x * y^2 * (1 - y)"))
	truth := s.alpha(analysis.AlphaOptions{Tolerance: 1e-9, SharpOnly: true}).Sharp
	for _, threshold := range []float64{truth.Lower * (1 - 1e-6), truth.Upper * (1 + 1e-6)} {
		got := s.alpha(analysis.AlphaOptions{Tolerance: 0.5, Threshold: threshold, SharpOnly: true}).Sharp
		if got.Lower <= threshold && threshold < got.Upper || got.Lower > truth.Upper || got.Upper < truth.Lower {
			t.Errorf("α is from %v to %v for the threshold %v, and truly %v", got.Lower, got.Upper, threshold, truth.Upper)
		}
	}
}

func TestProgressReportsTrueBounds(t *testing.T) {
	s := compile(t, read(t, "tullock"))
	var heard [][2]float64
	result := s.alpha(analysis.AlphaOptions{SharpOnly: true, Progress: func(lower, upper float64) { heard = append(heard, [2]float64{lower, upper}) }})
	if len(heard) == 0 {
		t.Fatal("no progress was reported")
	}
	for _, ends := range heard {
		s.atMost("a reported lower end", ends[0], result.Sharp.Lower)
		s.atMost("the lower end, against a reported upper end", result.Sharp.Lower, ends[1])
	}
}

func TestCancelledProofsAreStillTrue(t *testing.T) {
	eachSeed(t, 6, func(t *testing.T, r *rand.Rand) {
		s := compile(t, pick(r, smallGame(r), largeGame(r, 14), largeGame(r, 210)))
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		if r.IntN(2) == 0 {
			cancel()
		}
		result := analysis.Alpha(ctx, s.game, analysis.AlphaOptions{Effort: 0.01, Progress: func(float64, float64) { cancel() }})
		cancel()
		s.judge(result)

		at := s.sample()
		gap, err := analysis.Gap(ctx, s.game, at)
		if err != nil {
			t.Fatal(err)
		}
		s.atMost("the gap", s.gap(at).Lower, gap.Upper)
		s.judgeMaximum("welfare", analysis.Welfare(ctx, s.game).Optimum, s.Welfare)
		if g := analysis.Check(ctx, s.game, result); s.game.Size() < 20 {
			s.judgeGuarantees(g)
		}
	})
}

func TestThreadsDoNotChangeResults(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, text := range []string{
		read(t, "logit_pricing"),
		crowd(1500, "a[i] * tanh(sum(D[i, j] * a[j] for j in P)) - a[i]^2"),
		crowd(205, "c[i] * a[i] * total^2"),
	} {
		s, first := compile(t, text), ""
		at := s.inside()
		for _, threads := range []int{1, 5} {
			runtime.GOMAXPROCS(threads)
			all := fmt.Sprint(s.alpha(analysis.AlphaOptions{Effort: 0.01}), s.gap(at), s.potential(at))
			if first != "" && all != first {
				t.Errorf("results on %d threads differ from those on one", threads)
			}
			first = all
		}
	}
}
