package interp

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/interp/network"
)

// loop runs the index of a reduction over the members of its set that can count.
type loop struct {
	*node
	guards  []*node // conditions that must hold, in order
	weights []*node // constant factors of the body; a term counts only if none is zero
	support support // nil to try every member
	picked  []int
}

// support lists, perhaps with repeats, the members of a set outside which something is zero or false.
type support func(dst []int, s *set) []int

func (c *compiler) newLoop(n *node, guards, weights []*node) *loop {
	l := &loop{node: n, guards: guards, weights: weights}
	for k, condition := range slices.Concat(weights, guards) {
		// A guard before it may be what keeps its lookups in range.
		if l.support == nil && n.args[0].free == 0 && (!condition.partial || k == len(weights) || len(guards) == 0) {
			l.support = c.supportOf(condition, n.level)
		}
	}
	return l
}

// conjuncts lists the conditions that make up a filter.
func conjuncts(filter *node) []*node {
	switch {
	case filter.kind == literal && filter.value.number != 0:
		return nil
	case filter.kind == operator && filter.name == "and":
		return append(conjuncts(filter.args[0]), conjuncts(filter.args[1])...)
	}
	return []*node{filter}
}

// visit calls do with the index set to each member that counts, and the product of the weights.
func (c *compiler) visit(l *loop, do func(member value, weight float64)) {
	s := c.set(l.args[0])
	outer, active := c.bindings[l.level], c.active
	size := s.size()
	if l.support != nil {
		l.picked = l.support(l.picked[:0], s)
		slices.Sort(l.picked)
		l.picked = slices.Compact(l.picked)
		size = len(l.picked)
	}
	c.spend(l, size+1)
	for k := range size {
		member := s.at(k)
		if l.support != nil {
			member.position = l.picked[k]
		}
		c.assign(l.level, l.index, member)
		if weight := c.weigh(l); weight != 0 {
			do(member, weight)
		}
	}
	c.bindings[l.level], c.active = outer, active
}

func (c *compiler) weigh(l *loop) float64 {
	for _, guard := range l.guards {
		if !c.holds(guard) {
			return 0
		}
	}
	product := 1.0
	for _, weight := range l.weights {
		if product *= c.number(weight); product == 0 {
			break
		}
	}
	return product
}

// foreseeLoop refuses to run a loop many times if that is sure to pass the limit.
func (c *compiler) foreseeLoop(l *loop, times int) {
	if l.support == nil && l.args[0].free == 0 {
		c.foresee(l, times*c.set(l.args[0]).size())
	}
}

func (c *compiler) supportOf(n *node, level int) support {
	if !n.holds(level) || len(n.args) == 0 || n.depth > 50 {
		return nil
	}
	x, y := n.args[0], n.args[len(n.args)-1]
	operation := n.name
	if n.kind != operator {
		operation = ""
	}
	switch {
	case n.kind == lookup:
		return c.arcSupport(n, level)
	case n.is(autodiff.Mul), operation == "and":
		if first := c.supportOf(x, level); first != nil || operation == "and" && y.partial {
			return first
		}
		return c.supportOf(y, level)
	case n.is(autodiff.Add), n.is(autodiff.Sub), operation == "or":
		return union(c.supportOf(x, level), c.supportOf(y, level))
	case n.is(autodiff.Neg), n.is(autodiff.Div), n.is(autodiff.Abs):
		return c.supportOf(x, level)
	case (operation == "!=" || operation == ">" || operation == "<") && y.kind == literal && y.value == numeric(0):
		return c.supportOf(x, level)
	case operation == "==" && partner(n, level) != nil:
		return func(dst []int, s *set) []int { return appendFound(dst, s, c.evaluate(partner(n, level))) }
	case operation == "in" && x.isIndex(level) && !y.holds(level):
		return func(dst []int, s *set) []int {
			within := c.set(y)
			for k := range within.size() {
				dst = appendFound(dst, s, within.at(k))
			}
			return dst
		}
	}
	return nil
}

// partner returns what a comparison sets beside the bare index of a level, or nil.
func partner(comparison *node, level int) *node {
	for k, side := range comparison.args {
		if other := comparison.args[len(comparison.args)-1-k]; side.isIndex(level) && !other.holds(level) {
			return other
		}
	}
	return nil
}

// excluded returns x if a guard is j != x, and otherwise nil.
func excluded(guard *node, level int) *node {
	if guard.kind != operator || guard.name != "!=" {
		return nil
	}
	return partner(guard, level)
}

func appendFound(dst []int, s *set, v value) []int {
	if position, found := s.find(v); found {
		return append(dst, position)
	}
	return dst
}

func union(first, second support) support {
	if first == nil || second == nil {
		return nil
	}
	return func(dst []int, s *set) []int { return second(first(dst, s), s) }
}

// arcs reads G[x, j] or G[j, x] as the row x of a network. For any other node it returns nil.
func (c *compiler) arcs(n *node, level int) (g *network.Network, row *node) {
	if n.kind != lookup || len(n.args) != 3 || n.args[0].kind != literal {
		return nil, nil
	}
	g, isNetwork := n.args[0].value.object.(*network.Network)
	switch from, to := n.args[1], n.args[2]; {
	case isNetwork && to.isIndex(level) && !from.holds(level):
		return g, from
	case isNetwork && from.isIndex(level) && !to.holds(level):
		return c.transposed(g), to
	}
	return nil, nil
}

func (c *compiler) arcSupport(n *node, level int) support {
	g, label := c.arcs(n, level)
	if g == nil {
		return nil
	}
	return func(dst []int, s *set) []int {
		c.requireNodes(n, g, s)
		row := c.nodeOf(n, g, label)
		for _, column := range g.Column[g.Start[row]:g.Start[row+1]] {
			dst = appendFound(dst, s, value{position: int(column), object: g.Nodes})
		}
		return dst
	}
}
