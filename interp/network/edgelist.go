package network

import (
	"bytes"
	"cmp"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

// readEdges reads a table with one arc in each row.
func (r *reader) readEdges(t *table.Table) (fileNodes, error) {
	r.format = "edgelist"
	f, err := r.edgeFrame(t)
	if err != nil {
		return fileNodes{}, err
	}
	if err := r.checkDictionaries(f); err != nil {
		return fileNodes{}, err
	}
	if f.Header.Cells == nil && r.hasSomeWeights(t) {
		f = t.Whole()
	} else {
		f.Narrow()
	}
	columns, err := r.chooseEdgeColumns(t, f)
	if err != nil {
		return fileNodes{}, err
	}
	t.Start(f)
	e := edgeReader{reader: r, edgeColumns: columns, table: t, frame: f, queue: arcQueue{reader: r}}
	if e.weight >= 0 {
		e.numbers = f.Numbers(e.weight)
	}
	r.directionStated, r.weights.absent = r.directionStated || e.kind >= 0, absentIsOneByCustom
	r.weights.where = nil                 // the table has applied it
	defer func() { _ = e.queue.wait() }() // only an earlier error leaves it busy
	if err := e.readRows(); err != nil {
		return fileNodes{}, err
	}
	if err := cmp.Or(e.send(), e.queue.wait()); err != nil {
		return fileNodes{}, err
	}
	if e.numbers != nil {
		if err := e.numbers.Finish(); err != nil {
			return fileNodes{}, err
		}
	}
	if e.index.size() == 0 {
		return fileNodes{}, r.Errorf(e.unlabelled.FirstLine, "no row has labels in both column %s and column %s", f.Name(e.source), f.Name(e.target))
	}
	if e.unlabelled.Count > 0 {
		r.Warnf(e.unlabelled.FirstLine, "skipped %s with an empty source or target, the first here", text.Count(e.unlabelled.Count, "row"))
	}
	if e.weightless.Count > 0 {
		r.Warnf(e.weightless.FirstLine, "the weight is missing in %s, the first here; it is read as 1", text.Count(e.weightless.Count, "row"))
	}
	nodes := r.indexedNodes()
	return nodes, e.checkOtherReadings(nodes)
}

// checkDictionaries catches NetworkX's habit of writing labels with spaces and no quotes.
func (r *reader) checkDictionaries(f *table.Frame) error {
	for _, row := range f.Body {
		if last := len(row.Cells) - 1; f.Header.Cells == nil && last > 2 && table.IsDictionary(row.Cells[last]) {
			return r.Errorf(row.Line, "expected two labels before the attributes, but found %s; a label with a space in it needs quotes",
				text.QuoteAll(row.Cells[:last]))
		}
	}
	return nil
}

type edgeReader struct {
	*reader
	edgeColumns
	rowCounts
	table   *table.Table
	frame   *table.Frame
	numbers *table.Numbers
	batch   arcBatch // the arcs that the queue has not had yet
	queue   arcQueue
}

// rowCounts is what is known of some rows, besides their arcs.
type rowCounts struct {
	unlabelled, weightless input.Tally

	rows, gaps                   int // a gap is a run of blank lines or comments between rows
	firstLine, lastLine, lastGap int
}

func (c *rowCounts) addRow(line int) {
	if c.rows == 0 {
		c.firstLine = line
	} else if line > c.lastLine+1 {
		c.gaps, c.lastGap = c.gaps+1, line
	}
	c.rows, c.lastLine = c.rows+1, line
}

func (c *rowCounts) addRows(later rowCounts) {
	if later.rows == 0 {
		return
	}
	c.addRow(later.firstLine)
	c.rows, c.lastLine = c.rows+later.rows-1, later.lastLine
	c.gaps, c.lastGap = c.gaps+later.gaps, max(c.lastGap, later.lastGap)
	c.unlabelled.Merge(later.unlabelled)
	c.weightless.Merge(later.weightless)
}

// readRow changes only e's own counts, numbers and batch, unless the row has a dictionary.
func (e *edgeReader) readRow(cells [][]byte) error {
	line := e.table.Line()
	e.addRow(line)
	if len(cells) > e.frame.Width {
		if err := e.table.CheckWidth(cells, e.frame.Width); err != nil {
			return err
		}
	}
	from, to := table.Cell(cells, e.source), table.Cell(cells, e.target)
	if !e.table.IsLiteral() {
		var fromErr, toErr error
		from, fromErr = e.table.Label(cells, e.source)
		to, toErr = e.table.Label(cells, e.target)
		if err := cmp.Or(fromErr, toErr); err != nil {
			return err
		}
	}
	if len(from) == 0 || len(to) == 0 {
		e.unlabelled.Add(line)
		return nil
	}
	weight, err := e.readWeight(cells, line)
	if err != nil {
		return err
	}
	undirected := e.allUndirected
	if e.kind >= 0 {
		var ok bool
		undirected, ok = isUndirected(table.Cell(cells, e.kind))
		if !ok {
			return e.Errorf(line, "column %s must say Directed or Undirected, not %s", e.frame.Name(e.kind), text.Quote(table.Cell(cells, e.kind)))
		}
	}
	e.batch.add(&e.index, from, to, weight, undirected, line)
	return nil
}

func (e *edgeReader) readWeight(cells [][]byte, line int) (float64, error) {
	switch {
	case e.weight == 2 && len(cells) == 2 && e.table.Spaces() && e.frame.Header.Cells == nil && e.options.Missing == nil:
		e.weightless.Add(line) // as in NCOL and NetworkX's lists
	case e.weight >= 0:
		weight, err := e.numbers.Parse(cells, e.weight)
		if err != nil {
			return 0, e.Errorf(line, "the weight in column %s %w%s; the option weight chooses another column, or %q",
				e.frame.Name(e.weight), err, missingAdvice(err), none)
		}
		return weight, nil
	case e.dictionary >= 0:
		if cell := table.Cell(cells, e.dictionary); !e.weights.offerDictionary(cell, line) {
			return 0, e.Errorf(line, "expected attributes such as {'weight': 0.5} but found %s; a label with a space in it needs quotes", text.Quote(cell))
		}
		weight, _ := e.weights.endEdge(line)
		return weight, nil
	}
	return 1, nil
}

// isUndirected reads the kind of an edge, as Gephi and GraphML spell it.
func isUndirected(kind []byte) (undirected, ok bool) {
	undirected = bytes.EqualFold(kind, []byte("undirected")) || bytes.EqualFold(kind, []byte("mutual"))
	return undirected, undirected || bytes.EqualFold(kind, []byte("directed"))
}
