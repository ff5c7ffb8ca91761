package simplify

// This file is the arithmetic of sparse polynomials, whose exponents may be any rationals, and the way back
// from one to an expression, by a greedy multivariate Horner scheme (Ceberio and Kreinovich, 2004).

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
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
	r.budget -= work
	if r.budget < 0 {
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
		r.monomials = append(r.monomials, merged)
		r.monomialIDs[string(r.key)] = id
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

// literal returns a number as an expression.
func (s *Simplifier) literal(c number) autodiff.Expr {
	if c.exact == nil {
		return s.graph.Constant(c.float)
	}
	key := string(c.appendKey(nil))
	e, known := s.literals[key]
	if !known {
		e = s.graph.Rounded(c.float)
		s.literals[key] = e
	}
	return e
}

// emit writes p by Horner's rule, since an interval is the tighter the fewer times each atom occurs.
func (r *ring) emit(p polynomial) autodiff.Expr {
	var parts []autodiff.Expr
	for {
		r.spend(len(p))
		shared, found := r.commonest(p)
		if !found {
			break
		}
		var with []term
		var without polynomial
		for _, t := range p {
			if r.powerOf(shared.atom, t.monomial).float*shared.power.float > 0 {
				with = append(with, r.shifted(t, shared.atom, shared.power.neg()))
			} else {
				without = append(without, t)
			}
		}
		parts = append(parts, r.times(r.emit(r.collect(with)), shared))
		p = without
	}
	for _, t := range p {
		parts = append(parts, r.emitTerm(t))
	}
	return r.graph.Sum(parts)
}

func (r *ring) emitTerm(t term) autodiff.Expr {
	return r.timesAll(r.literal(t.coefficient), r.monomials[t.monomial])
}

// timesAll multiplies a long list of factors by halves, which keeps its gradient short.
func (r *ring) timesAll(product autodiff.Expr, factors []factor) autodiff.Expr {
	if half := len(factors) / 2; len(factors) > factorsPerTerm {
		return r.graph.Mul(r.timesAll(product, factors[:half]), r.timesAll(autodiff.One, factors[half:]))
	}
	for _, f := range factors {
		product = r.times(product, f)
	}
	return product
}

func (r *ring) times(e autodiff.Expr, f factor) autodiff.Expr {
	base := r.atoms[f.atom].expr
	if n, whole := f.power.whole(); whole && n < 0 {
		return r.graph.Div(e, r.graph.Pow(base, r.graph.Constant(float64(-n))))
	}
	return r.graph.Mul(e, r.graph.Pow(base, r.literal(f.power)))
}

// commonest finds the factor that most terms share, if two do. Atoms that vary come first,
// so that constant parts end up added together before they multiply anything.
func (r *ring) commonest(p polynomial) (best factor, found bool) {
	type side struct {
		atom     int32
		negative bool
	}
	type tally struct {
		count int
		power number // the one nearest to zero
	}
	tallies, bestScore := map[side]tally{}, 0
	for _, t := range p {
		for _, f := range r.monomials[t.monomial] {
			key := side{f.atom, f.power.float < 0}
			seen := tallies[key]
			if seen.count == 0 || f.power.float*f.power.float < seen.power.float*seen.power.float {
				seen.power = f.power
			}
			seen.count++
			tallies[key] = seen
			score := seen.count
			if r.graph.Varies(r.atoms[f.atom].expr) {
				score += len(p)
			}
			if seen.count > 1 && score > bestScore {
				best, bestScore = factor{f.atom, seen.power}, score
			}
		}
	}
	return best, bestScore > 0
}
