package network

import (
	"errors"
	"fmt"

	"github.com/alphagame/alphagame/internal/base/text"
)

// FromArcs returns the network whose arc k runs from the node at position from[k] to that at to[k].
// The three slices have one length. Repeated arcs add up.
func FromArcs(nodes *Labels, from, to []int32, weights []float64) (*Network, error) {
	switch {
	case nodes.Len() == 0:
		return nil, errors.New("the network has no nodes")
	case nodes.Len() > MaxNodes || len(weights) > MaxArcs:
		return nil, fmt.Errorf("a network has at most %s nodes and %s arcs", text.Grouped(MaxNodes), text.Grouped(MaxArcs))
	}
	var list arcList
	for k, weight := range weights {
		if min(from[k], to[k]) < 0 || int(max(from[k], to[k])) >= nodes.Len() {
			return nil, fmt.Errorf("arc %d has an end that is no node", k)
		}
		list.add(from[k], to[k], weight)
	}
	g, _ := list.compress(nodes)
	for i := range nodes.Len() {
		columns, sums := g.row(i)
		for k, j := range columns {
			if !finite(sums[k]) {
				return nil, fmt.Errorf("the weight from %s to %s is %v", nodes.Text(i), nodes.Text(int(j)), sums[k])
			}
		}
	}
	return g, nil
}
