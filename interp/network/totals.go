package network

import (
	"math"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

func isTotal(label string) bool {
	return len(label) <= 11 && slices.ContainsFunc([]string{"total", "totals", "grand total", "sum"},
		func(word string) bool { return len(word) == len(label) && strings.EqualFold(word, label) })
}

// withoutTotals drops the last row and column of a matrix if both their label and their numbers
// say that they are totals, as in a pivot table. If only the numbers do, it warns.
func (r *reader) withoutTotals(nodes fileNodes) fileNodes {
	last := nodes.count - 1
	if last < 2 {
		return nodes
	}
	label := ""
	if nodes.labels != nil {
		label = nodes.labels[last]
	}
	const pandasTotal = "All"
	switch sums := r.arcs.endsInSums(nodes.count); {
	case sums && (isTotal(label) || label == pandasTotal):
		r.Warnf(nodes.line(last), "the row and column %s hold totals, and are left out", text.Quote(label))
		r.arcs = r.arcs.without(int32(last))
		return fileNodes{last, nodes.labels[:last], nodes.lines[:last]}
	case sums && last > 2 || label == pandasTotal:
		r.Warnf(nodes.line(last), "the last row and column are read as a node, though they look like totals; if they are, remove them")
	}
	return nodes
}

// endsInSums reports whether the last of n rows and columns add up the others, to within the
// rounding of a published table.
func (l *arcList) endsInSums(n int) bool {
	type balance struct{ excess, size float64 }
	last, rows, columns := int32(n-1), make([]balance, n), make([]balance, n)
	enter := func(b *balance, weight float64, isSum bool) {
		if b.size += math.Abs(weight); isSum {
			weight = -weight
		}
		b.excess += weight
	}
	for _, block := range l.blocks {
		for _, a := range block {
			enter(&rows[a.from], a.weight, a.to == last)
			enter(&columns[a.to], a.weight, a.from == last)
		}
	}
	return rows[last].size > 0 && !slices.ContainsFunc(append(rows, columns...), func(b balance) bool { return math.Abs(b.excess) > b.size/200 })
}

func (l *arcList) without(node int32) (kept arcList) {
	for _, block := range l.blocks {
		for _, a := range block {
			if a.from != node && a.to != node {
				kept.add(a.from, a.to, a.weight)
			}
		}
	}
	return kept
}
