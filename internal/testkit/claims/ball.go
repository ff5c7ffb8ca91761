package claims

import (
	"math"
	"math/big"
)

// ball is a number in high precision with two radii, each a first-order running error bound.
// They are held as logarithms to base 2, since they outgrow a float64 where exp does.
// The zero value is undefined, as 0/0 and log(0) are, and so is all that is computed from it.
type ball struct {
	centre *big.Float
	size   float64 // log₂ |centre|
	doubt  float64 // how far the game may differ from ours, by rounded coefficients and our own arithmetic
	noise  float64 // how far a plain evaluation in float64 may be off, from actions that are off by an ulp
}

// The relative errors of one step, as logarithms.
const (
	floatError       = -53
	coefficientError = -51            // a few products of constants
	ownError         = 64 - precision // reducing the argument of sin or exp costs dozens of bits
)

// maxExponent keeps exp within the exponents of a big.Float, with room for products.
const maxExponent = 1e7

var none = math.Inf(-1)

// logSum is log₂(2ˣ + 2ʸ).
func logSum(x, y float64) float64 {
	high, low := max(x, y), min(x, y)
	if low == none || high-low > -floatError {
		return high
	}
	return high + math.Log2(1+math.Exp2(low-high))
}

func point(x float64) ball {
	return ball{centre: exactly(x), size: math.Log2(math.Abs(x)), doubt: none, noise: none}
}

// result is the outcome of one step, before the errors of its arguments are added.
func result(x *big.Float) ball {
	size := log2(x)
	return ball{centre: x, size: size, doubt: size + ownError, noise: size + floatError}
}

// from adds the errors of an argument, in which the slope has the given logarithm.
func (b ball) from(arg ball, slope float64) ball {
	b.doubt = logSum(b.doubt, arg.doubt+slope)
	b.noise = logSum(b.noise, arg.noise+slope)
	return b
}

func (b ball) defined() bool { return b.centre != nil }

// signed reports whether b is clear of 0.
func (b ball) signed() bool { return b.defined() && b.size > b.doubt+1 }

// float is NaN if b is undefined. So are the bounds below, and no comparison with them then reports a fault.
func (b ball) float() float64 {
	if !b.defined() {
		return math.NaN()
	}
	return rounded(b.centre)
}

// slack is how far a proven figure may be on the wrong side of b: its doubt, and its rounding to a float64.
func (b ball) slack() float64 {
	const underflow = 1e-280 // the least float64 times any stakes, slopes and widths
	return 2*math.Exp2(logSum(b.doubt, b.size+coefficientError)) + underflow
}

func (b ball) low() float64  { return b.float() - b.slack() }
func (b ball) high() float64 { return b.float() + b.slack() }

// rounding is how far a figure that was computed in float64 may be from b.
func (b ball) rounding() float64 {
	const reordering = 1024 // the engine may take other steps than the formula does
	return reordering*math.Exp2(b.noise) + b.slack()
}

func (b ball) plus(c ball) ball {
	if !b.defined() || !c.defined() {
		return ball{}
	}
	return result(bigAdd(b.centre, c.centre)).from(b, 0).from(c, 0)
}

func (b ball) minus(c ball) ball { return b.plus(c.negated()) }

func (b ball) negated() ball {
	if b.defined() {
		b.centre = bigNeg(b.centre)
	}
	return b
}

func (b ball) abs() ball {
	if b.defined() && b.centre.Sign() < 0 {
		return b.negated()
	}
	return b
}

func (b ball) times(c ball) ball {
	if !b.defined() || !c.defined() {
		return ball{}
	}
	// The noise stands in for a factor of 0, which would hide the product of two errors.
	return result(bigMul(b.centre, c.centre)).from(b, logSum(c.size, c.noise)).from(c, b.size)
}

func (b ball) over(c ball) ball {
	if !b.defined() || !c.signed() {
		return ball{}
	}
	q := result(bigQuo(b.centre, c.centre))
	return q.from(b, -c.size).from(c, q.size-c.size)
}

func (b ball) power(exponent float64) ball {
	switch {
	case exponent == 1 || !b.defined():
		return b
	case exponent > 1 && exponent == math.Trunc(exponent):
		return b.times(b.power(exponent - 1))
	case exponent > 0 && b.size == none && b.doubt == none:
		b.noise *= exponent
		return b
	}
	return b.log().times(point(exponent)).exp()
}

func (b ball) exp() ball {
	x := b.float()
	switch {
	case x < -maxExponent:
		tiny := -maxExponent * math.Log2E
		return ball{centre: fresh(), size: none, doubt: tiny, noise: tiny}
	case x <= maxExponent && b.doubt < 0:
		y := result(bigExp(b.centre))
		return y.from(b, y.size)
	}
	return ball{}
}

func (b ball) log() ball {
	if !b.signed() || b.centre.Sign() < 0 {
		return ball{}
	}
	return result(bigLog(b.centre)).from(result(bigOne), 0).from(b, -b.size)
}

// wave applies a sine or a cosine.
func (b ball) wave(f func(*big.Float) *big.Float) ball {
	if !b.defined() {
		return b
	}
	return result(f(b.centre)).from(result(b.centre), 0).from(b, 0)
}

func (b ball) sigmoid() ball {
	small := b.abs().negated().exp()
	if b.float() < 0 {
		return small.over(point(1).plus(small))
	}
	return point(1).over(point(1).plus(small))
}

func (b ball) softplus() ball {
	return b.ramp().plus(point(1).plus(b.abs().negated().exp()).log())
}

func (b ball) ramp() ball {
	switch {
	case !b.defined() || b.centre.Sign() >= 0:
		return b
	case b.size > b.noise+1 && b.signed():
		return point(0)
	}
	return point(0).from(b, 0)
}

// step is undefined so near to 0 that float64 could take the other side.
func (b ball) step() ball {
	switch {
	case !b.defined() || math.Abs(b.float()) <= b.rounding():
		return ball{}
	case b.centre.Sign() > 0:
		return point(1)
	}
	return point(0)
}

// place evaluates expressions at one profile, and each shared node once.
type place struct {
	profile []float64
	known   map[*expr]ball
}

func at(profile []float64) place { return place{profile, map[*expr]ball{}} }

func (p place) value(e *expr) ball {
	b, ok := p.known[e]
	if !ok {
		b = p.evaluate(e)
		p.known[e] = b
	}
	return b
}

func (p place) evaluate(e *expr) ball {
	switch {
	case e.op == opNumber:
		return point(e.value)
	case e.op == opCoefficient:
		b := point(e.value)
		b.doubt = b.size + coefficientError
		return b
	case e.op == opAction:
		b := point(p.profile[e.action])
		b.noise = b.size + floatError
		return b
	case len(e.args) == 0:
		return point(0)
	}
	x := p.value(e.args[0])
	switch e.op {
	case opSum:
		for _, term := range e.args[1:] {
			x = x.plus(p.value(term))
		}
		return x
	case opProduct:
		return x.times(p.value(e.args[1]))
	case opQuotient:
		return x.over(p.value(e.args[1]))
	case opPower:
		return x.power(e.value)
	case opExp:
		return x.exp()
	case opLog:
		return x.log()
	case opSin:
		return x.wave(bigSin)
	case opCos:
		return x.wave(bigCos)
	case opSigmoid:
		return x.sigmoid()
	case opSoftplus:
		return x.softplus()
	case opRamp:
		return x.ramp()
	}
	return x.step()
}
