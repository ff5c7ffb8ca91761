package vector

import (
	"math/rand/v2"
	"slices"
)

// Median returns the middle one of some numbers, or the mean of the middle two. There must be at least one, and no NaN.
// It is Hoare's quickselect, which takes linear time on average.
func Median(values []float64) float64 {
	x, middle := slices.Clone(values), len(values)/2
	for first, last := 0, len(x)-1; first < last; {
		pivot := x[first+rand.IntN(last-first+1)] // which changes only the time
		up, down := first, last
		for up <= down {
			for x[up] < pivot {
				up++
			}
			for x[down] > pivot {
				down--
			}
			if up <= down {
				x[up], x[down] = x[down], x[up]
				up, down = up+1, down-1
			}
		}
		if down < middle {
			first = up
		}
		if middle < up {
			last = down
		}
	}
	upper := x[middle] + 0 // so that chance cannot choose between 0 and -0
	if len(x)%2 == 1 {
		return upper
	}
	return slices.Max(x[:middle])/2 + upper/2
}
