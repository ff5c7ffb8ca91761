package interp

import (
	"fmt"
	"slices"
)

// loop runs the index of a reduction over the members of its set that can count.
type loop struct {
	*node
	guards  []*node // conditions that must hold, in order
	weights []*node // constant factors of the body; a term counts only if none is zero
	support support // nil to try every member
	picked  []int
}

func (c *compiler) newLoop(n *node, guards, weights []*node) *loop {
	l := &loop{node: n, guards: guards, weights: weights}
	if n.args[0].free != 0 {
		return l
	}
	// What holds another index too is likely to pick fewer members.
	for _, alone := range []bool{false, true} {
		for _, condition := range slices.Concat(weights, guards) {
			if l.support == nil && (condition.free == 1<<n.level) == alone {
				l.support = (&supporter{compiler: c, loop: n}).of(condition)
			}
		}
	}
	return l
}

// conjuncts lists the conditions that make up a filter, each once.
func conjuncts(filter *node) (conditions []*node) {
	seen := map[*node]bool{}
	var gather func(*node)
	gather = func(n *node) {
		switch {
		case seen[n], n.kind == literal && n.value.number != 0:
		case n.isOperator("and"):
			gather(n.args[0])
			gather(n.args[1])
		default:
			conditions = append(conditions, n)
		}
		seen[n] = true
	}
	gather(filter)
	return conditions
}

// visit calls do with the index set to each member that counts, and the product of the weights.
func (c *compiler) visit(l *loop, do func(member value, weight float64)) {
	s := c.set(l.args[0])
	outer, active := c.bindings[l.level], c.active
	defer func() { c.bindings[l.level], c.active = outer, active }()
	// A support is only a short cut. If it fails, the guards decide whether a term does.
	picked := l.picked[:0]
	l.picked = nil // a recurrence may come back to this loop
	defer func() { l.picked = picked }()
	size, sparse := s.size(), l.support != nil && c.succeeds(func() { picked = l.support(picked, s) })
	if sparse {
		slices.Sort(picked)
		picked = slices.Compact(picked)
		size = len(picked)
	}
	c.spend(l, size+1)
	for k := range size {
		member := s.at(k)
		if sparse {
			member.position = picked[k]
		}
		c.assign(l.level, l.index, member)
		if weight := c.weigh(l); weight != 0 {
			do(member, weight)
		}
	}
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
	if !guard.isOperator("!=") {
		return nil
	}
	return partner(guard, level)
}

// matched takes apart a comparison such as kind[j] == kind[i], of which one side holds only the index of a level
// and the other holds only other indices. For any other guard it returns nil.
func matched(guard *node, level int) (inner, outer *node) {
	if guard.kind != operator || comparisons[guard.name] == nil {
		return nil, nil
	}
	for k, side := range guard.args {
		if other := guard.args[1-k]; side.free == 1<<level && other.free != 0 && !other.holds(level) {
			return side, other
		}
	}
	return nil, nil
}

// conjunction returns the filter of some conditions.
func (c *compiler) conjunction(at *node, conditions []*node) *node {
	if len(conditions) == 0 {
		return c.literal(at, truth(true))
	}
	filter := conditions[0]
	for _, condition := range conditions[1:] {
		filter = c.operate(at, "and", filter, condition)
	}
	return filter
}

// signature tells apart the loops of one body that run over other members.
func (l *loop) signature() string {
	signature := fmt.Sprint(l.args[0].id)
	for _, guard := range l.guards {
		signature += fmt.Sprint(" ", guard.id)
	}
	return signature
}
