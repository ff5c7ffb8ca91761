// Package profile reads the profiles that users give, saves those that solvers find, and draws random ones.
package profile

import (
	"crypto/sha256"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/table/input"
	"github.com/alphagame/alphagame/interp"
)

// Choose returns the profile that a flag such as --start names: "center", "random", numbers separated by
// commas, or a file, which the encoding is for if it is not UTF-8.
// It is a point of the game's box, and depends on nothing but the arguments and that file.
func Choose(game *interp.Game, choice, encoding string, seed uint64) ([]float64, error) {
	return ChooseFrom(func(path string) (io.ReadSeekCloser, error) { return os.Open(path) }, game, choice, encoding, seed)
}

// ChooseFrom is [Choose] with another way to open the file.
func ChooseFrom(open input.Opener, game *interp.Game, choice, encoding string, seed uint64) ([]float64, error) {
	switch choice {
	case "center", "centre":
		return analysis.Centre(game), nil
	case "random":
		return Random(game, seed, 0), nil
	}
	values, err := given(open, game, choice, encoding)
	if err != nil {
		return nil, err
	}
	return values, analysis.CheckProfile(game, values)
}

// Random returns a uniform point of the box, the given draw of those that the seed decides.
// On an unbounded interval the size is random too. Its stream is apart from those of the game's own random values.
func Random(game *interp.Game, seed uint64, draw int) []float64 {
	rng := rand.New(rand.NewChaCha8(sha256.Sum256(fmt.Appendf(nil, "random start %d of seed %d", draw, seed))))
	values := make([]float64, game.Size())
	for i := range values {
		span, share := game.Compiled().Model.Interval(i), rng.Float64()
		if !span.Finite() {
			span = farWindow(span, rng)
		}
		values[i] = span.Clamp(float64((1-share)*span.Lo) + float64(share*span.Hi)) // the conversions forbid fusing
	}
	return values
}

// farWindow returns a finite part of an unbounded interval, around its finite end or 0.
func farWindow(span interval.Interval, rng *rand.Rand) interval.Interval {
	const doublings = 8 // reaches from 1 to 128, since nothing tells the action's units
	origin := span.Mid()
	reach := math.Ldexp(max(1, math.Abs(origin)), rng.IntN(doublings))
	return span.Meet(interval.Interval{Lo: max(origin-reach, -math.MaxFloat64), Hi: min(origin+reach, math.MaxFloat64)})
}
