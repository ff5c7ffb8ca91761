//go:build !purego

package vector

import "golang.org/x/sys/cpu"

var (
	hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA
	best    = choose()
)

func choose() kernels {
	if !hasAVX2 {
		return portable
	}
	return kernels{
		add: addAVX2, sub: subAVX2, mul: mulAVX2, div: divAVX2,
		functions: [functionCount]func(dst, x []float64, low, high float64) bool{
			Sqrt: sqrtAVX2, Exp: expAVX2, Log: logAVX2, Log1p: log1pAVX2,
			Tanh: tanhAVX2, Sech2: sech2AVX2, Sigmoid: sigmoidAVX2, Sin: sinAVX2, Cos: cosAVX2,
		},
	}
}

// The products are called by name, since a call through a variable would move a caller's dst to the heap.

func sparseAhead(dst []float64, start, column []int32, weight, x []float64) (done int) {
	if !hasAVX2 {
		return 0
	}
	return sparseAVX2(dst, start, column, weight, x)
}

func prefetch(x []float64, column []int32) {
	if hasAVX2 {
		prefetchAVX2(x, column)
	}
}

func denseMul(dst, rows []float64, stride int, x []float64) {
	if !hasAVX2 {
		densePortable(dst, rows, stride, x)
		return
	}
	const together = 4
	k := 0
	for ; k+together <= len(dst); k += together {
		denseRowsAVX2(dst[k:], rows[k*stride:], stride, x)
	}
	for ; k < len(dst); k++ {
		denseRowAVX2(dst[k:], rows[k*stride:], stride, x)
	}
}
