package interp

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
)

var reductionOps = map[string]autodiff.Op{"sum": autodiff.Add, "prod": autodiff.Mul, "min": autodiff.Min, "max": autodiff.Max}

// plan is how a reduction of constants is evaluated. Its short cuts spare each player a pass over all the others.
type plan struct {
	*loop
	// A sum that leaves one member out is the whole sum less that member's term.
	whole, omitted *node
	// A reduction that holds other indices only through kind, as in kind[j] == kind[i], has one result for each kind.
	kind   *node
	byKind map[value]value
}

func (c *compiler) planOf(n *node) *plan {
	if n.plan != nil {
		return n.plan
	}
	var weights []*node
	if n.name == "sum" {
		weights = n.args[2:]
	}
	p := &plan{loop: c.newLoop(n, conjuncts(n.args[1]), weights)}
	if members := n.args[0]; members.free == 0 && n.args[2].holdsOnly(n.level) && c.set(members).size() >= c.sizes.longSet {
		c.findShortCut(p)
	}
	n.plan = p
	return p
}

func (c *compiler) findShortCut(p *plan) {
	others := slices.DeleteFunc(slices.Clone(p.guards), func(guard *node) bool { return guard.holdsOnly(p.level) })
	for _, guard := range others {
		if left := excluded(guard, p.level); left != nil && p.name == "sum" {
			rest := slices.DeleteFunc(slices.Clone(p.guards), func(other *node) bool { return other == guard })
			if whole := c.over(p.node, "sum", c.conjunction(p.node, rest), p.args[2]); whole.free == 0 || c.planOf(whole).kind != nil {
				p.whole = whole
				p.omitted = c.over(p.node, "sum", c.conjunction(p.node, append([]*node{c.operate(guard, "not", guard)}, rest...)), p.args[2])
			}
			return
		}
	}
	if len(others) == 1 {
		if inner, outer := matched(others[0], p.level); inner != nil && !outer.isIndex(outer.innermost()) {
			p.kind, p.byKind = outer, map[value]value{}
		}
	}
}

// reduce evaluates a reduction of constants. If a short cut fails, the filter decides whether a term does.
func (c *compiler) reduce(n *node) value {
	p := c.planOf(n)
	var whole, omitted float64
	if p.whole != nil && c.succeeds(func() { whole, omitted = c.number(p.whole), c.number(p.omitted) }) {
		if rest := whole - omitted; math.Abs(rest) >= math.Abs(omitted)/1024 { // or too many digits could be lost
			return c.finite(n, rest, rest)
		}
	}
	var kind value
	if p.kind == nil || !c.succeeds(func() { kind = c.evaluate(p.kind) }) {
		return c.reduceTerms(p.loop)
	}
	if _, known := p.byKind[kind]; !known {
		p.byKind[kind] = c.reduceTerms(p.loop)
	}
	return p.byKind[kind]
}

func (c *compiler) reduceTerms(l *loop) value {
	if l.free == 0 {
		c.foreseeLoop(l, 1)
	}
	op := reductionOps[l.name]
	result, terms := 0.0, 0
	c.visit(l, func(_ value, x float64) {
		if op != autodiff.Add {
			x = c.number(l.args[2])
		}
		if terms++; terms > 1 {
			x = op.Value(result, x)
		}
		result = x
	})
	if terms == 0 {
		return numeric(c.ofNothing(l.node))
	}
	return c.finite(l.node, result, result)
}

// ofNothing returns the value of a reduction that has no terms.
func (c *compiler) ofNothing(n *node) float64 {
	switch n.name {
	case "sum":
		return 0
	case "prod":
		return 1
	}
	c.failEmpty(n, n.name)
	return 0
}

func (c *compiler) failEmpty(at *node, function string) {
	c.fail(at, "say what it should be then; for an isolated node: if size(neighbors(G, i)) == 0 then 0 else "+function+"(…)",
		"this %s has no terms", function)
}
