package analysis_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

var rounds = flag.Int("rounds", 1, "try this many times the usual number of random games")

// eachSeed runs a subtest for each of a number of seeds.
func eachSeed(t *testing.T, count int, test func(t *testing.T, r *rand.Rand)) {
	t.Parallel()
	for seed := range count * *rounds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, rand.New(rand.NewPCG(uint64(seed), 12))) })
	}
}

// subject is a game under test. It judges proofs in plain floating point, by sampling and climbing.
type subject struct {
	*analysis.Evaluator
	t            *testing.T
	game         *interp.Game
	lower, upper []float64
	random       *rand.Rand
}

func compile(t *testing.T, text string) *subject {
	t.Helper()
	t.Cleanup(func() {
		if t.Failed() {
			t.Log("the game was\n" + text)
		}
	})
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	s := &subject{Evaluator: analysis.NewEvaluator(t.Context(), game), t: t, game: game, random: rand.New(rand.NewPCG(1, 2))}
	s.lower, s.upper = game.Bounds()
	return s
}

// pair is the text of a game of x and y, both in [0, 1].
func pair(first, second string) string {
	return fmt.Sprintf("player alice: x in [0, 1]\nplayer bob: y in [0, 1]\nutility[alice] = %s\nutility[bob] = %s\n", first, second)
}

func (s *subject) alpha(options analysis.AlphaOptions) analysis.AlphaResult {
	return analysis.Alpha(s.t.Context(), s.game, options)
}

func (s *subject) width(i int) float64 { return s.upper[i] - s.lower[i] }

func (s *subject) place(i int, share float64) float64 {
	return min(max(s.lower[i]+share*s.width(i), s.lower[i]), s.upper[i])
}

// sample returns a profile. Some are corners, and some have nearly everyone at one end, where sums are extreme.
func (s *subject) sample() []float64 {
	profile, kind, lean := make([]float64, s.game.Size()), s.random.IntN(4), s.random.Float64()
	for i := range profile {
		share := s.random.Float64()
		switch kind {
		case 0:
			share = math.Floor(share + lean)
		case 1:
			share = math.Floor(share + 0.01 + 0.98*math.Round(lean))
		}
		profile[i] = s.place(i, share)
	}
	return profile
}

// inside returns a profile that keeps clear of the boundary.
func (s *subject) inside() []float64 {
	profile := make([]float64, s.game.Size())
	for i := range profile {
		profile[i] = s.place(i, 0.05+0.9*s.random.Float64())
	}
	return profile
}

func with(profile []float64, i int, x float64) []float64 {
	moved := slices.Clone(profile)
	moved[i] = x
	return moved
}

// highest returns the highest finite value of f that it finds, climbing from some starts and from the best of some samples.
func (s *subject) highest(f func(profile []float64) float64, starts ...[]float64) float64 {
	value := func(profile []float64) float64 {
		if v := f(profile); !math.IsNaN(v - v) {
			return v
		}
		return math.Inf(-1)
	}
	var sampled []float64
	best := math.Inf(-1)
	for range 40 {
		if profile := s.sample(); sampled == nil || value(profile) > best {
			sampled, best = profile, value(profile)
		}
	}
	for _, at := range append(starts, sampled) {
		here := value(at)
		for range 150 {
			i := s.random.IntN(len(at))
			step := s.width(i) * s.random.NormFloat64() * math.Pow(10, 0.5-3*s.random.Float64())
			trial := with(at, i, min(max(at[i]+step, s.lower[i]), s.upper[i]))
			if there := value(trial); there > here {
				at, here = trial, there
			}
		}
		best = max(best, here)
	}
	return best
}

func (s *subject) utility(i int, profile []float64) float64 {
	utilities := make([]float64, len(profile))
	s.Utilities(utilities, profile)
	return utilities[i]
}

func (s *subject) slopes(profile []float64) []float64 {
	slopes := make([]float64, len(profile))
	s.Gradient(slopes, profile)
	return slopes
}

// cross returns row i and column i of the Jacobian.
func (s *subject) cross(i int, profile []float64) (row, column []float64) {
	n, jacobian := len(profile), s.Jacobian(profile)
	row, column, unit := make([]float64, n), make([]float64, n), with(make([]float64, n), i, 1)
	jacobian.MulTransposed(row, unit)
	jacobian.Mul(column, unit)
	return row, column
}

// mismatch returns Σⱼ |Mᵢⱼ| weight(j), and how much of that rounding could be.
func (s *subject) mismatch(i int, profile []float64, weight func(j int) float64) (sum, noise float64) {
	row, column := s.cross(i, profile)
	for j := range row {
		if j != i {
			sum, noise = sum+math.Abs(row[j]-column[j])*weight(j), noise+(1e-13+1e-11*(math.Abs(row[j])+math.Abs(column[j])))*weight(j)
		}
	}
	return sum, noise
}

// atMost requires that one number is not above another by more than rounding.
func (s *subject) atMost(what string, low, high float64) {
	s.t.Helper()
	if !(low <= high || low <= high+1e-9*math.Abs(high)+1e-11) {
		s.t.Errorf("%s: %v is above %v", what, low, high)
	}
}

// near requires a number to be within a tolerance, which is relative for numbers above 1.
func (s *subject) near(what string, got, want, tolerance float64) {
	s.t.Helper()
	if !(math.Abs(got-want) <= tolerance*max(1, math.Abs(want))) {
		s.t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func (s *subject) allNear(what string, got, want []float64, tolerance float64) {
	s.t.Helper()
	if len(got) != len(want) {
		s.t.Fatalf("%s = %v, want %v", what, got, want)
	}
	for k := range want {
		s.near(fmt.Sprintf("%s[%d]", what, k), got[k], want[k], tolerance)
	}
}

func (s *subject) inBox(what string, profile []float64) {
	s.t.Helper()
	if err := analysis.CheckProfile(s.game, profile); err != nil {
		s.t.Fatalf("%s: %v", what, err)
	}
}
