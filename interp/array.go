package interp

import (
	"slices"
	"sort"
	"strings"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/dsl"
)

// array is the actions of one declaration. Its entries are in the order of their owners, and then of their keys.
type array struct {
	*dsl.Symbol
	group *group
	axes  []axis // after the owner's
	loose []bool // by axis: its set depends on an earlier index, so a label outside it is no mistake

	starts  []int32 // by owner, and one more: the first entry; nil if each has exactly one
	keys    []int64 // by entry: its positions on the axes, the last varying fastest
	sparse  bool    // some entries do not exist
	actions []int32 // by entry; nil if the group has no others

	lower, upper []float64
	span         interval.Interval // the hull of the intervals
	owners       map[int64][]int32 // by key, once asked for
}

// missing stands for an entry that does not exist, and so reads as 0.
const missing = -1

func (a *array) owned(position int) (first, end int) {
	if a.starts == nil {
		return position, position + 1
	}
	return int(a.starts[position]), int(a.starts[position+1])
}

func (a *array) size() int {
	_, end := a.owned(a.group.labels.Len() - 1)
	return end
}

func (a *array) owner(entry int) int {
	if a.starts == nil {
		return entry
	}
	return sort.Search(len(a.starts), func(k int) bool { return int(a.starts[k]) > entry }) - 1
}

func (a *array) action(entry int) int {
	if a.actions == nil {
		return a.group.firstAction + entry
	}
	return int(a.actions[entry])
}

// find returns the entry of an owner with a key, or missing.
func (a *array) find(position int, key int64) int {
	first, end := a.owned(position)
	if a.starts == nil {
		return first
	}
	if k, found := slices.BinarySearch(a.keys[first:end], key); found {
		return first + k
	}
	return missing
}

// label returns an entry's label on an axis.
func (a *array) label(entry, along int) value {
	key := a.keys[entry]
	for _, later := range a.axes[along+1:] {
		key /= int64(later.labels.Len())
	}
	return value{position: int(key % int64(a.axes[along].labels.Len())), object: a.axes[along].labels}
}

func (a *array) labels(entry int) (labels []string) {
	if !a.group.single {
		labels = append(labels, a.group.labels.Text(a.owner(entry)))
	}
	for along := range a.axes {
		labels = append(labels, a.label(entry, along).String())
	}
	return labels
}

func (a *array) name(entry int) string {
	if a.group.single {
		return a.Name
	}
	return a.Name + "[" + strings.Join(a.labels(entry), ",") + "]"
}

// withKey lists the owners that have an entry with a key.
func (a *array) withKey(key int64) []int32 {
	if a.owners == nil {
		a.owners = map[int64][]int32{}
		for position := range int32(a.group.labels.Len()) {
			for entry, end := a.owned(int(position)); entry < end; entry++ {
				a.owners[a.keys[entry]] = append(a.owners[a.keys[entry]], position)
			}
		}
	}
	return a.owners[key]
}

// keyOf evaluates the indices of an action after its owner's. The key is missing if no entry can have it.
func (c *compiler) keyOf(n *node) (key int64) {
	for along, axis := range n.array.axes {
		if _, found := c.evaluate(n.args[along+1]).positionIn(axis.labels); !found && n.array.loose[along] {
			return missing
		}
		key = key*int64(axis.labels.Len()) + int64(c.positionOn(n, axis, n.args[along+1]))
	}
	return key
}

// entryOf evaluates the indices of an action.
func (c *compiler) entryOf(n *node) int {
	if len(n.args) == 0 {
		return 0
	}
	return n.array.find(c.positionOn(n, n.array.group.axis(), n.args[0]), c.keyOf(n))
}

// ofEntries is the support of an action whose entries do not all exist, or nil.
func (p *supporter) ofEntries(n *node) support {
	a, along := n.array, slices.IndexFunc(n.args, func(arg *node) bool { return arg.holds(p.loop.level) })
	if !a.sparse || along < 0 || !n.args[along].isIndex(p.loop.level) ||
		slices.ContainsFunc(n.args[along+1:], func(arg *node) bool { return arg.holds(p.loop.level) }) {
		return nil
	}
	labels := a.group.labels
	if along > 0 {
		labels = a.axes[along-1].labels
	}
	if loose := along > 0 && a.loose[along-1]; !loose && !p.within(p.set(p.loop.args[0]), labels) {
		return nil // so that a member that is no label of it is an error
	}
	return func(dst []int, s *set) []int {
		if along == 0 {
			for _, position := range a.withKey(p.keyOf(n)) {
				dst = appendFound(dst, s, value{position: int(position), object: labels})
			}
			return dst
		}
		for entry, end := a.owned(p.positionOn(n, a.group.axis(), n.args[0])); entry < end; entry++ {
			dst = appendFound(dst, s, a.label(entry, along-1))
		}
		return dst
	}
}

// withoutEntries returns the value that n has wherever some support leaves the index out, since the actions that
// it holds do not exist there. known is false if there is no such value.
func (p *supporter) withoutEntries(n *node) (x float64, where support, known bool) {
	p.steps++
	switch {
	case p.steps > maxSupportSteps:
		return 0, nil, false
	case !n.varies:
		x, known = p.closedNumber(n)
		return x, func(dst []int, _ *set) []int { return dst }, known
	case n.kind == action:
		where = p.ofEntries(n)
		return 0, where, where != nil
	case n.kind != arithmetic:
		return 0, nil, false
	}
	x, where, known = p.withoutEntries(n.args[0])
	if known && x == 0 && (n.op == autodiff.Mul || n.op == autodiff.Div) {
		return 0, where, true
	}
	y, other, otherKnown := x, where, known
	if len(n.args) > 1 {
		y, other, otherKnown = p.withoutEntries(n.args[1])
	}
	if otherKnown && y == 0 && n.op == autodiff.Mul {
		return 0, other, true
	}
	if len(n.args) > 1 {
		where = union(where, other)
	}
	return n.op.Value(x, y), where, known && otherKnown
}

// vanishes returns the support of a term that is 0 wherever its actions do not exist, or nil.
func (c *compiler) vanishes(loop, term *node) support {
	if loop.args[0].free != 0 {
		return nil
	}
	if x, where, known := (&supporter{compiler: c, loop: loop}).withoutEntries(term); known && x == 0 && term.varies {
		return where
	}
	return nil
}
