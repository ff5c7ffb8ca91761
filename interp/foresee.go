package interp

import (
	"slices"

	"github.com/alphagame/alphagame/dsl"
)

// spend counts terms visited, and looks at the context now and then.
func (c *compiler) spend(at dsl.Node, steps int) {
	before := c.used.steps
	if c.used.steps += steps; before>>16 == c.used.steps>>16 {
		return
	}
	c.foresee(at, 0)
	if c.ctx.Err() != nil {
		panic(fault{})
	}
}

// foresee refuses work that is known to pass the limit, before it is done.
func (c *compiler) foresee(at dsl.Node, steps float64) {
	if float64(c.used.steps)+steps > maxSteps {
		c.active = 0
		c.fail(at, "a sum over neighbors(G, i), or with a factor G[i, j], visits only the arcs of a network",
			"this takes the game past the limit of %d terms visited", maxSteps)
	}
}

// foreseeLoop refuses to run a loop many times if that is sure to pass the limit.
func (c *compiler) foreseeLoop(l *loop, times int) {
	c.foresee(l, float64(times)*c.loopSteps(l, map[*node]float64{}, slices.Concat(l.weights, l.args[2:])))
}

// foreseeEach refuses to evaluate n for many values of the index of a level, if that is sure to pass the limit.
func (c *compiler) foreseeEach(n *node, level, times int) {
	c.foresee(n, float64(times)*c.leastSteps(n, level, map[*node]float64{}))
}

// loopSteps returns about the least number of terms that a loop visits, with those of the sums in its parts.
func (c *compiler) loopSteps(l *loop, known map[*node]float64, parts []*node) float64 {
	size, within := 0, 0.0
	if l.support != nil || !c.succeeds(func() { size = c.leastSize(l.args[0]) }) {
		return 0
	}
	if !slices.ContainsFunc(l.guards, func(guard *node) bool { return excluded(guard, l.level) == nil }) {
		for _, part := range parts {
			within = max(within, c.leastSteps(part, l.level, known))
		}
	}
	return float64(size) * (1 + within)
}

// leastSize returns about the least mean size of a set. Of those that hold an index, it knows only ranges like 1..i.
func (c *compiler) leastSize(members *node) int {
	if members.free == 0 {
		return c.set(members).size()
	}
	for _, end := range members.args {
		if members.isOperator("..") && end.kind == index && end.free == members.free && end.args[0].free == 0 && c.set(end.args[0]).size() > 0 {
			outer, all := c.bindings[end.level], c.set(end.args[0])
			defer func() { c.bindings[end.level] = outer }()
			c.assign(end.level, "", all.at(all.size()/2))
			return c.set(members).size() / 2
		}
	}
	return 0
}

// leastSteps returns about the least number of terms that a constant visits for each new value of an index.
func (c *compiler) leastSteps(n *node, level int, known map[*node]float64) float64 {
	if n.innermost() != level {
		return 0
	}
	steps, seen := known[n]
	switch {
	case seen:
	case n.kind == reduction && !n.varies:
		var p *plan
		if c.succeeds(func() { p = c.planOf(n) }) && p.whole == nil && p.kind == nil {
			steps = c.loopSteps(p.loop, known, n.args[2:])
		}
	case n.kind == arithmetic:
		for _, arg := range n.args {
			steps = max(steps, c.leastSteps(arg, level, known))
		}
	}
	known[n] = steps
	return steps
}

// samples is how many members are tried, to see whether a sum is too large before its memory is taken.
const samples = 9

// leastTerms makes a low estimate of how many terms of a loop count, over all members. It is 0 if they are
// sure to be within a limit.
func (b *batch) leastTerms(l *loop, s *scope, limit int) int {
	if l.args[0].free == 0 && b.size()*b.set(l.args[0]).size() <= limit || b.size() < samples {
		return 0
	}
	counts := make([]int, samples)
	for k := range counts {
		b.enter(s, (2*k+1)*b.size()/(2*samples))
		b.succeeds(func() { b.visit(l, func(value, float64) { counts[k]++ }) })
	}
	total := -slices.Max(counts) // it may be a hub's
	for _, count := range counts {
		total += count
	}
	return total * b.size() / samples
}
