package interp

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff"
)

// lower returns a node as an expression in the batch's inputs.
func (b *batch) lower(n *node, s *scope) autodiff.Expr {
	for s.parent != nil && !n.holds(s.level) {
		s = s.parent
	}
	e, known := s.known[n]
	if !known {
		e = b.translate(n, s)
		s.known[n] = e
	}
	return e
}

func (b *batch) translate(n *node, s *scope) autodiff.Expr {
	switch {
	case !n.varies:
		return b.column(b.constants(n, s))
	case n.kind == action:
		return b.lowerAction(n, s)
	case n.kind == recurring:
		return b.lowerRecurrence(n, s)
	case n.kind == branch && b.decide(n.args[0], s):
		return b.lower(n.args[1], s)
	case n.kind == branch:
		return b.lower(n.args[2], s)
	case n.kind == reduction && n.name == "sum":
		return b.lowerSum(n, s)
	case n.kind == reduction && n.name == "prod" && b.hasPositiveFactors(n):
		return b.lowerProduct(n, s)
	case n.kind == reduction:
		return b.unroll(b.newLoop(n, conjuncts(n.args[1]), nil), n.args[2], s)
	case n.kind != arithmetic:
		b.fail(n, "", "%s cannot depend on an action", b.text(n))
	}
	operands := make([]autodiff.Expr, len(n.args))
	for k, arg := range n.args {
		outer := b.delicate
		b.delicate = outer || n.mindsTheSignOf(k)
		operands[k], b.delicate = b.lower(arg, s), outer
	}
	switch n.op {
	case autodiff.Div:
		b.requireNonzero(n, operands[1], s)
	case autodiff.Pow:
		b.separateExactPowers(operands[1])
	}
	b.originate(n)
	return b.graph.Apply(n.op, operands...)
}

// mindsTheSignOf reports whether an operation is smooth only while an operand stays clear of zero.
func (n *node) mindsTheSignOf(operand int) bool {
	switch n.op {
	case autodiff.Div:
		return operand == 1
	case autodiff.Pow:
		return n.args[1].kind != literal || !isWhole(n.args[1].value.number)
	}
	return n.op.Edge(0) > autodiff.Corner
}

// originate makes n the source of the instructions that follow.
func (b *batch) originate(n *node) {
	b.reserve(n, 0)
	if n.origin == 0 {
		n.origin, b.origins = int32(len(b.origins)), append(b.origins, n.Span)
	}
	b.graph.Origin = n.origin
}

// valuesOf returns the values of a lowered constant: one, or one for each member. Otherwise it returns nil.
func (b *batch) valuesOf(e autodiff.Expr) []float64 {
	if c, known := b.graph.Value(e); known {
		return []float64{c}
	}
	if k, isInput := b.graph.Input(e); isInput {
		return b.inputs[k].Values
	}
	return nil
}

func (b *batch) requireNonzero(n *node, divisor autodiff.Expr, s *scope) {
	if member := slices.Index(b.valuesOf(divisor), 0); member >= 0 {
		b.enter(s, member)
		b.failDivision(n)
	}
}

// separateExactPowers gives the exponents 0, 1 and 2 tapes of their own, since the general
// rule for three derivatives of xᵖ has a pole at 0 for them.
func (b *batch) separateExactPowers(exponent autodiff.Expr) {
	if values := b.valuesOf(exponent); len(values) > 1 {
		b.agree(func(member int) int32 { return int32(slices.Index([]float64{0, 1, 2}, values[member])) })
	}
}

func (b *batch) lowerAction(n *node, s *scope) autodiff.Expr {
	const foreign = -2 // and not missing, or one of the member's own
	b.reserve(n, b.size())
	actions := make([]int, b.size())
	slot := b.agree(func(member int) int32 {
		b.enter(s, member)
		entry := b.entryOf(n)
		if entry == missing {
			return missing
		}
		actions[member] = n.array.action(entry)
		if first, end := b.span(member); actions[member] >= first && actions[member] < end {
			return int32(actions[member] - first)
		}
		return foreign
	})
	switch slot {
	case missing:
		return autodiff.Zero
	case foreign:
		return b.pick(n.array.group, func(member int) int { return actions[member] })
	}
	return b.graph.Variable(int(slot))
}

// unroll writes a reduction out term by term. Members must agree on the number of terms, and the term
// of a member's own label comes first, so that they agree on where the own action stands.
func (b *batch) unroll(l *loop, body *node, s *scope) autodiff.Expr {
	b.foreseeLoop(l, b.size())
	least := b.termsOf(l, s).least
	b.foreseeUnrolled(l.node, least)
	ownFirst := b.group != nil && (!b.group.several() || runsOverPlayers(body, l.level, map[*node]bool{}))
	picks := grown(b.compiler, l, []int32(nil), least, pickBytes)
	sets := make([]value, b.size())
	terms := int(b.agree(func(member int) int32 {
		b.enter(s, member)
		start, hasOwn, own := len(picks), int32(0), b.root.at(member)
		b.visit(l, func(v value, _ float64) {
			picks, sets[member] = append(grown(b.compiler, l, picks, 1, pickBytes), int32(v.position)), v
			if ownFirst && v.equals(own) {
				copy(picks[start+1:], picks[start:])
				picks[start], hasOwn = int32(v.position), 1
			}
		})
		b.foreseeUnrolled(l.node, len(picks))
		return int32(len(picks)-start)<<1 | hasOwn
	}) >> 1)
	if b.unrolled, b.written = b.unrolled+len(picks), b.written+terms; terms == 0 {
		b.enter(s, 0)
		return b.graph.Constant(b.ofNothing(l.node))
	}
	parts := make([]autodiff.Expr, terms)
	known := 0 // the inputs before the first sample, which leaves out what the terms share
	for k := range parts {
		switch k {
		case sampledTerms:
			known = len(b.inputs)
		case 2 * sampledTerms:
			b.foreseeInputs(l.node, b.inputs[known:], sampledTerms, terms-k)
		}
		parts[k] = b.lower(body, s.nested(l.level, l.index, func(member int) value {
			return value{position: int(picks[member*terms+k]), object: sets[member].object}
		}))
	}
	b.originate(l.node)
	return b.graph.Fold(reductionOps[l.name], parts)
}

func (b *batch) foreseeUnrolled(at *node, terms int) {
	if b.used.unrolled+b.unrolled+terms > maxUnrolled || b.written+terms/b.size() > maxTapeTerms {
		b.failTooLarge(at)
	}
}

// runsOverPlayers reports whether an index picks the owner of some action in n.
func runsOverPlayers(n *node, level int, seen map[*node]bool) bool {
	if !n.varies || !n.holds(level) || seen[n] {
		return false
	}
	seen[n] = true
	return n.kind == action && n.args[0].holds(level) ||
		slices.ContainsFunc(n.args, func(arg *node) bool { return runsOverPlayers(arg, level, seen) })
}
