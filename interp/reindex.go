package interp

import (
	"slices"

	"github.com/alphagame/alphagame/dsl"
)

// A sum may compute the indices of its action, as in x[e * H + t] or q[j, hour(i)]. If the term's other uses of
// indices are those same expressions, it is still a function of one entry, and so a feature.

// replaced returns n with some nodes swapped for others. It returns nil if n has a part whose meaning could change:
// one that binds or draws for an index, or an if that may be there to keep out labels that have no action.
func (c *compiler) replaced(n *node, swaps map[*node]*node) *node {
	if swapped, found := swaps[n]; found {
		return swapped
	}
	var result *node
	switch {
	case n.free == 0 || n.kind == index:
		result = n
	case n.kind != reduction && n.redrawn == 0 && (!n.varies || n.kind != branch && n.kind != recurring):
		args := make([]*node, len(n.args))
		for k, arg := range n.args {
			args[k] = c.replaced(arg, swaps)
		}
		if !slices.Contains(args, nil) {
			result = c.make(n, n.shape, args...)
		}
	}
	swaps[n] = result
	return result
}

// reindexed returns n with each index of an entry that is not constant swapped, or nil as replaced does.
func (c *compiler) reindexed(n, entry *node, swap func(place int) *node) *node {
	swaps := map[*node]*node{}
	for place, arg := range entry.args {
		for ; arg.free != 0; arg = arg.args[1] {
			if swaps[arg] = swap(place); arg.kind != member {
				break
			}
		}
	}
	return c.replaced(n, swaps)
}

// followsEntry reports whether n holds indices only as those of an entry.
func (c *compiler) followsEntry(n, entry *node) bool {
	closed := c.reindexed(n, entry, func(int) *node { return c.literal(entry, value{}) })
	return closed != nil && closed.free == 0
}

// computedEntry returns the one action of a node, if the index picks its owner and the node is a function of that
// entry, whose indices are not all plain.
func (p *splitter) computedEntry(n *node) *node {
	entry := onlyAction(n)
	holds := func(arg *node) bool { return arg.holds(p.level) }
	if entry == nil || !slices.ContainsFunc(entry.args, isComputed) || !holds(entry.args[0]) ||
		slices.ContainsFunc(entry.args[1:], holds) || !p.followsEntry(n, entry) {
		return nil
	}
	return entry
}

func isComputed(label *node) bool { return label.free != 0 && !label.isIndex(label.innermost()) }

// byOwner rewrites a function of a computed entry, so that the index of a level is the entry's owner.
func (c *compiler) byOwner(n, entry *node, level int) *node {
	return c.reindexed(n, entry, func(place int) *node {
		if place == 0 {
			return c.freeIndex(entry, level)
		}
		return entry.args[place]
	})
}

// freeIndex returns an index that runs over no set of its own, since a batch gives it its values.
func (c *compiler) freeIndex(at dsl.Node, level int) *node {
	return c.make(at, shape{kind: index, level: level})
}

// featureFormula returns the formula of a term's feature. If the entry's later indices are computed, it gives them
// levels of their own.
func (c *compiler) featureFormula(n *node, t separated, body *node) formula {
	f := formula{group: t.group, level: n.level, index: n.index, body: body, entry: t.entry}
	if t.entry != nil && slices.ContainsFunc(t.entry.args[1:], isComputed) {
		f.level = len(t.entry.args) - 1
		plain := func(place int) *node { return c.freeIndex(n, (place+f.level)%(f.level+1)) }
		f.body, f.entry = c.reindexed(body, t.entry, plain), c.reindexed(t.entry, t.entry, plain)
	}
	return f
}

// holderOf returns the position of the player whose action is in the term of a label.
func (c *compiler) holderOf(t separated, label value) int {
	if t.computed != nil {
		return c.positionOn(t.computed, t.group.axis(), t.computed.args[0])
	}
	return c.actionAt(t.feature[slices.IndexFunc(t.feature, func(f factor) bool { return f.varies })].node, t.group, label)
}
