// Package simplify rewrites expressions so that what cancels on paper cancels on intervals too.
//
// It brings an expression to a canonical form, a polynomial in atoms, in exact rational arithmetic.
// A rewritten expression equals the original wherever every part of the original is defined and finite.
package simplify

import (
	"math"
	"math/rand/v2"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// Simplifier rewrites the expressions of one graph. It serves one goroutine at a time.
type Simplifier struct {
	graph           *autodiff.Graph
	ranges          func(input int) interval.Interval
	plain, thorough *ring
	factored        *ring // which multiplies nothing out
	lengths         map[autodiff.Expr]int
	literals        map[string]autodiff.Expr
	enclosures      [probes]map[autodiff.Expr]interval.Interval
	work            int
}

// Forms are compared on probes: the whole box, a few small boxes within it, and then a few points.
// Only the whole box is used to prove anything.
const (
	wholeBox  = 0
	boxProbes = 4
	probes    = boxProbes + 2

	probeReach  = 1e6  // from the middle of a range: a further end stands for no limit
	probeMargin = 0.05 // of a range, kept clear at each end, where functions are often singular
	probeParts  = 10   // a small box is this many times narrower than the range
	probeRoom   = 1 - 2*probeMargin - 1./probeParts
)

// The terms that one step of a simplification may handle, and that one product may be multiplied out to.
const (
	plainBudget       = 40_000
	denominatorBudget = 4_000
	thoroughBudget    = 200_000
	plainProduct      = 128
	thoroughProduct   = 4096
)

// An expression that would multiply out to more than longProduct terms is tried in its factors first,
// and left so if that gives fewTerms.
const longProduct, fewTerms = thoroughProduct, 4

// New returns a Simplifier whose results hold while each input stays in its range.
func New(g *autodiff.Graph, ranges func(input int) interval.Interval) *Simplifier {
	s := &Simplifier{graph: g, ranges: ranges, literals: map[string]autodiff.Expr{}, lengths: map[autodiff.Expr]int{}}
	s.plain, s.thorough = newRing(s, false, plainProduct), newRing(s, true, thoroughProduct)
	for probe := range s.enclosures {
		s.enclosures[probe] = map[autodiff.Expr]interval.Interval{}
	}
	return s
}

// Work returns the number of terms handled so far.
func (s *Simplifier) Work() int { return s.work }

// Simplify returns the form of e with the narrowest enclosures among those that it finds.
func (s *Simplifier) Simplify(e autodiff.Expr) autodiff.Expr {
	best, bestScore := e, s.logWidth(e)
	consider := func(r *ring, p polynomial) {
		candidate := r.emit(p)
		if score := s.logWidth(candidate); score <= bestScore || candidate == autodiff.Zero {
			best, bestScore = candidate, score
		}
	}
	var p polynomial
	if s.length(e) > longProduct {
		if s.factored == nil {
			s.factored = newRing(s, false, 0)
		}
		r := s.factored
		if r.within(thoroughBudget, func() { p = r.form(e); consider(r, p) }) && len(p) <= fewTerms {
			return best
		}
	}
	var cancels bool
	r := s.plain
	converted := r.within(plainBudget, func() {
		p = r.form(e)
		consider(r, p)
		cancels = r.hidesIdentity(e, p)
	})
	// Over several denominators a form grows long, which pays only if it then cancels.
	if converted && len(p) > 1 && (cancels || !r.holdsSeveralSums(p)) {
		r.within(denominatorBudget, func() { consider(r, r.overCommonDenominator(p)) })
	}
	if cancels && best != autodiff.Zero {
		r = s.thorough
		r.within(thoroughBudget, func() {
			p = r.withoutSineSquares(r.form(e))
			consider(r, p)
			consider(r, r.withoutSineSquares(r.overCommonDenominator(p)))
		})
	}
	return best
}

// length returns the number of terms that e multiplies out to before any are collected, up to just over longProduct.
func (s *Simplifier) length(e autodiff.Expr) int {
	op, x, y := s.graph.Node(e)
	if op != autodiff.Add && op != autodiff.Sub && op != autodiff.Mul && op != autodiff.Neg {
		return 1
	}
	terms, known := s.lengths[e]
	switch {
	case known:
		return terms
	case op == autodiff.Neg:
		terms = s.length(x)
	case op == autodiff.Mul:
		terms = s.length(x) * s.length(y)
	default:
		terms = s.length(x) + s.length(y)
	}
	s.lengths[e] = min(terms, longProduct+1)
	return s.lengths[e]
}

// within reports whether do finished inside a budget.
func (r *ring) within(budget int, do func()) (finished bool) {
	r.budget = budget
	defer func() {
		r.work += budget - max(r.budget, 0)
		if cause := recover(); cause != nil && cause != (tooLarge{}) {
			panic(cause)
		}
	}()
	do()
	return true
}

// nearlyCancels reports whether a sum is far smaller than its terms at the probe points,
// which suggests an identity that its form does not show.
func (s *Simplifier) nearlyCancels(terms []autodiff.Expr) bool {
	const ratio = 50 // seldom reached by chance at every point, yet it allows a small remainder
	for probe := boxProbes; probe < probes; probe++ {
		sum, gross := 0.0, 0.0
		for _, e := range terms {
			value := s.enclose(e, probe).Mid()
			sum += value
			gross += math.Abs(value)
		}
		if math.Abs(sum) >= gross/ratio {
			return false
		}
	}
	return true
}

// hidesIdentity is nearlyCancels for e and its form p. Multiplying out can make terms cancel that never stood apart.
func (r *ring) hidesIdentity(e autodiff.Expr, p polynomial) bool {
	if addends := Addends(r.graph, e, func(autodiff.Expr) bool { return false }); len(addends) > 1 && !r.nearlyCancels(addends) {
		return false
	}
	terms := make([]autodiff.Expr, len(p))
	for k, t := range p {
		terms[k] = r.emitTerm(t)
	}
	return r.nearlyCancels(terms)
}

func (r *ring) holdsSeveralSums(p polynomial) bool {
	seen := int32(-1)
	for _, t := range p {
		for _, f := range r.monomials[t.monomial] {
			if len(r.atoms[f.atom].sum) < 2 {
				continue
			}
			if seen >= 0 && seen != f.atom {
				return true
			}
			seen = f.atom
		}
	}
	return false
}

// logWidth adds up the logarithms of the widths of e's enclosures.
func (s *Simplifier) logWidth(e autodiff.Expr) (score float64) {
	const narrowest, widest = 1e-300, 1e300 // keep each logarithm finite
	for probe := range boxProbes {
		score += math.Log(min(max(s.enclose(e, probe).Width(), narrowest), widest))
	}
	return score
}

func (s *Simplifier) enclose(e autodiff.Expr, probe int) interval.Interval {
	return s.graph.Enclose(e, func(input int) interval.Interval {
		whole := s.ranges(input)
		if probe == wholeBox {
			return whole
		}
		reach := probeReach
		if !whole.Finite() {
			reach = 1
		}
		part := whole.Meet(interval.Interval{Lo: whole.Mid() - reach, Hi: whole.Mid() + reach})
		draw := float64(rand.NewPCG(uint64(probe), uint64(input)).Uint64()>>11) / (1 << 53) // uniform on [0, 1)
		lo := part.Clamp(part.Lo + part.Width()*(probeMargin+probeRoom*draw))
		if probe >= boxProbes {
			return interval.Point(lo)
		}
		return interval.Interval{Lo: lo, Hi: part.Clamp(lo + part.Width()/probeParts)}
	}, s.enclosures[probe])
}

// Term is one term of a canonical form.
type Term struct {
	Key  string // shared by equal terms of one Simplifier, and no others
	Expr autodiff.Expr
}

// Terms returns the terms of e's canonical form, unless that is too large.
func (s *Simplifier) Terms(e autodiff.Expr) (terms []Term, found bool) {
	found = s.plain.within(thoroughBudget, func() {
		for _, t := range s.plain.form(e) {
			terms = append(terms, Term{polynomial{t}.key(), s.plain.emitTerm(t)})
		}
	})
	return terms, found
}
