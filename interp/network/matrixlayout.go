package network

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/alphagame/alphagame/internal/table"
)

// A matrixLayout says where a table holds the labels and entries of a matrix.
type matrixLayout struct {
	*table.Frame
	labelColumn  int      // -1 if the rows have no labels
	columns      []int    // of the entries
	labels       []string // of the columns; nil if there are none
	labelsAgree  bool     // most rows have the label of a column
	couldBeEdges bool
	loneTotal    string // the label of a row or column that is left out
}

// takeLabels labels the columns from the header, which stands shift cells too far left.
func (m *matrixLayout) takeLabels(shift int) {
	if m.Header.Cells != nil {
		for _, column := range m.columns {
			m.labels = append(m.labels, m.Header.Cell(column-shift))
		}
	}
}

// findMatrix returns the layout of a table that has the shape of a matrix, or else nil.
func (r *reader) findMatrix(t *table.Table) *matrixLayout {
	var labelled *matrixLayout
	for at := range min(len(t.Candidates()), len(t.Head)-1) {
		m := r.labelledMatrix(t, at)
		if m != nil && m.labelsAgree {
			return m
		}
		labelled = cmp.Or(labelled, m)
	}
	if labelled != nil {
		return labelled
	}
	guess := unfiltered(t, t.Guess())
	m := &matrixLayout{Frame: guess, labelColumn: -1, columns: guess.Columns}
	hasHeader := guess.Header.Cells != nil
	if !hasHeader && len(m.columns) > 2 && !m.Mostly(m.columns[0], isEntry) {
		m.labelColumn, m.columns = m.columns[0], m.columns[1:]
	}
	if t.Complete {
		m.dropLoneTotal()
	}
	n := len(m.columns)
	if !m.holdsEntries() || n < 2 {
		return nil
	}
	if !hasHeader && r.options.Header == nil && m.labelColumn < 0 && len(m.Body) > 1 && hasRows(t, m.Body[1:], n) && r.areLabels(t, m.cells(m.Body[0])) {
		m.Frame = guess.Promote()
		if n <= 3 && m.startsWithNodes() && !m.hasZeroDiagonal() {
			return nil
		}
	}
	if !hasRows(t, m.Body, n) {
		return nil
	}
	m.takeLabels(0)
	m.couldBeEdges = m.startsWithNodes() && (len(guess.Columns) <= 3 || n <= widestEdgeList && !m.hasZeroDiagonal() && (hasHeader || m.labelColumn < 0 && m.listsPairs()))
	return m
}

// dropLoneTotal leaves out a last column or row of totals, if the matrix has labels on that side only and is square without it.
func (m *matrixLayout) dropLoneTotal() {
	const fewestNodes = 3 // with two, and a third column, it is an edge list
	rows, columns := len(m.Body), len(m.columns)
	switch {
	case min(rows, columns) < fewestNodes:
	case columns == rows+1 && isTotal(m.Header.Cell(m.columns[rows])):
		m.loneTotal, m.columns = m.Header.Cell(m.columns[rows]), m.columns[:rows]
	case rows == columns+1 && m.labelColumn >= 0 && isTotal(m.Body[columns].Cell(m.labelColumn)):
		m.loneTotal, m.Body = m.Body[columns].Cell(m.labelColumn), m.Body[:columns]
	}
}

// widestEdgeList is the most columns of numbers that are plausibly the two ends of an arc and its attributes.
const widestEdgeList = 6

// unfiltered leaves out of a frame the columns that the option where names.
func unfiltered(t *table.Table, f *table.Frame) *table.Frame {
	if rest := slices.DeleteFunc(slices.Clone(f.Columns), t.Filtered); len(rest) > 0 {
		f.Columns = rest
	}
	return f
}

// areLabels reports whether a row of numbers, above a square of others, heads their columns: 0, 1, 2
// as pandas writes, or rising codes in what is known to be a matrix.
func (r *reader) areLabels(t *table.Table, cells []string) bool {
	var codes []float64
	for _, cell := range cells {
		if code, ok := parseCount([]byte(cell)); ok && code > 0 {
			codes = append(codes, code)
		}
	}
	return isCounting(cells) || r.formatStated && t.Complete && len(codes) == len(cells) && slices.IsSorted(codes) && areDistinct(cells)
}

// listsPairs reports whether the first two columns hold distinct pairs of different nodes, as few matrices do.
func (m *matrixLayout) listsPairs() bool {
	var pairs []string
	for _, row := range m.Body {
		from, to := row.Cell(m.Columns[0]), row.Cell(m.Columns[1])
		if from == to {
			return false
		}
		pairs = append(pairs, from+"\n"+to)
	}
	return areDistinct(pairs)
}

// labelledMatrix returns the layout if Head[at] and a column below it are a matrix's labels. That
// column is the first, unless one of a few columns of text agrees with the header.
func (r *reader) labelledMatrix(t *table.Table, at int) *matrixLayout {
	if t.Head[at].Extent() < 2 {
		return nil
	}
	f, _ := t.Below(at) // the caller leaves a row below
	if len(unfiltered(t, f).Columns) < 3 {
		return nil
	}
	isText := func(column int) bool {
		return !f.Any(column, isEntry) && f.Any(column, func(cell string) bool { return !table.IsMissing(cell) })
	}
	entries := slices.DeleteFunc(slices.Clone(f.Columns), isText)
	if others := len(f.Columns) - len(entries); others <= 5 && len(entries) > 1 && (hasRows(t, f.Body, len(entries)) || r.options.Nodes != nil) {
		for _, column := range f.Columns {
			if !isText(column) {
				continue
			}
			if m := r.labelledBy(t, f, column, entries); m != nil && m.labelsAgree {
				return m
			}
		}
	}
	return r.labelledBy(t, f, f.Columns[0], f.Columns[1:])
}

func (r *reader) labelledBy(t *table.Table, f *table.Frame, labelColumn int, columns []int) *matrixLayout {
	m := &matrixLayout{Frame: f, labelColumn: labelColumn, columns: columns}
	n, corner := len(m.columns), f.Header.Cell(m.labelColumn)
	// R leaves out the corner cell, as does any table set out with white space.
	shift := f.Width - f.Header.Extent()
	if shift > 1 || corner == "" || labelColumn != f.Columns[0] {
		shift = 0
	}
	isBorder := hasRows(t, f.Body, n) && (r.options.Header != nil || shift == 1 && n >= 3)
	if table.IsNumber(corner) && !isBorder || len(f.Body) > 2*n+2 && r.options.Nodes == nil || corner != "" && !m.holdsEntries() {
		return nil
	}
	m.takeLabels(shift)
	if m.hasEntriesForLabels() {
		return nil
	}
	rowLabels, known, matches := make([]string, len(f.Body)), map[string]bool{}, 0
	for _, label := range m.labels {
		known[looseLabel(label)] = label != ""
	}
	for i, row := range f.Body {
		if rowLabels[i] = row.Cell(m.labelColumn); known[looseLabel(rowLabels[i])] {
			known[looseLabel(rowLabels[i])] = false
			matches++
		}
	}
	// pandas numbers the rows and columns of any table, so only a square one is a matrix.
	if corner == "" && isCounting(m.labels) && isCounting(rowLabels) && !hasRows(t, f.Body, n) {
		return nil
	}
	needed := min(n, len(f.Body))
	if r.options.Nodes != nil {
		needed = min(needed, r.options.Nodes.Len())
	}
	if 2*matches > needed && matches >= 2 {
		m.dropIndexName()
		m.labelsAgree = true
		return m
	}
	if corner == "" && m.holdsEntries() && hasRows(t, f.Body, n) && !slices.Contains(m.labels, "") {
		m.couldBeEdges = n <= 3 && isCounting(rowLabels) && !isCounting(m.labels)
		return m
	}
	return nil
}

// dropIndexName skips the row in which pandas names the index of a pivot table.
func (m *matrixLayout) dropIndexName() {
	first := m.Body[0]
	isLabel := func(label string) bool { return looseLabel(label) == looseLabel(first.Cell(m.labelColumn)) }
	if first.Extent() == m.labelColumn+1 && m.Header.Cell(m.labelColumn) != "" && !slices.ContainsFunc(m.labels, isLabel) {
		m.Titles, m.Body = append(slices.Clip(m.Titles), first), m.Body[1:]
	}
}

// hasEntriesForLabels tells the first row of a bare matrix with a blank diagonal from a header.
func (m *matrixLayout) hasEntriesForLabels() bool {
	if slices.ContainsFunc(m.labels, func(label string) bool { return label != "" && !isEntry(label) }) {
		return false
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(m.labels)))
	return len(distinct) < len(m.labels) || distinct[0] == "" || slices.ContainsFunc(m.labels, isQuantity)
}

// hasRows reports whether the table could have n rows, given those that are known.
func hasRows(t *table.Table, known []table.Row, n int) bool {
	return len(known) == n || !t.Complete && len(known) < n
}

func (m *matrixLayout) cells(row table.Row) []string {
	cells := make([]string, len(m.columns))
	for k, column := range m.columns {
		cells[k] = row.Cell(column)
	}
	return cells
}

// holdsEntries reports whether numbers far outweigh text in the first rows and columns.
func (m *matrixLayout) holdsEntries() bool {
	const sample = 50
	entries, texts := 0, 0
	for _, row := range m.Body[:min(len(m.Body), sample)] {
		for _, column := range m.columns[:min(len(m.columns), sample)] {
			if cell := row.Cell(column); isEntry(cell) {
				entries++
			} else if !table.IsMissing(cell) {
				texts++
			}
		}
	}
	return entries > 3*texts
}

// startsWithNodes reports whether the first two columns could be the ends of arcs.
func (m *matrixLayout) startsWithNodes() bool {
	return !slices.ContainsFunc(m.Columns[:2], func(column int) bool {
		return m.Any(column, func(cell string) bool { return cell == "" || isQuantity(cell) })
	})
}

func (m *matrixLayout) hasZeroDiagonal() bool {
	for i, row := range m.Body[:min(len(m.Body), len(m.columns))] {
		if x, ok := table.ParseFloat([]byte(row.Cell(m.columns[i]))); ok && x != 0 {
			return false
		}
	}
	return true
}

func isEntry(cell string) bool {
	_, isTruth := table.Truth(cell)
	return isTruth || table.IsNumber(cell)
}

// isQuantity reports whether a cell is a number that nobody would use as a label.
func isQuantity(cell string) bool {
	if v, ok := wholeNumber(cell); ok {
		return v < 0
	}
	return table.IsNumber(cell) && slices.ContainsFunc([]byte(cell), func(c byte) bool { return c == '.' || c == ',' || c == '-' })
}

// isCounting reports whether labels merely count from 0 or 1, as in 0, 1, 2 or V1, V2, V3.
func isCounting(labels []string) bool {
	for _, prefix := range []string{"", "v", "x", "var", "column"} {
		for first := range 2 {
			at := 0
			for at < len(labels) && table.Fold(labels[at]) == prefix+strconv.Itoa(first+at) && !isQuantity(labels[at]) {
				at++
			}
			if at == len(labels) {
				return true
			}
		}
	}
	return false
}
