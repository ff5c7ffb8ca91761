package vector

import "math"

// Function names a function of one argument that has a kernel.
type Function int

// The functions.
const (
	Other Function = iota // any that has none
	Sqrt
	Exp
	Log
	Log1p
	Tanh
	Sech2
	Sigmoid
	Sin
	Cos
	functionCount
)

// ranges holds the arguments that each kernel serves. Beyond them lie overflow, subnormals, the edge
// of the domain, or a loss of digits.
var ranges = [functionCount]struct{ low, high float64 }{
	Sqrt:    {0, math.Inf(1)},
	Exp:     {-708, 708},
	Log:     {0x1p-1022, math.MaxFloat64},
	Log1p:   {-1 + 0x1p-53, math.MaxFloat64},
	Tanh:    {math.Inf(-1), math.Inf(1)},
	Sech2:   {-354, 354},
	Sigmoid: {-708, 708},
	Sin:     {-1e6, 1e6},
	Cos:     {-1e6, 1e6},
}

// Map sets dst to f of x. The two must not overlap. Scalar is f for one number: it serves for the
// arguments that the kernel does not, NaN among them, and for all where there is no kernel.
func (f Function) Map(dst, x []float64, scalar func(float64) float64) {
	x = x[:len(dst)]
	kernel, served := best.functions[f], ranges[f]
	if kernel == nil {
		for k, value := range x {
			dst[k] = scalar(value)
		}
		return
	}
	if !kernel(dst, x, served.low, served.high) {
		return
	}
	for k, value := range x {
		if !(value >= served.low && value <= served.high) {
			dst[k] = scalar(value)
		}
	}
}
