// Package profile reads the profiles that users give, saves those that solvers find, and draws random ones.
package profile

import (
	"crypto/sha256"
	"fmt"
	"io"
	"math/rand/v2"
	"os"

	"github.com/alphagame/alphagame/analysis"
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
// Its stream is apart from those of the game's own random values.
func Random(game *interp.Game, seed uint64, draw int) []float64 {
	rng := rand.New(rand.NewChaCha8(sha256.Sum256(fmt.Appendf(nil, "random start %d of seed %d", draw, seed))))
	lower, upper := game.Bounds()
	values := make([]float64, len(lower))
	for i := range values {
		share := rng.Float64()
		values[i] = min(max(float64((1-share)*lower[i])+float64(share*upper[i]), lower[i]), upper[i]) // the conversions forbid fusing
	}
	return values
}
