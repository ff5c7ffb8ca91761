package network

import (
	"math"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// isTotal is true of what Excel, R and pandas call the margins of a table.
func isTotal(label string) bool {
	return label == "All" || slices.ContainsFunc([]string{"total", "totals", "grand total", "sum"},
		func(word string) bool { return len(word) == len(label) && strings.EqualFold(word, label) })
}

// leaveOutTotals puts outside the network a node whose label and numbers both say that it holds
// totals. If only one of them does, the option nodes must decide.
func (m *matrixReader) leaveOutTotals() error {
	const advice = "list the network's nodes with the option nodes"
	for i, label := range m.names {
		if !isTotal(label) {
			continue
		}
		if m.rowLines[i] != 0 && !m.holdsSums(i, false) {
			return m.Errorf(int(m.rowLines[i]), "the row and column %s could be totals or a node, as they do not add up the others; %s", text.Quote(label), advice)
		}
		m.outside[i], m.totals = true, append(m.totals, label)
	}
	const fewestNodes = 4 // in a smaller matrix, sums are as likely to be chance
	last := len(m.outside) - 1
	if m.totals != nil || last+1 < fewestNodes || !m.holdsSums(last, true) {
		return nil
	}
	if m.names == nil {
		return m.Errorf(int(m.rowLines[last]), "the last row and column add up the others; remove them if they are totals, or else %s", advice)
	}
	return m.Errorf(int(m.rowLines[last]), "the row and column %s could be totals or a node, as they add up the others; %s", text.Quote(m.names[last]), advice)
}

// holdsSums reports whether a node's row and column add up the others, and with corner, each other too.
func (m *matrixReader) holdsSums(node int, corner bool) bool {
	const rounding = 1.0 / 200 // of the absolute sum, in a published table
	type balance struct{ excess, size float64 }
	rows, columns := make([]balance, len(m.outside)), make([]balance, len(m.outside))
	enter := func(b *balance, weight float64, isSum bool) {
		b.size += math.Abs(weight)
		if isSum {
			weight = -weight
		}
		b.excess += weight
	}
	for a := range m.arcs.all {
		enter(&rows[a.from], a.weight, int(a.to) == node)
		enter(&columns[a.to], a.weight, int(a.from) == node)
	}
	isEmpty := rows[node].size == 0
	if !corner {
		rows[node], columns[node] = balance{}, balance{}
	}
	return !isEmpty && !slices.ContainsFunc(append(rows, columns...), func(b balance) bool { return math.Abs(b.excess) > rounding*b.size })
}
