package network

import (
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
	if err != nil && r.Interrupted() == nil && r.format == "edgelist" && t.Guess().Header.Cells == nil && resemblesAdjacencyList(t) {
		err = fmt.Errorf(`%w; if each line lists a node and its neighbours, set the option format to "adjlist"`, err)
	}
	return nodes, err
}

func (r *reader) readByShape(t *table.Table) (fileNodes, error) {
	if o := r.options; o.Source != "" || o.Target != "" || o.Weight != "" {
		return r.readEdges(t)
	}
	m := findMatrix(t, t.Guess())
	if m == nil || !m.labelsAgree && (r.hasEdgeHeader(t) || m.couldBeEdges && slices.ContainsFunc(weightNames, m.Header.Has)) {
		return r.readEdges(t)
	}
	if m.couldBeEdges {
		return fileNodes{}, r.Errorf(m.Line(), `%s of %s could be a matrix or an edge list; set the option format to "matrix" or "edgelist"`,
			text.Count(len(m.Body), "row"), text.Count(len(m.Columns), "cell"))
	}
	return r.readEntries(t, m)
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
	f := t.Guess()
	m := findMatrix(t, f)
	if m == nil {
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
	t, err := table.Open(r.File, table.Options{Sheet: r.options.Sheet})
	if err != nil {
		return nil, err
	}
	if first := t.Head[0]; len(first.Cells) > 0 && isMarkup(first.Cells[0]) {
		return nil, r.Errorf(first.Line, "this looks like JSON, HTML, XML, DOT or the like, not a table; save the network as an edge list or as GraphML")
	}
	return t, nil
}

func isMarkup(cell string) bool {
	return slices.ContainsFunc([]string{"{", "[{", "[[", "<?xml", "<!DOCTYPE", "<!doctype", "<html", "digraph", "LEDA.GRAPH", "nodedef>"},
		func(start string) bool { return len(cell) >= len(start) && cell[:len(start)] == start })
}
