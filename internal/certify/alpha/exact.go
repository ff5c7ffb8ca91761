package alpha

import (
	"slices"

	"github.com/alphagame/alphagame/internal/bound/jacobian"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/model"
)

// rounding is the share of a cross partial that rounded coefficients may leave in the mismatch: 32 ulp.
const rounding = 0x1p-47

// residue returns the α that rounding can explain, from what the sharp bound would be at a few
// profiles if nothing cancelled.
func (s *Study) residue(sharp *rowsearch.Search) (residue float64) {
	sums, widths := make([]float64, len(s.widths)), make([]float64, len(s.widths))
	for action := range widths {
		widths[action] = s.widths[action].Hi
	}
	var linear *model.Linear
	point := s.model.NewPoint()
	for _, profile := range [][]float64{sharp.Profile(), s.model.Scattered(0)} {
		point.Set(profile)
		linear = point.Linearize(linear, s.model.Coupled, model.SlopeGradient)
		clear(linear.Diagonal())
		linear.Magnitudes(sums, widths)
		for action, sum := range sums {
			residue = max(residue, rounding*model.Size(sum*widths[action]/4))
		}
	}
	return residue
}

// exactEntries bounds the entries that Exact looks at one by one.
const exactEntries = 2_000_000

// Exact reports whether the mismatch cancels, up to the rounding of its coefficients.
func (s *Study) Exact(sharp *rowsearch.Search) bool {
	if sharp.Upper() == 0 {
		return true
	}
	profile := s.model.Scattered(0)
	if !s.cancel(s.RowAt(profile, sharp.Action)) || sharp.Upper() > s.residue(sharp) {
		return false
	}
	// A weak pair's true mismatch could hide in the rounding of a strong pair.
	row, seen := s.At(profile), 0
	for action := 0; action < len(profile) && seen < exactEntries; action++ {
		if sharp.Uppers[action] > 0 {
			entries := row(action)
			if seen += len(entries); !s.cancel(entries) {
				return false
			}
		}
	}
	return true
}

func (s *Study) cancel(entries []jacobian.Entry) bool {
	return !slices.ContainsFunc(entries, func(e jacobian.Entry) bool {
		return s.widths[e.Other].Hi > 0 && e.Mismatch().Abs().Lo > rounding*e.Forward.Magnitude()
	})
}
