package interp

import (
	"slices"
	"sort"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp/network"
)

// roster is the players, in groups, and their actions, which are numbered player by player.
type roster struct {
	groups  []*group
	size    int // in players
	actions int

	constraints []*constraints
}

// group is the players of one statement.
type group struct {
	*dsl.Symbol
	labels    *network.Labels
	first     int // player
	arrays    []*array
	single    bool           // declared by a player statement
	passive   bool           // it only holds the entries of a lifted table
	qualified bool           // it shares a label with another group
	served    []*dsl.Utility // by position; nil for a player who has none yet

	firstAction, actionCount int
	starts                   []int32 // by position, and one more: the first action; nil if each player has just one
}

func (g *group) axis() axis { return axis{g.Name, g.labels} }

// several reports whether the actions of the group are more than one plain list.
func (g *group) several() bool { return g.starts != nil }

// span returns the first action of the player at a position, and the one after its last.
func (g *group) span(position int) (first, end int) {
	if g.starts == nil {
		return g.firstAction + position, g.firstAction + position + 1
	}
	return int(g.starts[position]), int(g.starts[position+1])
}

// hasIdlePlayer reports whether a filter has left some player without an action, which is an error of its own.
func (g *group) hasIdlePlayer() bool {
	return len(slices.Compact(slices.Clone(g.starts))) < len(g.starts)
}

func (g *group) everyone() []int32 { return upTo(g.labels.Len()) }

func upTo(count int) []int32 {
	positions := make([]int32, count)
	for k := range positions {
		positions[k] = int32(k)
	}
	return positions
}

// settle numbers the actions, and marks the groups whose labels alone would be ambiguous.
func (r *roster) settle() {
	for _, g := range r.groups {
		g.number(r.actions)
		r.actions += g.actionCount
		for _, other := range r.groups {
			g.qualified = g.qualified || !g.single && other != g && overlap(g.labels, other.labels)
		}
	}
}

func (g *group) number(first int) {
	g.firstAction, g.actionCount = first, g.labels.Len()
	if len(g.arrays) == 0 || len(g.arrays) == 1 && g.arrays[0].starts == nil {
		return
	}
	next := int32(first)
	for position := range g.labels.Len() {
		g.starts = append(g.starts, next)
		for _, a := range g.arrays {
			for entry, end := a.owned(position); entry < end; entry++ {
				a.actions = append(a.actions, next)
				next++
			}
		}
	}
	g.starts, g.actionCount = append(g.starts, next), int(next)-first
}

func overlap(a, b *network.Labels) bool {
	if a.Len() > b.Len() {
		a, b = b, a
	}
	for position := range a.Len() {
		if _, found := (value{position: position, object: a}).positionIn(b); found {
			return true
		}
	}
	return false
}

func (r *roster) player(player int) string {
	g := r.groups[sort.Search(len(r.groups), func(k int) bool { return r.groups[k].first > player })-1]
	if g.qualified {
		return g.Name + "." + g.labels.Text(player-g.first)
	}
	return g.labels.Text(player - g.first)
}

// entry returns the declaration of an action, and its place there.
func (r *roster) entry(action int) (*array, int) {
	g := r.groups[sort.Search(len(r.groups), func(k int) bool { return r.groups[k].firstAction > action })-1]
	for _, a := range g.arrays {
		if entry, found := slices.BinarySearch(a.actions, int32(action)); found {
			return a, entry
		}
	}
	return g.arrays[0], action - g.firstAction
}

func (r *roster) action(action int) string {
	a, entry := r.entry(action)
	return a.name(entry)
}
