package interp

import (
	"slices"

	"github.com/alphagame/alphagame/internal/model"
)

// total compiles a sum that is the same for all members but for leaving each one out, if t is one.
// Its weights then become part of its feature.
func (b *batch) total(n *node, t *separated, s *scope) (a aggregate, isTotal bool) {
	guards, leavesOut, shared := b.sharedGuards(n, t, s, 1<<n.level)
	if !shared {
		return a, false
	}
	b.active = 0
	l := b.newLoop(n, guards, t.multipliers())
	t.feature = slices.Concat(t.weights, t.feature)
	f := b.totalled(l, formula{group: t.group, level: n.level, index: n.index, body: b.multiplied(n.args[2], t.feature)})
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

// sharedGuards reports whether a sum holds no index but those of some levels, apart from a guard that leaves each
// member out. It returns the other guards.
func (b *batch) sharedGuards(n *node, t *separated, s *scope, levels uint64) (guards []*node, leavesOut, shared bool) {
	if n.args[0].free != 0 || slices.ContainsFunc(t.weights, func(f factor) bool { return f.free&^levels != 0 }) {
		return nil, false, false
	}
	for _, guard := range t.guards {
		guard = b.forOneKind(n, guard, s)
		if guard.holds(n.level) && guard.free&^levels == 0 {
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

// fewKinds is the most kinds of player that each get a total of their own.
const fewKinds = 32

// forOneKind writes a guard such as market[j] == market[i] with the value of its second side, after splitting
// the batch by that value. It does so only for a few large kinds, and otherwise returns the guard as it is.
func (b *batch) forOneKind(n, guard *node, s *scope) *node {
	_, outer := matched(guard, n.level)
	if outer == nil || excluded(guard, n.level) != nil || !b.isVast(n) {
		return guard
	}
	kinds, keys := map[value]int32{}, make([]int32, b.size())
	var kind value
	for member := range keys {
		if b.enter(s, member); len(kinds) > fewKinds || !b.succeeds(func() { kind = b.evaluate(outer) }) {
			return guard
		}
		if _, known := kinds[kind]; !known {
			kinds[kind] = int32(len(kinds))
		}
		keys[member] = kinds[kind]
	}
	b.agree(func(member int) int32 { return keys[member] })
	sides := slices.Clone(guard.args)
	sides[slices.Index(sides, outer)] = b.literal(guard, kind)
	return b.operate(guard, guard.name, sides...)
}

func (b *batch) isOwnLabel(n *node, s *scope) bool {
	for member := range b.size() {
		if b.enter(s, member); !b.root.at(member).equals(b.evaluate(n)) {
			return false
		}
	}
	return true
}
