package alpha

import (
	"math"

	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/internal/worst"
)

// rounding is the share of a cross partial that rounded coefficients may leave in the mismatch: 32 ulp.
const rounding = 0x1p-47

// sampleGross estimates, from below, what each row of the sharp bound would be if nothing cancelled.
func (s *Study) sampleGross() []float64 {
	n := s.model.Size()
	gross, sums, widths := make([]float64, n), make([]float64, n), make([]float64, n)
	for action := range widths {
		widths[action] = s.widths[action].Hi
	}
	var linear *model.Linear
	point := s.model.NewPoint()
	for k := range 3 {
		point.Set(s.model.Scattered(k))
		linear = point.Linearize(linear, s.model.Coupled, model.SlopeGradient)
		clear(linear.Diagonal())
		linear.Magnitudes(sums, widths)
		for action, sum := range sums {
			gross[action] = max(gross[action], model.Size(sum*widths[action]/4))
		}
	}
	return gross
}

// residue returns the highest bar under which every row is no more than rounding.
func (s *Study) residue(uppers []float64) float64 {
	bar := math.Inf(1)
	for action, gross := range s.gross() {
		if uppers[action] > rounding*gross {
			bar = min(bar, rounding*gross)
		}
	}
	return bar
}

// Exact reports whether the mismatch cancels, up to the rounding of its coefficients.
func (s *Study) Exact(sharp *worst.Search) bool {
	if sharp.Upper() == 0 {
		return true
	}
	// A weak pair's true mismatch could hide in the rounding of a strong pair of the same row.
	profile := s.model.Scattered(0)
	for _, action := range sharp.Highest(4, 0) {
		for _, entry := range s.RowAt(profile, action) {
			if s.widths[entry.Other].Hi > 0 && entry.Mismatch().Abs().Lo > rounding*entry.Forward.Magnitude() {
				return false
			}
		}
	}
	return math.IsInf(s.residue(sharp.Uppers), 1)
}
