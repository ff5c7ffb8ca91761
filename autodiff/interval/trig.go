package interval

import "math"

// waveError bounds the absolute error of math.Sin and math.Cos, whose relative error is large next
// to their zeros. Past waveLimit their argument reduction is not relied on.
const (
	waveError = 1e-15
	waveLimit = 1 << 28
)

// Pi returns an enclosure of π.
func Pi() Interval { return Interval{math.Pi, above(math.Pi)} }

// Sin returns the sine.
func (x Interval) Sin() Interval {
	y := x.wave(math.Sin, 0.5)
	if x.Lo >= 0 && x.Hi <= math.Pi {
		y.Lo = max(y.Lo, 0)
	}
	if x.Hi <= 0 && x.Lo >= -math.Pi {
		y.Hi = min(y.Hi, 0)
	}
	return y
}

// Cos returns the cosine.
func (x Interval) Cos() Interval {
	if x == Point(0) {
		return Point(1)
	}
	return x.wave(math.Cos, 0)
}

// wave encloses f, which is 1 at peak × π, and then -1 and 1 by turns at every further π.
func (x Interval) wave(f func(float64) float64, peak float64) Interval {
	if x.Magnitude() > waveLimit || x.Width() > 7 {
		return Interval{-1, 1}
	}
	first := f(x.Lo)
	y := Point(first)
	if x.Hi != x.Lo {
		y = y.Hull(Point(f(x.Hi)))
	}
	y = y.Add(Interval{-waveError, waveError})
	turns := x.Div(Pi()).Sub(Point(peak))
	for turn := math.Ceil(turns.Lo); turn <= turns.Hi; turn++ {
		if int64(turn)%2 == 0 {
			y.Hi = 1
		} else {
			y.Lo = -1
		}
	}
	return y.Meet(Interval{-1, 1})
}

// Tan returns the tangent.
func (x Interval) Tan() Interval {
	if x.Cos().Contains(0) {
		return Entire()
	}
	return x.atEnds(func(x Interval) Interval { return x.Sin().Div(x.Cos()) })
}
