package network

import (
	"cmp"
	"slices"

	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

// readAdjacencyList reads the lists of NetworkX, of Gephi and of surveys: in each row a node, then those it points to.
func readAdjacencyList(r *reader) (fileNodes, error) {
	t, err := r.openTable()
	if err != nil {
		return fileNodes{}, err
	}
	r.Notef("every weight is 1")
	f := t.Whole()
	if len(f.Body) > 1 && (r.options.Header != nil && *r.options.Header || r.options.Header == nil && headsIntegers(f)) {
		f = f.Promote()
	}
	t.Start(f)
	var unlabelled input.Tally
	for cells, ok := t.Next(); ok; cells, ok = t.Next() {
		if err := r.readNeighbours(t, cells, &unlabelled); err != nil {
			return fileNodes{}, err
		}
	}
	if err := t.Err(); err != nil {
		return fileNodes{}, err
	}
	warnOfEmptyLabels(r.File, unlabelled)
	nodes := r.indexedNodes()
	if t.Spaces() { // NetworkX's form, which has comments and no header
		return nodes, nil
	}
	first := slices.DeleteFunc(slices.Clone(f.Body[0].Cells), func(cell string) bool { return cell == "" })
	if r.options.Header == nil && f.Header.Cells == nil && len(f.Body) > 1 && len(first) == f.Width && !table.IsNumber(first[0]) && r.standAlone(first, f) {
		return fileNodes{}, r.headerOr(f.Line(), "a node and its neighbours")
	}
	return nodes, cmp.Or(t.CheckComments(), r.checkBlanks(nodes))
}

// standAlone reports whether the labels of the first row occur in no other.
func (r *reader) standAlone(first []string, f *table.Frame) bool {
	return r.mentions(first) == len(first)-1 && !slices.ContainsFunc(f.Cells(0)[1:], func(cell string) bool { return slices.Contains(first, cell) })
}

// headsIntegers reports whether the first row is text, and the others are numbers.
func headsIntegers(f *table.Frame) bool {
	isText := func(cell string) bool { return !table.IsMissing(cell) && !table.IsNumber(cell) }
	return isText(f.Body[0].Cell(1)) && !slices.ContainsFunc(f.Body[1:], func(row table.Row) bool { return slices.ContainsFunc(row.Cells, isText) })
}

func (r *reader) readNeighbours(t *table.Table, cells [][]byte, unlabelled *input.Tally) error {
	line := t.Line()
	var from int32
	for column := range cells {
		label, err := t.Label(cells, column)
		switch {
		case err != nil:
			return err
		case table.IsDictionary(label):
			return r.Errorf(line, "an adjacency list cannot have attributes, as NetworkX's multiline form does; save the network with write_edgelist or write_graphml")
		case column == 0 && len(label) == 0:
			unlabelled.Add(line)
			return nil
		case column == 0:
			from = r.index.number(label, line)
		case len(label) > 0:
			if err := r.link(from, r.index.number(label, line), 1, false, line); err != nil {
				return err
			}
		}
	}
	if r.index.size() > MaxNodes {
		return r.tooManyNodes(line)
	}
	return nil
}

// resemblesAdjacencyList reports whether the rows differ in length and each starts with a new label.
func resemblesAdjacencyList(f *table.Frame) bool {
	return areDistinct(f.Cells(0)) && !f.Any(min(2, f.Width), isQuantity) &&
		slices.ContainsFunc(f.Body, func(row table.Row) bool { return row.Extent() != f.Body[0].Extent() })
}
