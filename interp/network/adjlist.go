package network

import (
	"slices"

	"github.com/alphagame/alphagame/internal/table"
)

// readAdjacencyList reads the lists of NetworkX and Gephi: in each row a node, then those it points to.
func readAdjacencyList(r *reader) (fileNodes, error) {
	t, err := r.openTable()
	if err != nil {
		return fileNodes{}, err
	}
	r.Notef("every weight is 1")
	t.Start(t.Whole())
	for labels, ok := t.Next(); ok; labels, ok = t.Next() {
		if err := r.readNeighbours(labels, t.Line()); err != nil {
			return fileNodes{}, err
		}
	}
	return r.indexedNodes(), t.Finish()
}

func (r *reader) readNeighbours(labels [][]byte, line int) error {
	for len(labels[len(labels)-1]) == 0 {
		labels = labels[:len(labels)-1] // a spreadsheet pads short rows; none is wholly blank
	}
	from := r.index.number(labels[0], line)
	for k, label := range labels {
		switch {
		case len(label) == 0:
			return r.Errorf(line, "a label is empty")
		case table.IsDictionary(label):
			return r.Errorf(line, "an adjacency list cannot have attributes, as NetworkX's multiline form does; save the network with write_edgelist or write_graphml")
		case k > 0:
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
func resemblesAdjacencyList(t *table.Table) bool {
	f := t.Whole()
	firsts := f.Cells(0)
	slices.Sort(firsts)
	return len(slices.Compact(firsts)) == len(f.Body) && !f.Any(min(2, f.Width), isQuantity) &&
		slices.ContainsFunc(f.Body, func(row table.Row) bool { return len(row.Cells) != len(f.Body[0].Cells) })
}
