package interval

import "math"

// rising encloses an increasing function whose values lie in limits, and which is exactly atZero at 0.
func (x Interval) rising(f func(float64) float64, atZero float64, limits Interval) Interval {
	lo := f(x.Lo)
	hi := lo
	if x.Hi != x.Lo {
		hi = f(x.Hi)
	}
	if x.Lo >= 0 {
		limits.Lo = atZero
	}
	if x.Hi <= 0 {
		limits.Hi = atZero
	}
	return Interval{limits.Clamp(padDown(lo)), limits.Clamp(padUp(hi))}
}

// expOverflow is just below the argument from which math.Exp may overflow, though the true value does not.
const expOverflow = 709

// Exp returns eˣ.
func (x Interval) Exp() Interval {
	x.Lo = min(x.Lo, expOverflow)
	return x.rising(math.Exp, 1, Interval{0, inf})
}

// Log returns the natural logarithm.
func (x Interval) Log() Interval {
	if x.Hi < 0 {
		return Entire()
	}
	limits := Interval{-inf, inf}
	if x.Lo >= 1 {
		limits.Lo = 0
	}
	if x.Hi <= 1 {
		limits.Hi = 0
	}
	return Interval{limits.Clamp(padDown(log(max(x.Lo, 0)))), limits.Clamp(padUp(log(x.Hi)))}
}

// log is math.Log, which is wrong on subnormal numbers, made right.
func log(x float64) float64 {
	if x < 0x1p-1000 {
		return math.Log(x*0x1p100) - 100*math.Ln2
	}
	return math.Log(x)
}

// Log1p returns log(1 + x).
func (x Interval) Log1p() Interval {
	if x.Hi < -1 {
		return Entire()
	}
	x.Lo = max(x.Lo, -1)
	return x.rising(math.Log1p, 0, Entire())
}

// Tanh returns the hyperbolic tangent.
func (x Interval) Tanh() Interval { return x.rising(math.Tanh, 0, Interval{-1, 1}) }

// Atan returns the arc tangent.
func (x Interval) Atan() Interval { return x.rising(math.Atan, 0, Entire()) }

// Erf returns the error function.
func (x Interval) Erf() Interval { return x.rising(math.Erf, 0, Interval{-1, 1}) }

// NormCDF returns the standard normal distribution function. It goes by erfc, which keeps the left tail's digits.
func (x Interval) NormCDF() Interval {
	half := func(z float64) float64 { return math.Erfc(-z) / 2 }
	return x.Mul(Point(0.5).Sqrt()).rising(half, 0.5, Interval{0, 1})
}

// atEnds encloses an increasing function from a formula that is tight only on points.
func (x Interval) atEnds(f func(Interval) Interval) Interval {
	if x.Lo == x.Hi {
		return f(x)
	}
	return Interval{f(Interval{x.Lo, max(x.Lo, -math.MaxFloat64)}).Lo, f(Interval{min(x.Hi, math.MaxFloat64), x.Hi}).Hi}
}

// Sinh returns the hyperbolic sine.
func (x Interval) Sinh() Interval {
	return x.atEnds(func(x Interval) Interval { return x.Tanh().Mul(x.Cosh()) })
}

// Cosh returns the hyperbolic cosine.
func (x Interval) Cosh() Interval {
	y := x.Abs().atEnds(func(x Interval) Interval { return x.Exp().Add(x.Neg().Exp()).Scale(0.5) })
	return y.Meet(Interval{1, inf})
}

// Sech2 returns 1 / cosh²(x), the slope of tanh.
func (x Interval) Sech2() Interval {
	at := func(x float64) float64 {
		e := math.Exp(-2 * x)
		return 4 * e / float64((1+e)*(1+e))
	}
	x = x.Abs()
	hi := at(x.Lo)
	lo := hi
	if x.Hi != x.Lo {
		lo = at(x.Hi)
	}
	if x.Hi == 0 {
		return Point(1)
	}
	// The formula has five roundings besides the library's, and so is padded twice.
	return Interval{max(padDown(padDown(lo)), 0), min(padUp(padUp(hi)), 1)}
}

// Sigmoid returns 1 / (1 + e⁻ˣ).
func (x Interval) Sigmoid() Interval { return Point(1).Div(x.Neg().Exp().Add(Point(1))) }

// Softplus returns log(1 + eˣ).
func (x Interval) Softplus() Interval {
	return x.atEnds(func(x Interval) Interval { return x.Max(Point(0)).Add(x.Abs().Neg().Exp().Log1p()) })
}

// LogSumExp returns log(eˣ + eʸ), which rises with both.
func (x Interval) LogSumExp(y Interval) Interval {
	at := func(a, b float64) Interval {
		high, low := Point(max(a, b)), Point(max(min(a, b), -math.MaxFloat64))
		return high.Add(low.Sub(high).Softplus())
	}
	z := x.Max(y)
	if z.Lo > -inf {
		z.Lo = at(x.Lo, y.Lo).Lo
	}
	if z.Hi < inf {
		z.Hi = at(x.Hi, y.Hi).Hi
	}
	return z
}

// Step returns 0 below zero and 1 above it. At zero it is everything between.
func (x Interval) Step() Interval {
	switch {
	case x.Lo > 0:
		return Point(1)
	case x.Hi < 0:
		return Point(0)
	}
	return Interval{0, 1}
}

// Impulse returns the slope of Step: unbounded at zero, but never negative.
func (x Interval) Impulse() Interval {
	if x.Contains(0) {
		return Interval{0, inf}
	}
	return Point(0)
}
