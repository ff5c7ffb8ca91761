package plugins

import (
	"fmt"
	"math"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// The errors in this file complete the words "a profile with".

func decodeProfile(game solvers.Game, data []byte) ([]float64, error) {
	profile := make([]float64, len(game.Owners()))
	if err := wire.Unpack(profile, data); err != nil {
		return nil, err
	}
	return profile, checkProfile(game, profile)
}

func checkProfile(game solvers.Game, profile []float64) error {
	lower, upper := game.Bounds()
	if err := wire.CheckLength(len(profile), len(lower)); err != nil {
		return err
	}
	for i, value := range profile {
		if math.IsNaN(value) {
			return fmt.Errorf("NaN at index %d", i)
		}
		if value < lower[i] || value > upper[i] {
			return fmt.Errorf("%v at index %d, outside [%v, %v]", value, i, lower[i], upper[i])
		}
	}
	return nil
}
