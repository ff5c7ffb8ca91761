package network

import (
	"errors"
	"fmt"
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

// readTable works out from its first rows whether a table is an edge list or a matrix.
func readTable(r *reader) (fileNodes, error) {
	t, err := r.openTable()
	if err != nil {
		return fileNodes{}, err
	}
	nodes, err := r.readByShape(t)
	if err != nil && r.Interrupted() == nil && !errors.Is(err, errReadAgain) && r.format == "edgelist" && !r.hasEdgeHeader(t) && resemblesAdjacencyList(t.Whole()) {
		err = fmt.Errorf(`%w; if each line lists a node and its neighbours, set the option format to "adjlist"`, err)
	}
	return nodes, err
}

func (r *reader) readByShape(t *table.Table) (fileNodes, error) {
	if o := r.options; o.Source != "" || o.Target != "" || o.Weight != "" && o.Weight != none {
		return r.readEdges(t)
	}
	m := r.findMatrix(t)
	if m == nil || !m.labelsAgree && (r.hasEdgeHeader(t) && !shareStem(m.labels) || m.couldBeEdges && slices.ContainsFunc(weightNames, m.Header.Has)) {
		return r.readEdges(t)
	}
	if m.couldBeEdges {
		return fileNodes{}, r.Errorf(m.Line(), `%s of %s could be a matrix, an edge list or an adjacency list; set the option format to "matrix", "edgelist" or "adjlist"`,
			text.Count(len(m.Body), "row"), text.Count(len(m.Columns), "cell"))
	}
	return r.readEntries(t, m)
}

// shareStem reports whether labels such as id1, id2, id3 are too many to name the two ends of an arc.
func shareStem(labels []string) bool {
	return len(labels) > 2 && !slices.ContainsFunc(labels, func(label string) bool { return stem(label) != stem(labels[0]) })
}

func (r *reader) hasEdgeHeader(t *table.Table) bool {
	f, err := r.findEdgeHeader(t)
	return f != nil || err != nil
}

func readEdgeList(r *reader) (fileNodes, error) {
	t, err := r.openTable()
	if err != nil {
		return fileNodes{}, err
	}
	return r.readEdges(t)
}

func readMatrix(r *reader) (fileNodes, error) {
	t, err := r.openTable()
	if err != nil {
		return fileNodes{}, err
	}
	m := r.findMatrix(t)
	if m == nil {
		f := unfiltered(t, t.Guess())
		// Reading it as it stands shows where it falls short of a matrix.
		m = &matrixLayout{Frame: f, labelColumn: -1, columns: f.Columns}
		if len(f.Columns) > 1 && !f.Mostly(f.Columns[0], isEntry) {
			m.labelColumn, m.columns = f.Columns[0], f.Columns[1:]
		}
		m.takeLabels(0)
	}
	return r.readEntries(t, m)
}

func (r *reader) openTable() (*table.Table, error) {
	options := r.options.forTable()
	options.MarksAreBlank = r.known.integerLabels
	t, err := table.Open(r.File, options)
	if err != nil {
		return nil, err
	}
	if first := t.Head[0]; len(first.Cells) > 0 && isMarkup(first.Cells[0]) {
		return nil, r.Errorf(first.Line, "this looks like HTML, XML, DOT, a list in JSON or the like, not a table; save the network as an edge list or as GraphML")
	}
	return t, nil
}

func isMarkup(cell string) bool {
	return slices.ContainsFunc([]string{"{", "[{", "[[", "<?xml", "<!DOCTYPE", "<!doctype", "<html", "digraph", "LEDA.GRAPH", "nodedef>"},
		func(start string) bool { return len(cell) >= len(start) && cell[:len(start)] == start })
}
