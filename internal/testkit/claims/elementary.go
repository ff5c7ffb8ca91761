package claims

import (
	"math"
	"math/big"
)

// precision is in bits. It leaves a float64's worth of a term of 1e-12 beside one of 1e43.
const precision = 320

func fresh() *big.Float            { return new(big.Float).SetPrec(precision) }
func exactly(x float64) *big.Float { return fresh().SetFloat64(x) }

func rounded(x *big.Float) float64 {
	f, _ := x.Float64()
	return f
}

// negligible reports whether x is too small to change y.
func negligible(x, y *big.Float) bool {
	return x.Sign() == 0 || y.Sign() != 0 && x.MantExp(nil) < y.MantExp(nil)-precision
}

// bigAdd spares big.Float from lining up mantissas that are millions of bits apart.
func bigAdd(x, y *big.Float) *big.Float {
	switch {
	case negligible(x, y):
		return y
	case negligible(y, x):
		return x
	}
	return fresh().Add(x, y)
}

func bigNeg(x *big.Float) *big.Float    { return fresh().Neg(x) }
func bigSub(x, y *big.Float) *big.Float { return bigAdd(x, bigNeg(y)) }
func bigMul(x, y *big.Float) *big.Float { return fresh().Mul(x, y) }
func bigQuo(x, y *big.Float) *big.Float { return fresh().Quo(x, y) }

// series adds terms, of which number k is the one before times x p / q.
func series(first, x *big.Float, ratio func(k int64) (p, q int64)) *big.Float {
	total, term, next, factor := fresh().Set(first), fresh().Set(first), fresh(), new(big.Float)
	for k := int64(1); ; k++ {
		p, q := ratio(k)
		next.Mul(term, x)
		term.Mul(next, factor.SetInt64(p))
		next.Quo(term, factor.SetInt64(q))
		term, next = next, term
		if negligible(term, total) {
			return total
		}
		next.Add(total, term)
		total, next = next, total
	}
}

// oddSeries is x + x y / 3 + x y² / 5 + …, which is atanh(x) for y = x² and atan(x) for y = −x².
func oddSeries(x, y *big.Float) *big.Float {
	return series(x, y, func(k int64) (p, q int64) { return 2*k - 1, 2*k + 1 })
}

func atanh(x *big.Float) *big.Float { return oddSeries(x, bigMul(x, x)) }

func arccot(n float64) *big.Float {
	x := bigQuo(bigOne, exactly(n))
	return oddSeries(x, bigNeg(bigMul(x, x)))
}

var (
	bigOne = exactly(1)
	ln2    = bigMul(exactly(2), atanh(bigQuo(bigOne, exactly(3))))
	twoPi  = bigSub(bigMul(exactly(32), arccot(5)), bigMul(exactly(8), arccot(239))) // Machin's formula
)

// reduce returns the whole k and the small r with x = k period + r.
func reduce(x, period *big.Float) (k *big.Int, r *big.Float) {
	k, _ = bigQuo(x, period).Int(nil)
	return k, bigSub(x, bigMul(fresh().SetInt(k), period))
}

func bigExp(x *big.Float) *big.Float {
	const halvings = 12 // each costs a squaring, and shortens the series
	k, r := reduce(x, ln2)
	y := series(bigOne, fresh().SetMantExp(r, -halvings), func(k int64) (p, q int64) { return 1, k })
	for range halvings {
		y = bigMul(y, y)
	}
	return y.SetMantExp(y, int(k.Int64()))
}

// bigLog corrects a guess g by log(x) = g + 2 atanh((x − eᵍ) / (x + eᵍ)).
func bigLog(x *big.Float) *big.Float {
	guess := exactly(log2(x) * math.Ln2)
	near := bigExp(guess)
	return bigAdd(guess, bigMul(exactly(2), atanh(bigQuo(bigSub(x, near), bigAdd(x, near)))))
}

func bigSin(x *big.Float) *big.Float {
	_, r := reduce(x, twoPi)
	return series(r, bigNeg(bigMul(r, r)), func(k int64) (p, q int64) { return 1, 2 * k * (2*k + 1) })
}

func bigCos(x *big.Float) *big.Float {
	_, r := reduce(x, twoPi)
	return series(bigOne, bigNeg(bigMul(r, r)), func(k int64) (p, q int64) { return 1, 2 * k * (2*k - 1) })
}

// log2 is the logarithm of |x|, to the accuracy of a float64.
func log2(x *big.Float) float64 {
	var mantissa big.Float
	exponent := x.MantExp(&mantissa)
	return float64(exponent) + math.Log2(math.Abs(rounded(&mantissa)))
}
