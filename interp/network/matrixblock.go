package network

import (
	"cmp"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/internal/base/text"
)

// This file finds the rows and columns of a matrix that are no nodes of the network.

// memberTest returns the test of a label for the option nodes, which forgives what looseLabel does.
func (r *reader) memberTest() func(label string) bool {
	set := r.options.Nodes
	if set == nil {
		return func(string) bool { return true }
	}
	loose := sync.OnceValue(func() map[string]bool {
		loose := map[string]bool{}
		for i := range set.Len() {
			loose[looseLabel(set.Text(i))] = true
		}
		return loose
	})
	return func(label string) bool {
		_, found := set.match(label)
		return found || loose()[looseLabel(label)]
	}
}

// withoutOutside drops the nodes that are totals, or are not in the option nodes.
func (m *matrixReader) withoutOutside() (fileNodes, error) {
	if m.totals != nil {
		m.Warnf(0, "left out the totals, which have the label %s", text.QuoteAll(slices.Compact(m.totals)))
	}
	var nodes fileNodes
	position := make([]int32, len(m.names))
	for i, name := range m.names {
		position[i] = int32(len(nodes.labels))
		if !m.outside[i] {
			nodes.labels, nodes.lines = append(nodes.labels, name), append(nodes.lines, cmp.Or(m.rowLines[i], int32(m.Line())))
		} else if !isTotal(name) {
			m.strangers = append(m.strangers, name)
		}
	}
	nodes.count = len(nodes.labels)
	if slices.Contains(m.outside, true) {
		all := m.arcs
		m.arcs = arcList{}
		for a := range all.all {
			if !m.outside[a.from] && !m.outside[a.to] {
				m.arcs.add(position[a.from], position[a.to], a.weight)
			}
		}
	}
	if m.strangers == nil {
		return nodes, nil
	}
	m.Notef("left out the rows and columns that are not in the option nodes: %s", text.QuoteAll(m.strangers))
	return nodes, m.checkBlock()
}

// checkBlock refuses a block that lacks a row or a column, since one of those left out may be it, misspelt.
func (m *matrixReader) checkBlock() error {
	set := m.options.Nodes
	whole := make([]bool, set.Len())
	for i, name := range m.names[:len(m.columns)] {
		if at, ok := set.match(name); ok && m.rowLines[i] != 0 {
			whole[at] = true
		}
	}
	switch at := slices.Index(whole, false); {
	case at == 0 && set.mayStartWithHeader():
		return m.nodesHeaderInDoubt()
	case at >= 0:
		return m.Errorf(m.Line(), "the matrix lacks a row or a column for %s of the option nodes; its labels that are not in the option are %s",
			text.Quote(set.Text(at)), text.QuoteAll(m.strangers))
	}
	return nil
}
