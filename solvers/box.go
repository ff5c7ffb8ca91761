package solvers

import (
	"math"

	"github.com/alphagame/alphagame/internal/base/memory"
)

// box is the set of profiles. Its methods take a pointer, since a copy at each inlined call doubles the time of a loop.
type box struct{ lower, upper []float64 }

func (b *box) vector() []float64 { return memory.Make[float64](len(b.lower)) }

func (b *box) width(i int) float64 { return b.upper[i] - b.lower[i] }

// clamp returns the value of action i nearest to the given one. NaN becomes the lower bound,
// so whatever has passed through clamp is fit to report.
func (b *box) clamp(i int, value float64) float64 {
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
func (b *box) unit(i int, value float64) float64 {
	unit, width := math.Abs(value), b.width(i)
	if width > 1 || width == 0 {
		width = 1
	}
	if unit > width {
		return unit
	}
	return width
}

// blocked reports whether a slope points out of the box, or the action is fixed.
func (b *box) blocked(i int, value, slope float64) bool {
	atLower, atUpper := value <= b.lower[i], value >= b.upper[i]
	return atLower && (atUpper || slope < 0) || atUpper && slope > 0
}

// singular reports whether a slope is of no use: NaN, or infinite and pointing into the box.
func (b *box) singular(i int, value, slope float64) bool {
	return !finite(slope) && !b.blocked(i, value, slope)
}

// away returns the value nearest to the given one that is a margin from both bounds of action i.
// The margin is a share of the width, or of 1 if that is less.
func (b *box) away(i int, value, margin float64) float64 {
	margin *= min(b.width(i), 1)
	return b.clamp(i, min(max(value, b.lower[i]+margin), b.upper[i]-margin))
}

// inset sets dst to x, kept away from the boundary, and reports whether that changes anything.
func (b *box) inset(dst, x []float64, margin float64) (moved bool) {
	for i, value := range x {
		dst[i] = b.away(i, value, margin)
		moved = moved || dst[i] != value
	}
	return moved
}

// distance returns the largest change of an action from x to y, in units at x.
func (b *box) distance(x, y []float64) float64 {
	distance := 0.0
	for i, value := range x {
		distance = max(distance, math.Abs(y[i]-value)/b.unit(i, value))
	}
	return distance
}

// around returns the interval of action i within a number of units of the given value.
func (b *box) around(i int, value, units float64) (lower, upper float64) {
	reach := units * b.unit(i, value)
	return b.clamp(i, value-reach), b.clamp(i, value+reach)
}
