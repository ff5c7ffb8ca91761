package autodiff

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// The functions on floats that package math lacks, written not to overflow or cancel.

const (
	leastNormal = 0x1p-1022
	expOverflow = 709 // math.Exp is right up to here
)

func step(x float64) float64 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return 0
	}
	return 0.5
}

// log is math.Log, but right on subnormal numbers too.
func log(x float64) float64 {
	if x > 0 && x < leastNormal {
		return interval.Point(x).Log().Mid()
	}
	return math.Log(x)
}

// exp is math.Exp, which on amd64 overflows too early, made right up to the largest float.
func exp(x float64) float64 {
	if x > expOverflow {
		return math.Exp(x-1) * math.E
	}
	return math.Exp(x)
}

func cosh(x float64) float64 {
	if x = math.Abs(x); x > expOverflow {
		return exp(x-1) * (math.E / 2)
	}
	return math.Cosh(x)
}

func sinh(x float64) float64 {
	if math.Abs(x) > expOverflow {
		return math.Copysign(cosh(x), x)
	}
	return math.Sinh(x)
}

func logSumExp(x, y float64) float64 { return max(x, y) + softplus(-math.Abs(x-y)) }

func sech2(x float64) float64 {
	e := math.Exp(-2 * math.Abs(x))
	return 4 * e / ((1 + e) * (1 + e))
}

func sigmoid(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

func softplus(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) }

// power is math.Pow, with short cuts for the exponents that derivatives produce most.
func power(x, p float64) float64 {
	switch p {
	case 3:
		return x * x * x
	case 4:
		return (x * x) * (x * x)
	case -2:
		return 1 / (x * x)
	case -3:
		return 1 / (x * x * x)
	}
	if x > 0 && x < leastNormal {
		return interval.Point(x).Pow(interval.Point(p)).Mid() // math.Pow inherits the fault of math.Log
	}
	return math.Pow(x, p)
}
