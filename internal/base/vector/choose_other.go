//go:build !amd64 || purego

package vector

var best = portable

func sparseAhead(_ []float64, _, _ []int32, _, _ []float64) (done int) { return 0 }

func prefetch([]float64, []int32) {}

func denseMul(dst, rows []float64, stride int, x []float64) { densePortable(dst, rows, stride, x) }
