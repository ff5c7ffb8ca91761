package interp

import (
	"sort"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp/network"
)

// roster is the players, in groups. Each owns one action, which has its number.
type roster struct {
	groups []*group
	size   int
}

// group is the players of one statement.
type group struct {
	*dsl.Symbol
	labels    *network.Labels
	first     int
	action    *dsl.Symbol
	single    bool              // declared by a player statement
	qualified bool              // it shares a label with another group
	span      interval.Interval // the hull of their intervals
	served    []bool            // by position: who has a utility
}

func (g *group) axis() axis { return axis{g.Name, g.labels} }

func (g *group) everyone() []int32 {
	positions := make([]int32, g.labels.Len())
	for k := range positions {
		positions[k] = int32(k)
	}
	return positions
}

// settle marks the groups whose labels alone would be ambiguous.
func (r *roster) settle() {
	for _, g := range r.groups {
		if g.single {
			continue
		}
		for _, other := range r.groups {
			g.qualified = g.qualified || other != g && overlap(g.labels, other.labels)
		}
	}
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

func (r *roster) groupOf(player int) *group {
	return r.groups[sort.Search(len(r.groups), func(k int) bool { return r.groups[k].first > player })-1]
}

func (r *roster) player(player int) string {
	g := r.groupOf(player)
	if g.qualified {
		return g.Name + "." + g.labels.Text(player-g.first)
	}
	return g.labels.Text(player - g.first)
}

func (r *roster) action(action int) string {
	g := r.groupOf(action)
	if g.single {
		return g.action.Name
	}
	return g.action.Name + "[" + g.labels.Text(action-g.first) + "]"
}
