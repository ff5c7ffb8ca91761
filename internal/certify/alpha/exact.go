package alpha

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/bound/jacobian"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// rounding is the share of a cross partial that rounded coefficients may leave in the mismatch: 32 ulp.
const rounding = 0x1p-47

// residue returns the α that rounding can explain, from what the sharp bound would be at a few
// profiles if nothing cancelled.
func (s *Study) residue(worst []float64) (residue float64) {
	sums, widths := make([]float64, len(s.widths)), make([]float64, len(s.widths))
	for action := range widths {
		widths[action] = s.widths[action].Hi
	}
	var linear *model.Linear
	point := s.model.NewPoint()
	for _, profile := range [][]float64{worst, s.model.Scattered(0)} {
		point.Set(profile)
		linear = point.Linearize(linear, s.model.Coupled, model.SlopeGradient)
		clear(linear.Diagonal())
		linear.Magnitudes(sums, widths)
		for action, sum := range sums {
			sums[action] = rounding * model.Size(sum*widths[action]/4)
		}
		residue = max(residue, slices.Max(s.model.Fold(sums)))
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
	if !s.cancel(s.RowAt(profile, sharp.Action)) || sharp.Upper() > s.residue(sharp.Profile()) {
		return false
	}
	for _, first := range sharp.Highest(writtenRows, 0) {
		if slices.ContainsFunc(slices.Collect(s.model.Alongside(first)), s.hidesWeakTerm) {
			return false
		}
	}
	// A weak pair's true mismatch could hide in the rounding of a strong pair.
	row, seen := s.At(profile), 0
	for action := 0; action < len(profile) && seen < exactEntries; action++ {
		if sharp.Uppers[s.model.First(action)] > 0 {
			entries := row(action)
			seen += len(entries)
			if !s.cancel(entries) {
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

// The rows that are written out to look for a weak term, and the work on each.
const (
	writtenRows = 16
	writtenWork = 1_000_000
)

// weak is the size, as a multiple of a mismatch, up to which a term is too small to have left it by rounding.
const weak = 0x1p20

// hidesWeakTerm reports whether some mismatch of a row is the sum of its small terms. It is then no rounding of the
// large ones, however far they outweigh it.
func (s *Study) hidesWeakTerm(action int) bool {
	frame := rowsearch.NewFrame(s.model, action, writtenWork)
	for _, entry := range s.Entries(frame, action, func(other int) bool { return s.widths[other].Hi == 0 }) {
		if frame.Full() {
			break
		}
		mismatch, small := frame.Sample(frame.Simplify(frame.Add(entry[0], entry[1]))), 0.0
		if mismatch == 0 {
			continue
		}
		all := func(autodiff.Expr) bool { return true }
		for _, term := range append(simplify.Addends(frame.Graph, entry[0], all), simplify.Addends(frame.Graph, entry[1], all)...) {
			if value := frame.Sample(term); math.Abs(value) <= weak*math.Abs(mismatch) {
				small += value
			}
		}
		if math.Abs(small-mismatch) < math.Abs(mismatch)/2 {
			return true
		}
	}
	return false
}
