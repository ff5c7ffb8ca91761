package interval

import "math"

// Directed rounding, without changing the processor's mode: compute to nearest, find the sign of the
// error exactly, and step outward only if it points the wrong way. Exact results stay exact, which is
// what lets x - 0.1 start at 0 on [0.1, 1].

// tiny is the size below which the residual of a product or quotient may itself underflow.
const tiny = 0x1p-960

var inf = math.Inf(1)

// stepDown returns x, or the float below it unless residual, the true value less x, is known to be >= 0.
// x is neither 0 nor -Inf.
func stepDown(x, residual float64) float64 {
	bits := math.Float64bits(x)
	step := uint64(int64(bits)>>63 | 1)
	if residual >= 0 {
		step = 0
	}
	return math.Float64frombits(bits - step)
}

func below(x float64) float64 { return math.Nextafter(x, -inf) }
func above(x float64) float64 { return math.Nextafter(x, inf) }

// AddDown returns a + b rounded towards -Inf.
func AddDown(a, b float64) float64 {
	sum := a + b
	if !(sum >= -math.MaxFloat64) {
		return -inf
	}
	part := sum - a
	return stepDown(sum, (a-(sum-part))+(b-part))
}

// AddUp returns a + b rounded towards +Inf.
func AddUp(a, b float64) float64 { return 0 - AddDown(-a, -b) }

// MulDown returns a × b rounded towards -Inf. Zero times infinity is zero.
func MulDown(a, b float64) float64 {
	product := float64(a * b)
	if size := math.Abs(product); size >= tiny && size <= math.MaxFloat64 {
		return stepDown(product, math.FMA(a, b, -product))
	}
	if a == 0 || b == 0 {
		return 0
	}
	return belowKeepingSign(product, a, b)
}

// MulUp returns a × b rounded towards +Inf. Zero times infinity is zero.
func MulUp(a, b float64) float64 { return 0 - MulDown(-a, b) }

// divDown returns a / b rounded towards -Inf, for b >= 0 and not both infinite. Zero over anything is zero.
func divDown(a, b float64) float64 {
	quotient := a / math.Abs(b)
	if size := math.Abs(quotient); size >= tiny && size <= math.MaxFloat64 && math.Abs(a) >= tiny {
		return stepDown(quotient, math.FMA(-quotient, b, a))
	}
	if a == 0 || b == inf {
		return 0
	}
	return belowKeepingSign(quotient, a, 1)
}

func divUp(a, b float64) float64 { return 0 - divDown(-a, b) }

// belowKeepingSign steps down from x, but not past 0 if a and b have one sign.
func belowKeepingSign(x, a, b float64) float64 {
	if (a > 0) == (b > 0) {
		return max(0, below(x))
	}
	return below(x)
}

// libraryError bounds the relative error of a function of package math, or of a few of them composed
// without cancellation. It is at least 8 ulp; the worst measured for one function is under 2.
const libraryError = 0x1p-49

// padDown and padUp widen the result of a library function. The absolute part covers underflow.
func padDown(y float64) float64 {
	y = min(y, math.MaxFloat64)
	return y - (float64(math.Abs(y)*libraryError) + 0x1p-1020)
}

func padUp(y float64) float64 { return -padDown(-y) }
