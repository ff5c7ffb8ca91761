//go:build !linux

package vector

import "math"

// Long is the length from which a vector from [New] is faster to read at random. Here none is.
const Long = math.MaxInt

// New returns n zeros.
func New(n int) []float64 { return make([]float64, n) }
