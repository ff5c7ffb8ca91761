package interp

import (
	"slices"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp/network"
)

// readNetwork is a network as a file gave it.
type readNetwork struct {
	at dsl.Span
	*network.Network
}

// warnOfArcsLeftOut names the arcs between a player and a node that the game has in none of its sets. A sum over the
// players passes over them in silence, and such a node is most often a player's label, misspelt.
func (c *compiler) warnOfArcsLeftOut() {
	var players, declared []*network.Labels
	for _, g := range c.roster.groups {
		players = append(players, g.labels)
	}
	for symbol, meaning := range c.meanings {
		if symbol != nil && symbol.Kind == dsl.KindSet {
			declared = append(declared, c.labels(meaning))
		}
	}
	for _, g := range c.readNetworks {
		if slices.ContainsFunc(players, g.Nodes.Equal) {
			continue
		}
		isPlayer, isKnown := nodesAmong(g.Nodes, players), nodesAmong(g.Nodes, slices.Concat(players, declared))
		const mostNamed = 5
		var arcs []string
		count := 0
		for i := range g.Nodes.Len() {
			for _, j := range g.Column[g.Start[i]:g.Start[i+1]] {
				isLeftOut := isPlayer[i] && !isKnown[j] || isPlayer[j] && !isKnown[i]
				if !isLeftOut {
					continue
				}
				count++
				if count <= mostNamed {
					arcs = append(arcs, text.Quote(g.Nodes.Text(i))+" → "+text.Quote(g.Nodes.Text(int(j))))
				}
			}
		}
		if count > 0 {
			c.warn(g.at, "correct the label; if the node is meant, declare a set that holds it, as in set V = nodes(G)",
				"sums over the players leave out "+text.Count(count, "arc")+" with an end that is no player: "+text.Some(arcs, count))
		}
	}
}

// nodesAmong tells, for each node, whether one of some sets holds it.
func nodesAmong(nodes *network.Labels, sets []*network.Labels) []bool {
	among := make([]bool, nodes.Len())
	for i := range among {
		among[i] = slices.ContainsFunc(sets, func(labels *network.Labels) bool {
			_, found := value{position: i, object: nodes}.positionIn(labels)
			return found
		})
	}
	return among
}
