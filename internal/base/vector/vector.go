// Package vector holds the inner loops of floating-point evaluation: arithmetic and functions on blocks of
// numbers, and products of a matrix with a vector.
//
// Each has a portable form, and one in assembly for processors with AVX2 and FMA, which the build tag purego
// leaves out. The two agree within a few ulp. On one machine, an element's result depends only on its own
// operands, so it does not matter how the work is cut into blocks or shared among threads.
//
// Nothing here rounds outward, so no proof may rest on it.
package vector

//go:generate go run -C generate . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg vector

// kernels are the loops that have a form in assembly.
type kernels struct {
	add, sub, mul, div func(dst, x, y []float64)
	// A function is right on arguments from low to high, and reports whether it met any other. It may be nil.
	functions [functionCount]func(dst, x []float64, low, high float64) (outside bool)
}

var portable = kernels{
	add: func(dst, x, y []float64) {
		for k := range dst {
			dst[k] = x[k] + y[k]
		}
	},
	sub: func(dst, x, y []float64) {
		for k := range dst {
			dst[k] = x[k] - y[k]
		}
	},
	mul: func(dst, x, y []float64) {
		for k := range dst {
			dst[k] = x[k] * y[k]
		}
	},
	div: func(dst, x, y []float64) {
		for k := range dst {
			dst[k] = x[k] / y[k]
		}
	},
}

// Add sets dst to x + y.
func Add(dst, x, y []float64) { best.add(dst, x[:len(dst)], y[:len(dst)]) }

// Sub sets dst to x − y.
func Sub(dst, x, y []float64) { best.sub(dst, x[:len(dst)], y[:len(dst)]) }

// Mul sets dst to x × y.
func Mul(dst, x, y []float64) { best.mul(dst, x[:len(dst)], y[:len(dst)]) }

// Div sets dst to x / y.
func Div(dst, x, y []float64) { best.div(dst, x[:len(dst)], y[:len(dst)]) }
