package simplify

// This file holds the identities between functions, and the common denominator. Each lengthens a form,
// so it is tried only where a cancellation is in sight.

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
)

// identity writes op of x in fewer kinds of function, of simpler arguments, if it knows how.
func (r *ring) identity(op autodiff.Op, x autodiff.Expr) (polynomial, bool) {
	g := r.graph
	exp := func(c float64) autodiff.Expr { return g.Apply(autodiff.Exp, g.Scale(c, x)) }
	logistic := func(c float64) autodiff.Expr { return g.Div(autodiff.One, g.Add(autodiff.One, exp(-c))) }
	switch op {
	case autodiff.Sigmoid:
		return r.form(logistic(1)), true
	case autodiff.Tanh:
		return r.form(g.Sub(g.Scale(2, logistic(2)), autodiff.One)), true
	case autodiff.Sech2:
		return r.form(g.Scale(4, g.Mul(logistic(2), g.Sub(autodiff.One, logistic(2))))), true
	case autodiff.Sinh:
		return r.form(g.Scale(0.5, g.Sub(exp(1), exp(-1)))), true
	case autodiff.Cosh:
		return r.form(g.Scale(0.5, g.Add(exp(1), exp(-1)))), true
	case autodiff.Tan:
		return r.form(g.Div(g.Apply(autodiff.Sin, x), g.Apply(autodiff.Cos, x))), true
	case autodiff.Exp:
		return r.splitExp(r.form(x)), true
	case autodiff.Log:
		return r.splitLog(x)
	case autodiff.Softplus:
		return r.form(g.Apply(autodiff.Log, g.Add(autodiff.One, exp(1)))), true
	case autodiff.Sin, autodiff.Cos:
		return r.splitAngle(op, r.form(x))
	}
	return nil, false
}

// splitExp uses exp(cx + dy) = exp(x)ᶜ exp(y)ᵈ.
func (r *ring) splitExp(p polynomial) polynomial {
	product := constant(one)
	for _, t := range p {
		unit := polynomial{{t.monomial, one}}
		e := r.emit(unit)
		if op, x, _ := r.graph.Node(e); op == autodiff.Log {
			product = r.mul(product, r.power(x, t.coefficient))
			continue
		}
		id := r.intern("exp "+unit.key(), atom{expr: r.graph.Apply(autodiff.Exp, e)})
		product = r.mul(product, r.raised(id, t.coefficient))
	}
	return product
}

// positiveFactors returns the two factors of a product, quotient or square, with the sign of the second's
// exponent, if neither can be negative.
func (r *ring) positiveFactors(e autodiff.Expr) (x, y autodiff.Expr, sign number, found bool) {
	op, x, y := r.graph.Node(e)
	sign = one
	switch op {
	case autodiff.Mul:
	case autodiff.Div:
		sign = one.neg()
	case autodiff.Square:
		y = x
	default:
		return x, y, sign, false
	}
	return x, y, sign, r.enclose(x, wholeBox).Lo >= 0 && r.enclose(y, wholeBox).Lo >= 0
}

// splitLog uses log(xᶜ yᵈ) = c log x + d log y.
func (r *ring) splitLog(e autodiff.Expr) (polynomial, bool) {
	g := r.graph
	if x, y, sign, found := r.positiveFactors(e); found {
		return r.add(r.form(g.Apply(autodiff.Log, x)), r.form(g.Apply(autodiff.Log, y)).scale(sign)), true
	}
	p := r.form(e)
	if len(p) > 1 {
		p = r.wholePower(e, one)
	}
	if len(p) != 1 || !r.distributes(p[0]) {
		return nil, false
	}
	log := func(p polynomial) polynomial {
		argument := r.emit(p)
		if op, x, _ := g.Node(argument); op == autodiff.Exp {
			return r.form(x)
		}
		return r.opaque("log "+p.key(), g.Apply(autodiff.Log, argument))
	}
	var sum polynomial
	if p[0].coefficient != one {
		sum = log(constant(p[0].coefficient))
	}
	for _, f := range r.monomials[p[0].monomial] {
		sum = r.add(sum, log(r.raised(f.atom, one)).scale(f.power))
	}
	return sum, true
}

// maxAngles is the most angles in a sum or multiple that is split, since each doubles the terms.
const maxAngles = 4

// splitAngle uses the addition formulas on a short sum or a small multiple.
func (r *ring) splitAngle(op autodiff.Op, p polynomial) (polynomial, bool) {
	if len(p) == 0 || len(p) > maxAngles {
		return nil, false
	}
	first, rest := p[:1], p[1:]
	if len(p) == 1 {
		n, whole := p[0].coefficient.whole()
		if !whole || n*n == 1 || n*n > maxAngles*maxAngles {
			return nil, false
		}
		first = polynomial{{p[0].monomial, exactly(math.Copysign(1, float64(n)))}}
		rest = r.add(p, first.neg())
	}
	of := func(op autodiff.Op, angle polynomial) polynomial { return r.form(r.graph.Apply(op, r.emit(angle))) }
	sin, cos := autodiff.Sin, autodiff.Cos
	if op == sin {
		return r.add(r.mul(of(sin, first), of(cos, rest)), r.mul(of(cos, first), of(sin, rest))), true
	}
	return r.add(r.mul(of(cos, first), of(cos, rest)), r.mul(of(sin, first), of(sin, rest)).neg()), true
}

// withoutSineSquares uses sin² = 1 - cos².
func (r *ring) withoutSineSquares(p polynomial) polynomial {
	for id := range int32(len(r.atoms)) {
		op, x, _ := r.graph.Node(r.atoms[id].expr)
		if op == autodiff.Neg {
			op, x, _ = r.graph.Node(x)
		}
		if op != autodiff.Sin || r.atoms[id].sum != nil {
			continue
		}
		var terms []term
		for _, t := range p {
			n, whole := r.powerOf(id, t.monomial).whole()
			if !whole || n < 2 {
				terms = append(terms, t)
				continue
			}
			square := r.add(constant(one), r.expandPower(r.form(r.graph.Apply(autodiff.Cos, x)), 2).neg())
			terms = append(terms, r.mul(polynomial{r.shifted(t, id, exactly(float64(-n/2*2)))}, r.expandPower(square, n/2))...)
		}
		p = r.collect(terms)
	}
	return p
}

// overCommonDenominator lowers the powers of each sum to the least that occurs, by multiplying the
// difference out. A rational function that is zero comes out as zero.
func (r *ring) overCommonDenominator(p polynomial) polynomial {
	// A sum holds only atoms older than itself, so the newest goes first.
	for below := int32(len(r.atoms)); ; {
		newest := int32(-1)
		for _, t := range p {
			for _, f := range r.monomials[t.monomial] {
				if f.atom < below && r.atoms[f.atom].sum != nil {
					newest = max(newest, f.atom)
				}
			}
		}
		if newest < 0 {
			return p
		}
		p = r.lowerPowers(p, newest)
		below = newest
	}
}

func (r *ring) lowerPowers(p polynomial, id int32) polynomial {
	least := []number{{}} // one for each class of exponents that differ by whole numbers
	class := func(power number) int {
		return slices.IndexFunc(least, func(other number) bool { _, whole := power.sub(other).whole(); return whole })
	}
	for _, t := range p {
		power := r.powerOf(id, t.monomial)
		if k := class(power); k < 0 {
			least = append(least, power)
		} else if power.float < least[k].float {
			least[k] = power
		}
	}
	var terms []term
	for _, t := range p {
		power, excess := r.powerOf(id, t.monomial), 0
		if k := class(power); k >= 0 {
			excess, _ = power.sub(least[k]).whole()
		}
		excess = max(excess, 0)
		lowered := polynomial{r.shifted(t, id, exactly(float64(-excess)))}
		terms = append(terms, r.mul(lowered, r.expandPower(r.atoms[id].sum, excess))...)
	}
	return r.collect(terms)
}
