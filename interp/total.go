package interp

import (
	"slices"

	"github.com/alphagame/alphagame/internal/model"
)

// total compiles a sum that is the same for all members but for leaving each one out, if t is one.
// Its weights then become part of its feature.
func (b *batch) total(n *node, t *separated, s *scope) (a aggregate, isTotal bool) {
	closed := func(x *node) bool { return x.holdsOnly(n.level) }
	own, weighted := *t, b.weightedFeature(n, *t)
	if weighted == nil {
		return a, false
	}
	if t.computed != nil {
		own.computed, own.weights = b.forOneKind(n, t.computed, t.group, s), slices.Clone(t.weights)
		for k, f := range own.weights {
			own.weights[k].node = b.replaced(f.node, map[*node]*node{t.computed.args[0]: own.computed.args[0]})
		}
	}
	guards, leavesOut, shared := b.sharedGuards(n, &own, s, closed)
	if !shared || t.computed != nil && (leavesOut || !closed(own.computed)) {
		return a, false
	}
	b.active = 0
	own.feature = weighted
	f := b.totalled(b.newLoop(n, guards, own.multipliers()), own)
	if f == nil {
		return a, false
	}
	t.feature = own.feature
	a.ownWeights = make([]float64, b.size())
	counts := func(member int) bool { return t.group == b.group && f.used[b.positions[member]] }
	for member := range a.ownWeights {
		a.ownWeights[member] = truth(counts(member) && !leavesOut).number
	}
	a.empty = func(member int) bool { return f.count == 0 || f.count == 1 && counts(member) }
	if f.count > 0 {
		a.others = b.graph.Variable(b.addInput(model.Input{Kind: model.Total, Feature: f.Feature}))
	}
	return a, true
}

// weightedFeature returns a term's weights and feature as one feature, or nil if a weight does not go by the action's owner.
func (b *batch) weightedFeature(n *node, t separated) []factor {
	factors := slices.Concat(t.weights, t.feature)
	for k, f := range t.weights {
		if t.computed == nil {
			break
		}
		if !b.followsEntry(f.node, t.computed) {
			return nil
		}
		factors[k].node = b.byOwner(f.node, t.computed, n.level)
	}
	return factors
}

// sharedGuards reports whether a sum's weights and guards are all common to the members who share it, apart from a guard
// that leaves each member out. It returns the other guards.
func (b *batch) sharedGuards(n *node, t *separated, s *scope, common func(*node) bool) (guards []*node, leavesOut, shared bool) {
	if n.args[0].free != 0 || slices.ContainsFunc(t.weights, func(f factor) bool { return !common(f.node) }) {
		return nil, false, false
	}
	for _, guard := range t.guards {
		guard = b.forOneKind(n, guard, t.group, s)
		if guard.holds(n.level) && common(guard) {
			guards = append(guards, guard)
			continue
		}
		left := excluded(guard, n.level)
		if left == nil || t.group != b.group || !b.isOwnLabel(left, s) {
			return nil, false, false
		}
		leavesOut = true
	}
	return guards, leavesOut, true
}

// forOneKind writes a part of a sum, such as market[j] == market[i], with the value of the one piece that holds other
// indices, after splitting the batch by that value. It does so only for a few large kinds, and otherwise returns the
// part as it is.
func (b *batch) forOneKind(n, part *node, summed *group, s *scope) *node {
	members := b.size()
	if b.group != nil && 2*b.sizes.fewKinds*members >= b.group.labels.Len() {
		members = max(members, b.group.labels.Len()) // so that the batch of a large kind chooses as the whole did
	}
	if !part.holds(n.level) || members*summed.labels.Len() <= b.sizes.manyPairs {
		return part
	}
	outer := b.kindIn(part, n.level)
	if outer == nil {
		return part
	}
	kinds, keys := map[value]int32{}, make([]int32, b.size())
	var kind value
	for member := range keys {
		if b.enter(s, member); len(kinds) > b.sizes.fewKinds || !b.succeeds(func() { kind = b.evaluate(outer) }) {
			return part
		}
		if _, known := kinds[kind]; !known {
			kinds[kind] = int32(len(kinds))
		}
		keys[member] = kinds[kind]
	}
	b.agree(func(member int) int32 { return keys[member] })
	return b.replaced(part, map[*node]*node{outer: b.literal(part, kind)})
}

// kindIn returns the one piece of a part of a sum whose value tells members apart, as market[i] does in
// market[j] == market[i]. It returns nil if there is none, or if the part only leaves a member out.
func (c *compiler) kindIn(part *node, level int) *node {
	outer := outerPiece(part, level)
	if outer == nil || excluded(part, level) != nil || c.replaced(part, map[*node]*node{outer: outer}) == nil {
		return nil
	}
	return outer
}

// outerPiece returns the largest piece of n that holds indices but not that of a level, if there is just one.
func outerPiece(n *node, level int) (piece *node) {
	sole, seen := true, map[*node]bool{}
	var visit func(*node)
	visit = func(n *node) {
		switch {
		case seen[n] || n.holdsOnly(level):
		case !n.holds(level):
			sole, piece = piece == nil, n
		default:
			for _, arg := range n.args {
				visit(arg)
			}
		}
		seen[n] = true
	}
	if visit(n); !sole {
		return nil
	}
	return piece
}

func (b *batch) isOwnLabel(n *node, s *scope) bool {
	for member := range b.size() {
		if b.enter(s, member); !b.root.at(member).equals(b.evaluate(n)) {
			return false
		}
	}
	return true
}
