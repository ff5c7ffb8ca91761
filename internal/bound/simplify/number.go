package simplify

import (
	"encoding/binary"
	"math"
	"math/big"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// number is an exact rational. One that is a float is always kept as that float, which is quick.
type number struct {
	float float64  // the nearest one
	exact *big.Rat // nil if float is exact
}

func exactly(x float64) number { return number{float: x + 0} }

var one = exactly(1)

// maxBits bounds the size of a number, so that arithmetic stays quick.
const maxBits = 1 << 13

func fromRat(r *big.Rat) number {
	x, exact := r.Float64()
	if math.IsInf(x, 0) || x == 0 && !exact || r.Num().BitLen()+r.Denom().BitLen() > maxBits {
		panic(tooLarge{})
	}
	if exact {
		return exactly(x)
	}
	return number{x, r}
}

func (x number) rat() *big.Rat {
	if x.exact != nil {
		return x.exact
	}
	return new(big.Rat).SetFloat64(x.float)
}

func (x number) combine(y number, quick func(a, b interval.Interval) interval.Interval, slow func(z, a, b *big.Rat) *big.Rat) number {
	if x.exact == nil && y.exact == nil {
		if z := quick(interval.Point(x.float), interval.Point(y.float)); z.Lo == z.Hi {
			return exactly(z.Lo)
		}
	}
	return fromRat(slow(new(big.Rat), x.rat(), y.rat()))
}

func (x number) add(y number) number { return x.combine(y, interval.Interval.Add, (*big.Rat).Add) }
func (x number) sub(y number) number { return x.combine(y, interval.Interval.Sub, (*big.Rat).Sub) }
func (x number) div(y number) number { return x.combine(y, interval.Interval.Div, (*big.Rat).Quo) }

func (x number) mul(y number) number {
	switch one {
	case x:
		return y
	case y:
		return x
	}
	return x.combine(y, interval.Interval.Mul, (*big.Rat).Mul)
}

func (x number) neg() number {
	if x.exact == nil {
		return exactly(-x.float)
	}
	return number{-x.float, new(big.Rat).Neg(x.exact)}
}

func (x number) zero() bool { return x.float == 0 }

// maxPower is the largest whole exponent that is multiplied out.
const maxPower = 64

// whole returns x as an integer if it is a small one.
func (x number) whole() (int, bool) {
	return int(x.float), x.exact == nil && x.float == math.Trunc(x.float) && math.Abs(x.float) <= maxPower
}

func (x number) pow(n int) number {
	if n < 0 {
		return one.div(x.pow(-n))
	}
	power := one
	for range n {
		power = power.mul(x)
	}
	return power
}

// appendKey appends bytes that only equal numbers share.
func (x number) appendKey(key []byte) []byte {
	if x.exact == nil {
		return binary.LittleEndian.AppendUint64(append(key, 0), math.Float64bits(x.float))
	}
	return append(append(append(key, 1), x.exact.String()...), ';')
}
