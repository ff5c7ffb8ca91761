package interp

import (
	"cmp"
	"slices"

	"github.com/alphagame/alphagame/internal/model"
)

// In a group with several actions a player, a sum over the players has one of two kinds of feature:
//
//   - a function of one entry, such as w[j, m] * q[j, m], whose later indices may come from outside the sum;
//   - a joint function of the actions of player j and of nothing else, such as x[j] * y[j] or log(made[j]).
//
// A sum that is the same for all members with one key, but for leaving each one out, is a pool. With one action a player,
// pools serve for many large markets.

// holder returns the group of a node whose actions all belong to the player at the index, or nil.
func (p *splitter) holder(n *node) *group {
	if g, known := p.holders[n]; known {
		return g
	}
	var g *group
	for _, arg := range n.args {
		if !arg.varies {
			continue
		}
		found := p.holder(arg)
		if found == nil || g != nil && found != g {
			g = nil
			break
		}
		g = found
	}
	if n.kind == action && len(n.args) > 0 && n.args[0].isIndex(p.level) {
		g = n.array.group
	}
	// An if may be there to keep out the members that have no such action.
	if g != nil && n.kind == branch && n.args[1].varies != n.args[2].varies && !p.runsWithin(g) {
		g = nil
	}
	p.holders[n] = g
	return g
}

// onlyAction returns the one action that a node holds outside any reduction, or nil.
func onlyAction(n *node) (entry *node) {
	sole, seen := true, map[*node]bool{}
	var visit func(*node)
	visit = func(n *node) {
		if !n.varies || seen[n] || !sole {
			return
		}
		seen[n] = true
		sole = n.kind != reduction && n.kind != recurring && (n.kind != action || entry == nil)
		if n.kind == action {
			entry = n
		}
		for _, arg := range n.args {
			visit(arg)
		}
	}
	if visit(n); !sole {
		return nil
	}
	return entry
}

// soleEntry returns the one action that a node holds, if its indices are plain and the node is a function of that entry.
func soleEntry(n *node, level int) *node {
	entry := onlyAction(n)
	moves := func(arg *node) bool { return arg.holds(level) || isComputed(arg) }
	if entry == nil || n.free&^entry.free != 0 || slices.ContainsFunc(entry.args[1:], moves) {
		return nil
	}
	return entry
}

// heldBy returns the feature's positions that the player at a position adds to a sum, and their place in its list of
// those used. An entry that does not exist adds none, and if the term is not 0 there, the sum has to be written out.
func (b *batch) heldBy(f *feature, t separated, position int) (first, end int, place int32) {
	if t.entry == nil {
		first, end = t.group.span(position)
		return first - f.First, end - f.First, int32(position)
	}
	entry := t.entry.array.find(position, b.keyOf(t.entry))
	if entry == missing {
		b.inseparable = b.inseparable || !t.vanishes
		return 0, 0, 0
	}
	first = t.entry.array.action(entry) - f.First
	return first, first + 1, int32(entry)
}

// pool is some cells of a feature's pools.
type pool struct {
	first, end int
	// unused lists its places until someone reads it. A player who is alone in a pool need have no such feature.
	unused []int32
}

// pool is total for a group with several actions.
func (b *batch) pool(n *node, t *separated, s *scope) (a aggregate, isPool bool) {
	follows := func(x *node) bool {
		switch {
		case t.entry == nil:
			return x.holdsOnly(n.level)
		case slices.ContainsFunc(t.entry.args, isComputed):
			return b.followsEntry(x, t.entry)
		}
		return x.free&^t.entry.free == 0
	}
	if t.computed != nil {
		return a, false
	}
	guards, leavesOut, shared := b.sharedGuards(n, t, s, follows)
	if !shared {
		return a, false
	}
	return b.pooled(b.loopOver(n, *t, guards), t, slices.Concat(t.weights, t.feature), leavesOut, s, func() value {
		if t.entry == nil {
			return value{}
		}
		return value{position: int(b.keyOf(t.entry))}
	})
}

// poolByKind is for a group with one action a player. It compiles a long sum whose terms are picked by one value, such
// as market[i], if no action is picked twice.
func (b *batch) poolByKind(n *node, t *separated, s *scope) (a aggregate, isPool bool) {
	var kind *node
	follows := func(x *node) bool {
		if x.holdsOnly(n.level) {
			return true
		}
		outer := b.kindIn(x, n.level)
		kind = cmp.Or(kind, outer)
		return outer != nil && kind == outer
	}
	weighted := b.weightedFeature(n, *t)
	if weighted == nil || t.computed == nil && slices.ContainsFunc(t.weights, func(f factor) bool { return f.free != 1<<n.level }) {
		return a, false
	}
	guards, leavesOut, shared := b.sharedGuards(n, t, s, follows)
	if !shared || t.computed != nil && (leavesOut || !follows(t.computed)) || kind == nil {
		return a, false
	}
	l := b.newLoop(n, guards, t.multipliers())
	const dearer = 8 // since bounds on α are tighter for a matrix
	if b.termsOf(l, s).least < max(dearer*b.sizes.manyPairs, b.sizes.manyTerms*b.size()) {
		return a, false
	}
	for member := range b.size() {
		if b.enter(s, member); !b.succeeds(func() { b.evaluate(kind) }) {
			return a, false
		}
	}
	return b.pooled(l, t, weighted, leavesOut, s, func() value { return b.evaluate(kind) })
}

// pooled gives each member the pool of its key, and t the weighted feature. It fails if two pools overlap.
func (b *batch) pooled(l *loop, t *separated, weighted []factor, leavesOut bool, s *scope, key func() value) (a aggregate, isPool bool) {
	n, own := l.node, *t
	own.feature = weighted
	written := b.featureFormula(n, own, b.multiplied(n.args[2], weighted))
	f, isNew := b.featureOf(featureKey{t.group, written.body, "pools of " + own.signature(l)}, written)
	if isNew {
		f.Pools, f.pools, f.pooled = &model.Pools{}, map[value]*pool{}, make([]bool, len(f.used))
	}
	b.reserve(n, 2*b.size())
	cuts, others := make([]int32, 2*b.size()), make([]int, b.size())
	a.ownWeights = make([]float64, b.size())
	for member := range b.size() {
		b.enter(s, member)
		p := b.fillPool(f, l, own, key())
		if p == nil {
			return a, false
		}
		first, end := b.span(member)
		actions := f.Pools.Cells[p.first:p.end]
		from, _ := slices.BinarySearch(actions, int32(first))
		to, _ := slices.BinarySearch(actions, int32(end))
		cuts[2*member], cuts[2*member+1] = int32(p.first+from), int32(p.first+to)
		a.ownWeights[member], others[member] = truth(from < to && !leavesOut).number, len(actions)-(to-from)
		if others[member] > 0 {
			f.use(p.unused)
			p.unused = nil
		}
	}
	t.feature, b.inseparable = weighted, b.inseparable || f.incomplete
	a.empty = func(member int) bool { return others[member] == 0 }
	if slices.Max(others) > 0 {
		a.others = b.graph.Variable(b.addInput(model.Input{Kind: model.Pool, Feature: f.Feature, Cuts: cuts}))
	}
	return a, true
}

// fillPool returns the pool for the indices in force, and lists its cells if it is new. It returns nil if some action
// would be in two pools, or twice in one.
func (b *batch) fillPool(f *feature, l *loop, t separated, key value) *pool {
	if known := f.pools[key]; known != nil {
		return known
	}
	var actions []int32
	p, overlaps := &pool{first: len(f.Pools.Cells)}, false
	b.visit(l, func(label value, _ float64) {
		first, end, place := b.heldBy(f, t, b.holderOf(t, label))
		if first < end {
			overlaps, f.pooled[place], p.unused = overlaps || f.pooled[place], true, append(p.unused, place)
		}
		for position := first; position < end; position++ {
			actions = append(actions, int32(f.First+position))
		}
	})
	if overlaps {
		return nil
	}
	slices.Sort(actions)
	f.Pools.Cells, p.end = append(append(f.Pools.Cells, actions...), model.Nobody), p.first+len(actions)
	f.pools[key], f.incomplete = p, f.incomplete || b.inseparable
	return p
}
