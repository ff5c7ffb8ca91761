package simplify

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// polynomial is a sum of terms with distinct monomials, in ascending order. None is zero.
type polynomial []term

type term struct {
	monomial    int32 // 0 is the empty product
	coefficient number
}

// factor is an atom to a power that is not zero. A monomial lists them by ascending atom.
type factor struct {
	atom  int32
	power number
}

// tooLarge is the panic that abandons a form which outgrows its budget.
type tooLarge struct{}

func constant(c number) polynomial {
	if c.zero() {
		return nil
	}
	return polynomial{{0, c}}
}

func (p polynomial) constant() (number, bool) {
	switch {
	case len(p) == 0:
		return number{}, true
	case len(p) == 1 && p[0].monomial == 0:
		return p[0].coefficient, true
	}
	return number{}, false
}

func (p polynomial) scale(c number) polynomial {
	if c == one {
		return p
	}
	scaled := make(polynomial, len(p))
	for k, t := range p {
		scaled[k] = term{t.monomial, t.coefficient.mul(c)}
	}
	return scaled
}

func (p polynomial) neg() polynomial {
	negated := make(polynomial, len(p))
	for k, t := range p {
		negated[k] = term{t.monomial, t.coefficient.neg()}
	}
	return negated
}

// leading returns the coefficient that a polynomial is divided by to compare it up to scale.
func (p polynomial) leading() number { return p[len(p)-1].coefficient }

func (p polynomial) key() string {
	key := binary.LittleEndian.AppendUint32(nil, uint32(len(p)))
	for _, t := range p {
		key = t.coefficient.appendKey(binary.LittleEndian.AppendUint32(key, uint32(t.monomial)))
	}
	return string(key)
}

func (r *ring) spend(work int) {
	if r.budget -= work; r.budget < 0 {
		panic(tooLarge{})
	}
}

// collect makes a polynomial of terms in any order, reusing their memory.
func (r *ring) collect(terms []term) polynomial {
	r.spend(len(terms))
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(a.monomial, b.monomial) })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].monomial == t.monomial {
			merged[last].coefficient = merged[last].coefficient.add(t.coefficient)
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t term) bool { return t.coefficient.zero() })
}

func (r *ring) add(p, q polynomial) polynomial { return r.collect(slices.Concat(p, q)) }

func (r *ring) mul(p, q polynomial) polynomial {
	r.spend(len(p) * len(q))
	terms := make([]term, 0, len(p)*len(q))
	for _, a := range p {
		for _, b := range q {
			terms = append(terms, term{r.product(a.monomial, b.monomial), a.coefficient.mul(b.coefficient)})
		}
	}
	return r.collect(terms)
}

func (r *ring) expandPower(p polynomial, n int) polynomial {
	power := constant(one)
	for range n {
		power = r.mul(power, p)
	}
	return power
}

func (r *ring) product(a, b int32) int32 {
	if a == 0 || b == 0 {
		return a + b
	}
	return r.monomial(slices.Concat(r.monomials[a], r.monomials[b]))
}

// monomial numbers a product of factors in any order, reusing their memory.
func (r *ring) monomial(factors []factor) int32 {
	slices.SortStableFunc(factors, func(a, b factor) int { return cmp.Compare(a.atom, b.atom) })
	merged := factors[:0]
	for _, f := range factors {
		if last := len(merged) - 1; last >= 0 && merged[last].atom == f.atom {
			merged[last].power = merged[last].power.add(f.power)
		} else {
			merged = append(merged, f)
		}
	}
	merged = slices.DeleteFunc(merged, func(f factor) bool { return f.power.zero() })
	r.key = r.key[:0]
	for _, f := range merged {
		r.key = f.power.appendKey(binary.LittleEndian.AppendUint32(r.key, uint32(f.atom)))
	}
	id, known := r.monomialIDs[string(r.key)]
	if !known {
		id = int32(len(r.monomials))
		r.monomials, r.monomialIDs[string(r.key)] = append(r.monomials, merged), id
	}
	return id
}

// raised returns an atom to a power.
func (r *ring) raised(atom int32, power number) polynomial {
	return polynomial{{r.monomial([]factor{{atom, power}}), one}}
}

// powerOf returns the exponent of an atom in a monomial.
func (r *ring) powerOf(atom, monomial int32) number {
	for _, f := range r.monomials[monomial] {
		if f.atom == atom {
			return f.power
		}
	}
	return number{}
}

// shifted multiplies a term by an atom to a power.
func (r *ring) shifted(t term, atom int32, power number) term {
	return term{r.monomial(append(slices.Clone(r.monomials[t.monomial]), factor{atom, power})), t.coefficient}
}
