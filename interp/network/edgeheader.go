package network

import (
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/table"
)

var (
	sourceNames = []string{"source", "from", "src", "origin", "sender", "ego", "exporter", "node1", "id1", "vertex1"}
	targetNames = []string{"target", "to", "dst", "dest", "destination", "tgt", "receiver", "recipient", "alter", "importer", "node2", "id2", "vertex2"}

	// endPairs name the source and target only together, and only if no node has such a name.
	endPairs = [][2]string{
		{"i", "j"}, {"u", "v"}, {"row", "col"}, {"row", "column"}, {"v1", "v2"}, {"x1", "x2"}, {"var1", "var2"},
		{"level0", "level1"}, {"endnodes1", "endnodes2"}, {"person1", "person2"}, {"user1", "user2"}, {"nodea", "nodeb"},
	}
)

// isCalled reports whether a header is one of the names, perhaps dressed up as in "FromNodeId".
func isCalled(header string, names []string) bool {
	name := table.Fold(header)
	for _, suffix := range []string{"", "id", "name", "label", "node", "vertex"} {
		if name = strings.TrimSuffix(name, suffix); slices.Contains(names, name) || slices.Contains(names, strings.TrimPrefix(name, "node")) {
			return true
		}
	}
	return false
}

// findEdgeHeader returns the frame below a row that names the columns of an edge list, or nil.
func (r *reader) findEdgeHeader(t *table.Table) (*table.Frame, error) {
	return t.Find(func(row table.Row) bool {
		if row.Extent() < 2 || len(row.Cells) > 1000 {
			return false
		}
		// "node1,node2" is an arc among others like it, unless it is the first row and has no weight.
		leads := row.Line == t.Head[0].Line && !slices.ContainsFunc(row.Cells, table.IsNumber)
		usual := func(names []string) bool {
			return slices.ContainsFunc(row.Cells, func(cell string) bool {
				return isCalled(cell, names) && (leads || stem(cell) == table.Fold(cell) || !hasNodesLike(t, row, cell))
			})
		}
		return usual(sourceNames) && usual(targetNames) || r.namesOptions(row)
	})
}

// namesOptions reports whether a row holds the names of columns that the options give.
func (r *reader) namesOptions(row table.Row) bool {
	named := func(option string) bool { return option != "" && !table.IsNumber(option) && row.Has(option) }
	o := r.options
	return named(o.Source) && (o.Target == "" || named(o.Target)) || named(o.Target) && o.Source == "" ||
		named(o.Weight) && o.Weight != none && row.Extent() > 2
}

func stem(label string) string { return strings.TrimRight(table.Fold(label), "0123456789") }

// hasNodesLike reports whether a row unlike header has a cell that differs from name only by a
// number at its end.
func hasNodesLike(t *table.Table, header table.Row, name string) bool {
	wanted := stem(name)
	return slices.ContainsFunc(t.Head, func(row table.Row) bool {
		return !slices.Equal(row.Cells, header.Cells) &&
			slices.ContainsFunc(row.Cells[:min(len(row.Cells), 10)], func(cell string) bool { return stem(cell) == wanted })
	})
}

// pairIn returns the columns of a row that have one of endPairs, or nil.
func pairIn(row table.Row) []int {
	for _, pair := range endPairs {
		at := func(name string) int {
			return slices.IndexFunc(row.Cells, func(cell string) bool { return table.Fold(cell) == name })
		}
		if source, target := at(pair[0]), at(pair[1]); source >= 0 && target >= 0 {
			return []int{source, target}
		}
	}
	return nil
}

// edgeFrame divides an edge list into its header, if it has one, and its arcs.
func (r *reader) edgeFrame(t *table.Table) (*table.Frame, error) {
	f, err := r.findEdgeHeader(t)
	if f != nil || err != nil {
		return f, err
	}
	f = t.Guess()
	if f.Header.Cells == nil && r.options.Header == nil && len(f.Body) > 1 && (isNumberedHeader(f) || isPairHeader(t, f.Body[0])) {
		f = f.Promote()
	}
	return f, nil
}

// hasSomeWeights reports whether a list in the manner of NCOL and NetworkX gives a weight in some rows and none in others.
func (r *reader) hasSomeWeights(t *table.Table) bool {
	f := t.Whole()
	isOther := func(row table.Row) bool {
		return len(row.Cells) != 2 && (len(row.Cells) != 3 || !table.IsNumber(row.Cells[2]))
	}
	mayListNeighbours := !r.formatStated && resemblesAdjacencyList(f) && f.Mostly(1, table.IsNumber)
	return t.Spaces() && f.Width == 3 && !slices.ContainsFunc(f.Body, isOther) && !mayListNeighbours
}

// isNumberedHeader spots the header 0, 1, 2 that pandas writes above unnamed columns, where it cannot be an arc.
func isNumberedHeader(f *table.Frame) bool {
	first := f.Body[0]
	if f.Width > 2 && first.Cell(0) == "" && first.Cell(1) == "0" { // the blank stands above the index
		return isCounting(first.Cells[1:first.Extent()])
	}
	return len(f.Body) > 2 && f.Width >= 2 && isCounting(first.Cells[:first.Extent()]) && first.Cell(0) == "0" &&
		!slices.ContainsFunc(f.Body[1:], func(row table.Row) bool { return table.IsNumber(row.Cell(0)) || table.IsNumber(row.Cell(1)) })
}

func isPairHeader(t *table.Table, row table.Row) bool {
	pair := pairIn(row)
	return pair != nil && !slices.ContainsFunc(pair, func(column int) bool {
		// Among nodes named by single letters, "i,j" is just another arc.
		isLetter := func(cell string) bool { return len(cell) == 1 && !table.IsNumber(cell) }
		return hasNodesLike(t, row, row.Cells[column]) || isLetter(row.Cells[column]) && isLetter(t.Head[len(t.Head)-1].Cell(column))
	})
}
