package simplify

import "github.com/alphagame/alphagame/autodiff"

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
		parts, p = append(parts, r.times(r.emit(r.collect(with)), shared)), without
	}
	for _, t := range p {
		parts = append(parts, r.emitTerm(t))
	}
	return r.graph.Sum(parts)
}

func (r *ring) emitTerm(t term) autodiff.Expr {
	product := r.literal(t.coefficient)
	for _, f := range r.monomials[t.monomial] {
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
