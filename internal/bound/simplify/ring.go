package simplify

// This file brings an expression to its canonical form. Two atoms are the same only if their keys are,
// and a key is made of the operation and the canonical forms of its operands.

import (
	"slices"
	"strings"

	"github.com/alphagame/alphagame/autodiff"
)

// ring turns expressions into polynomials in atoms, with exact rational coefficients and exponents.
type ring struct {
	*Simplifier
	thorough bool // whether to use the identities between functions, which can make a form much longer
	budget   int  // the terms that it may still handle
	maxTerms int  // that one product may be multiplied out to

	atoms       []atom
	atomIDs     map[string]int32
	monomials   [][]factor
	monomialIDs map[string]int32
	forms       map[autodiff.Expr]polynomial
	key         []byte
}

// atom is what a polynomial cannot look inside: an input, a function's value, or a sum that is kept whole.
type atom struct {
	expr autodiff.Expr // as first seen, since the modeller's spelling usually suits intervals
	sum  polynomial    // what it equals, if it is a sum
}

func newRing(s *Simplifier, thorough bool, maxTerms int) *ring {
	return &ring{
		Simplifier: s, thorough: thorough, maxTerms: maxTerms, atomIDs: map[string]int32{},
		monomials: [][]factor{nil}, monomialIDs: map[string]int32{"": 0}, forms: map[autodiff.Expr]polynomial{},
	}
}

func (r *ring) intern(key string, a atom) int32 {
	id, known := r.atomIDs[key]
	if !known {
		id = int32(len(r.atoms))
		r.atoms = append(r.atoms, a)
		r.atomIDs[key] = id
	}
	return id
}

func (r *ring) opaque(key string, e autodiff.Expr) polynomial {
	return r.raised(r.intern(key, atom{expr: e}), one)
}

func (r *ring) form(e autodiff.Expr) polynomial {
	p, known := r.forms[e]
	if !known {
		p = r.convert(e)
		r.forms[e] = p
	}
	return p
}

func (r *ring) convert(e autodiff.Expr) polynomial {
	op, x, y := r.graph.Node(e)
	switch op {
	case autodiff.Constant:
		c, _ := r.graph.Value(e)
		return constant(exactly(c))
	case autodiff.Add:
		return r.add(r.form(x), r.form(y))
	case autodiff.Sub:
		return r.add(r.form(x), r.form(y).neg())
	case autodiff.Neg:
		return r.form(x).neg()
	case autodiff.Mul:
		return r.multiply(x, y)
	case autodiff.Div:
		r.form(x) // atoms are numbered as they are met
		q := r.power(y, exactly(-1))
		return r.mul(r.multiplicand(x, q), q)
	case autodiff.Square:
		return r.power(x, exactly(2))
	case autodiff.Sqrt:
		return r.power(x, exactly(0.5))
	case autodiff.Pow:
		if power, known := r.form(y).constant(); known {
			return r.power(x, power)
		}
		return r.opaque("pow "+r.form(x).key()+r.form(y).key(), e)
	case autodiff.Min, autodiff.Max:
		return r.extreme(op, e)
	case autodiff.LogSumExp:
		if g := r.graph; r.thorough {
			return r.form(g.Apply(autodiff.Log, g.Add(g.Apply(autodiff.Exp, x), g.Apply(autodiff.Exp, y))))
		}
		return r.extreme(op, e)
	}
	if op.Arity() == 0 {
		return r.opaque("leaf "+string(exactly(float64(e)).appendKey(nil)), e)
	}
	return r.function(op, x, e)
}

func (r *ring) multiply(x, y autodiff.Expr) polynomial {
	if r.maxTerms == 0 {
		p, q := r.whole(x), r.whole(y)
		if len(p) == 1 {
			r.spend(len(r.monomials[p[0].monomial]) / factorsPerTerm)
		}
		return r.mul(p, q)
	}
	p, q := r.form(x), r.form(y)
	if len(p) < len(q) {
		x, p, q = y, q, p
	}
	if len(q) > 1 && len(p)*len(q) > r.maxTerms {
		return r.mul(r.wholePower(x, one), q)
	}
	return r.mul(r.multiplicand(x, q), q)
}

// factorsPerTerm is how many factors of a long monomial cost as much as a term.
const factorsPerTerm = 16

// whole returns the form of x as one term, or none.
func (r *ring) whole(x autodiff.Expr) polynomial {
	if p := r.form(x); len(p) < 2 {
		return p
	}
	return r.wholePower(x, one)
}

// multiplicand returns the form of x to multiply q by.
// If q is one term that holds x as an atom, x stays whole, so that the powers add.
func (r *ring) multiplicand(x autodiff.Expr, q polynomial) polynomial {
	p := r.form(x)
	mayBeX := func(f factor) bool { return len(r.atoms[f.atom].sum) == len(p) }
	if len(p) < 2 || len(q) != 1 || !slices.ContainsFunc(r.monomials[q[0].monomial], mayBeX) {
		return p
	}
	if id, known := r.atomIDs["sum "+p.scale(one.div(p.leading())).key()]; known && !r.powerOf(id, q[0].monomial).zero() {
		return r.wholePower(x, one)
	}
	return p
}

func (r *ring) power(base autodiff.Expr, exponent number) polynomial {
	n, whole := exponent.whole()
	if r.thorough && !whole {
		if x, y, sign, found := r.positiveFactors(base); found {
			r.spend(1)
			return r.mul(r.power(x, exponent), r.power(y, exponent.mul(sign)))
		}
	}
	p := r.form(base)
	switch {
	case len(p) == 0 && exponent.float > 0:
		return nil
	case len(p) == 0:
		panic(tooLarge{}) // nothing can be said of 1/0
	case len(p) == 1 && (whole || r.distributes(p[0])):
		factors := slices.Clone(r.monomials[p[0].monomial])
		for k := range factors {
			factors[k].power = factors[k].power.mul(exponent)
		}
		return r.mul(r.constantPower(p[0].coefficient, exponent), polynomial{{r.monomial(factors), one}})
	case whole && n >= 0 && fits(len(p), n, r.maxTerms):
		return r.expandPower(p, n)
	}
	return r.wholePower(base, exponent)
}

// fits reports whether terms to the power n is within a limit.
func fits(terms, n, limit int) bool {
	for size := 1; n > 0; n-- {
		size *= terms
		if size > limit {
			return false
		}
	}
	return true
}

// distributes reports whether a fractional power of a term is the product of its factors' powers,
// which fails for (x²)^½ if x can be negative.
func (r *ring) distributes(t term) bool {
	return t.coefficient.float > 0 && !slices.ContainsFunc(r.monomials[t.monomial], func(f factor) bool {
		return r.enclose(r.atoms[f.atom].expr, wholeBox).Lo < 0
	})
}

// constantPower returns c to a power. Unless that is whole, c is positive.
func (r *ring) constantPower(c, exponent number) polynomial {
	if c == one {
		return constant(one)
	}
	if n, whole := exponent.whole(); whole {
		return constant(c.pow(n))
	}
	if c.float < 1 {
		c, exponent = one.div(c), exponent.neg()
	}
	return r.raised(r.intern("number "+string(c.appendKey(nil)), atom{r.literal(c), constant(c)}), exponent)
}

// wholePower raises a sum without multiplying it out. Sums that differ by a factor share an atom.
func (r *ring) wholePower(base autodiff.Expr, exponent number) polynomial {
	p := r.form(base)
	key := p.scale(one.div(p.leading())).key()
	if _, known := r.atomIDs["sum "+key]; !known && r.enclose(base, wholeBox).Contains(0) {
		// The modeller's spelling cannot keep this sum from 0, where a root or a reciprocal is at its worst.
		if other := r.emit(p); r.logWidth(other) < r.logWidth(base) {
			base = other
		}
	}
	id := r.intern("sum "+key, atom{base, p})
	if _, whole := exponent.whole(); !whole && p.leading().float > 0 != (r.atoms[id].sum.leading().float > 0) {
		id = r.intern("opposite "+key, atom{base, p})
	}
	return r.mul(r.constantPower(p.leading().div(r.atoms[id].sum.leading()), exponent), r.raised(id, exponent))
}

// extreme names a nest of minima, maxima or soft maxima by its operands, in any order.
func (r *ring) extreme(op autodiff.Op, e autodiff.Expr) polynomial {
	var keys []string
	var gather func(autodiff.Expr)
	gather = func(e autodiff.Expr) {
		r.spend(1)
		if found, x, y := r.graph.Node(e); found == op {
			gather(x)
			gather(y)
		} else {
			keys = append(keys, r.form(e).key())
		}
	}
	gather(e)
	slices.Sort(keys)
	if op != autodiff.LogSumExp {
		keys = slices.Compact(keys)
	}
	return r.opaque(op.String()+" "+strings.Join(keys, ""), e)
}

// function returns the form of e, which is op of x.
func (r *ring) function(op autodiff.Op, x, e autodiff.Expr) polynomial {
	g, p := r.graph, r.form(x)
	if op == autodiff.Log1p {
		return r.function(autodiff.Log, g.Add(autodiff.One, x), e)
	}
	if r.thorough {
		if rewritten, found := r.identity(op, x); found {
			return rewritten
		}
	}
	switch {
	case len(p) == 0:
		if c, exact := g.Value(g.Apply(op, autodiff.Zero)); exact {
			return constant(exactly(c))
		}
	case p.leading().float > 0:
	case op.Parity() == autodiff.Even:
		p = p.neg()
	case op.Parity() == autodiff.Odd:
		return r.opaque(op.String()+" "+p.neg().key(), g.Neg(e)).neg()
	}
	return r.opaque(op.String()+" "+p.key(), e)
}
