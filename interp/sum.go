package interp

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff"
)

// isVast reports whether a sum over a set that holds no index would have many pairs if it were a full matrix.
func (b *batch) isVast(n *node) bool { return b.size()*b.set(n.args[0]).size() > b.sizes.manyPairs }

// lowerSum compiles each addend of a sum as aggregates if it can, and otherwise term by term.
func (b *batch) lowerSum(n *node, s *scope) autodiff.Expr {
	p := b.newSplitter(n)
	var parts []autodiff.Expr
	for _, addend := range p.split(n.args[2]) {
		guards := append(conjuncts(n.args[1]), addend.guards...)
		whole, _ := p.separate(addend)
		l, body := b.newLoop(n, guards, whole.multipliers()), b.multiplied(n.args[2], addend.factors)
		part, aggregated := b.aggregated(l, body, s)
		if !aggregated {
			if l.support == nil {
				l.support = b.vanishes(n, body)
			}
			part = b.unroll(l, body, s)
		}
		parts = append(parts, b.signed(addend, part))
	}
	return b.graph.Sum(parts)
}

// aggregated compiles a sum as aggregates, if it can.
func (b *batch) aggregated(l *loop, body *node, s *scope) (sum autodiff.Expr, done bool) {
	terms, separable := b.separateAll(l, body)
	if !separable || b.writesOut(l.node, body) {
		return sum, false
	}
	defer func(outer bool) { b.inseparable = outer }(b.inseparable)
	b.inseparable = false
	for _, t := range terms {
		t.guards = slices.Concat(l.guards, t.guards)
		sum = b.graph.Add(sum, b.signed(t.term, b.lowerSeparated(l.node, t, s)))
	}
	return sum, !b.inseparable
}

// loopOver returns the loop of a separated term, which passes over entries that do not exist if it can.
func (b *batch) loopOver(n *node, t separated, guards []*node) *loop {
	l := b.newLoop(n, guards, t.multipliers())
	if l.support == nil && t.vanishes && t.computed == nil {
		l.support = b.vanishes(n, b.multiplied(n.args[2], t.feature))
	}
	return l
}

// writesOut reports whether a sum must be written term by term, so that its exponentials can be kept in range.
func (b *batch) writesOut(sum, body *node) bool {
	return b.unrollsExponentials && body.exponential && (sum.args[0].free != 0 || !b.isVast(sum))
}

func (b *batch) signed(t term, e autodiff.Expr) autodiff.Expr {
	if t.negative {
		return b.graph.Neg(e)
	}
	return e
}

func (b *batch) separateAll(l *loop, body *node) (terms []separated, separable bool) {
	p := b.newSplitter(l.node)
	p.multiply = true
	p.powers = l.args[0].free == 0 && l.support == nil && b.set(l.args[0]).size() > b.sizes.manyTerms
	p.weights = p.powers && b.isVast(l.node)
	p.forced = p.weights
	if b.delicate {
		p.powers = p.weights // multiplied out, a sum of squares no longer shows that it is not negative
	}
	for _, t := range p.split(body) {
		s, separable := p.separate(t)
		if !separable {
			return nil, false
		}
		terms = append(terms, s)
	}
	return terms, true
}

// aggregate is Σⱼ weight × feature for each member, with the member's own term kept apart.
type aggregate struct {
	others     autodiff.Expr
	ownWeights []float64 // one for all members, or one for each
	empty      func(member int) bool
}

func (b *batch) lowerSeparated(n *node, t separated, s *scope) autodiff.Expr {
	for k := 0; k < len(t.guards); k++ {
		if guard := t.guards[k]; !guard.holds(n.level) && (k == 0 || !guard.partial) {
			if !b.decide(guard, s) {
				return autodiff.Zero
			}
			t.guards, k = slices.Delete(slices.Clone(t.guards), k, k+1), k-1
		}
	}
	sum, empty := b.sumOverIndex(n, t, s)
	// An empty sum is 0 even if a factor of its terms is undefined, as 1 / degree is for an isolated node.
	fragile := slices.ContainsFunc(t.outer, func(f factor) bool { return f.partial || f.divides && (f.free != 0 || f.varies) })
	if sum == autodiff.Zero || fragile && b.agreeOn(empty) {
		return autodiff.Zero
	}
	for _, f := range t.outer {
		e, op := b.lower(f.node, s), autodiff.Mul
		if f.divides {
			op = autodiff.Div
			b.requireNonzero(n.args[2], e, s)
		}
		b.originate(n.args[2])
		sum = b.graph.Apply(op, sum, e)
	}
	return sum
}

// sumOverIndex returns the sum of a term without its outer factors, and a test of whose sum has no terms.
func (b *batch) sumOverIndex(n *node, t separated, s *scope) (autodiff.Expr, func(member int) bool) {
	if t.group == nil {
		sums := b.constants(b.over(n, "sum", b.conjunction(n, t.guards), b.multiplied(n.args[2], t.weights)), s)
		return b.column(sums), func(member int) bool { return sums[member%len(sums)] == 0 }
	}
	var a aggregate
	var shared bool
	if t.group.several() {
		t.vanishes = b.vanishes(n, b.multiplied(n.args[2], t.feature)) != nil || t.entry == b.multiplied(n.args[2], t.feature)
		a, shared = b.pool(n, &t, s)
	} else if a, shared = b.total(n, &t, s); !shared {
		a, shared = b.poolByKind(n, &t, s)
	}
	if !shared {
		a = b.weightedSum(n, t, s)
	}
	feature := b.multiplied(n.args[2], t.feature)
	hasOwn := func(member int) bool { return a.ownWeights[member%len(a.ownWeights)] != 0 }
	empty := func(member int) bool { return a.empty(member) && !hasOwn(member) }
	if !slices.ContainsFunc(a.ownWeights, func(w float64) bool { return w != 0 }) {
		return a.others, empty
	}
	own := b.graph.Variable(0)
	if feature.kind != action || t.group.several() {
		b.agreeOn(hasOwn) // or a weight of zero could meet an infinite feature
		own = b.lower(feature, s.nested(n.level, n.index, b.root.at))
	}
	return b.graph.Add(a.others, b.graph.Mul(b.column(a.ownWeights), own)), empty
}
