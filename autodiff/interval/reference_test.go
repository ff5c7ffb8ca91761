package interval

import (
	"math"
	"math/big"
)

// The functions to several hundred bits, from their series alone.

const precision = 320

func precise(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

func add(x, y *big.Float) *big.Float { return precise(0).Add(x, y) }
func sub(x, y *big.Float) *big.Float { return precise(0).Sub(x, y) }
func mul(x, y *big.Float) *big.Float { return precise(0).Mul(x, y) }
func quo(x, y *big.Float) *big.Float { return precise(0).Quo(x, y) }
func neg(x *big.Float) *big.Float    { return precise(0).Neg(x) }

var one, two = precise(1), precise(2)

// series adds terms, of which number k is the last times x × p / q, where ratio gives p and q.
func series(first, x *big.Float, ratio func(k float64) (p, q float64)) *big.Float {
	sum := first
	for k, term := 1.0, first; term.Sign() != 0 && term.MantExp(nil) > sum.MantExp(nil)-precision; k++ {
		p, q := ratio(k)
		term = quo(mul(mul(term, x), precise(p)), precise(q))
		sum = add(sum, term)
	}
	return sum
}

func expm1(x *big.Float) *big.Float {
	if x.Sign() != 0 && x.MantExp(nil) > -4 {
		half := expm1(quo(x, two))
		return mul(half, add(half, two))
	}
	return series(x, x, func(k float64) (p, q float64) { return 1, k + 1 })
}

func exp(x *big.Float) *big.Float {
	if x.Sign() < 0 {
		return quo(one, exp(neg(x)))
	}
	return add(one, expm1(x))
}

// oddSeries is x + x y / 3 + x y² / 5 + …
func oddSeries(x, y *big.Float) *big.Float {
	return series(x, y, func(k float64) (p, q float64) { return 2*k - 1, 2*k + 1 })
}

func log1p(x *big.Float) *big.Float {
	if x.Sign() != 0 && x.MantExp(nil) > -4 {
		return ln(add(one, x))
	}
	y := quo(x, add(x, two))
	return mul(two, oddSeries(y, mul(y, y)))
}

func ln(x *big.Float) *big.Float {
	if y := sub(x, one); y.Sign() == 0 || y.MantExp(nil) <= -4 {
		return log1p(y)
	}
	return mul(two, ln(precise(0).Sqrt(x)))
}

func atan(x *big.Float) *big.Float {
	if x.Sign() != 0 && x.MantExp(nil) > -4 {
		return mul(two, atan(quo(x, add(one, precise(0).Sqrt(add(one, mul(x, x)))))))
	}
	return oddSeries(x, neg(mul(x, x)))
}

var pi = mul(precise(4), atan(one))

func sin(x *big.Float) *big.Float {
	turns, _ := quo(x, mul(two, pi)).Float64()
	x = sub(x, mul(precise(2*math.Round(turns)), pi))
	return series(x, neg(mul(x, x)), func(k float64) (p, q float64) { return 1, 2 * k * (2*k + 1) })
}

func cos(x *big.Float) *big.Float {
	half := sin(quo(x, two))
	return sub(one, mul(two, mul(half, half)))
}

func sinh(x *big.Float) *big.Float { return quo(sub(expm1(x), expm1(neg(x))), two) }
func cosh(x *big.Float) *big.Float { return quo(add(exp(x), exp(neg(x))), two) }

func erf(x *big.Float) *big.Float {
	sum := series(x, mul(x, x), func(k float64) (p, q float64) { return 2, 2*k + 1 })
	return quo(mul(two, sum), mul(precise(0).Sqrt(pi), exp(mul(x, x))))
}
