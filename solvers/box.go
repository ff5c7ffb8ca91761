package solvers

import (
	"math"
	"slices"
)

// box is the set of profiles.
type box struct{ lower, upper []float64 }

func (b box) vector() []float64 { return make([]float64, len(b.lower)) }

func (b box) width(i int) float64 { return b.upper[i] - b.lower[i] }

// clamp returns the value of action i nearest to the given one. NaN becomes the lower bound,
// so whatever has passed through clamp is fit to report.
func (b box) clamp(i int, value float64) float64 {
	switch {
	case value >= b.upper[i]:
		return b.upper[i]
	case value > b.lower[i]:
		return value
	default:
		return b.lower[i]
	}
}

// unit returns the length against which a change in action i is large or small. It is positive,
// and does not grow with a bound that stands for "no limit".
func (b box) unit(i int, value float64) float64 {
	unit, width := math.Abs(value), b.width(i)
	if width > 1 || width == 0 {
		width = 1
	}
	if unit > width {
		return unit
	}
	return width
}

// inset returns a copy of x that keeps a little distance from the boundary, or nil if x does already.
func (b box) inset(x []float64) []float64 {
	var inside []float64
	for i, value := range x {
		margin := 1e-3 * min(b.width(i), 1)
		if moved := b.clamp(i, min(max(value, b.lower[i]+margin), b.upper[i]-margin)); moved != value {
			if inside == nil {
				inside = slices.Clone(x)
			}
			inside[i] = moved
		}
	}
	return inside
}
