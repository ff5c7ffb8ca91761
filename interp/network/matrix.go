package network

import (
	"slices"
	"strconv"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

// looseLabel is what the label of a row must share with that of its column. It forgives case
// and what R does to headers, where "New York" becomes New.York and 7 becomes X7.
func looseLabel(label string) string {
	if v, ok := wholeNumber(label); ok {
		return strconv.FormatInt(v, 10)
	}
	folded := table.Fold(label)
	if len(folded) > 1 && folded[0] == 'x' && folded[1]-'0' <= 9 {
		return folded[1:]
	}
	return folded
}

// A matrixReader reads the rows of a matrix, numbering the nodes in the order of the columns.
type matrixReader struct {
	*reader
	*matrixLayout
	table   *table.Table
	numbers *table.Numbers

	names    []string // the nodes' labels, if there are any
	exact    map[string]int
	loose    map[string]int // -1 if several columns agree
	rowLines []int32        // 0 until the node's row has been read
	blanks   input.Tally
}

func (r *reader) readEntries(t *table.Table, layout *matrixLayout) (fileNodes, error) {
	r.format = "matrix"
	t.Start(layout.Frame)
	n := len(layout.columns)
	m := &matrixReader{reader: r, matrixLayout: layout, table: t, numbers: layout.Numbers(layout.columns...), rowLines: make([]int32, n)}
	m.noteUnusedColumns()
	if err := m.prepareLabels(); err != nil {
		return fileNodes{}, err
	}
	rows := 0
	for cells, ok := t.Next(); ok; cells, ok = t.Next() {
		i, err := m.nodeOfRow(cells, rows)
		if err == nil {
			err = m.readRow(i, cells)
		}
		if err != nil {
			return fileNodes{}, err
		}
		rows++
	}
	if err := t.Finish(); err != nil {
		return fileNodes{}, err
	}
	if rows < n {
		return fileNodes{}, m.notSquare(rows)
	}
	m.numbers.Finish()
	if m.blanks.Count > 0 {
		r.Warnf(m.blanks.FirstLine, "the matrix has %s, the first here; each is read as 0", text.Count(m.blanks.Count, "missing value"))
	}
	nodes := r.withoutTotals(fileNodes{n, m.names, m.rowLines})
	if r.undirected() {
		return nodes, r.mirror(nodes)
	}
	return nodes, nil
}

func (m *matrixReader) noteUnusedColumns() {
	unused := slices.DeleteFunc(slices.Clone(m.Columns), func(column int) bool {
		_, holdsEntries := slices.BinarySearch(m.columns, column)
		return holdsEntries || column == m.labelColumn
	})
	if len(unused) > 0 {
		m.Notef("not used: column %s", m.Names(unused))
	}
}

// prepareLabels decides whether rows are matched to columns by label or by position.
func (m *matrixReader) prepareLabels() error {
	n := len(m.columns)
	m.exact, m.loose = map[string]int{}, map[string]int{}
	for k, label := range m.labels {
		if label == "" {
			return m.Errorf(m.Line(), "column %d of the matrix has an empty label", m.columns[k]+1)
		}
		if _, repeated := m.exact[label]; repeated {
			return m.Errorf(m.Line(), "two columns of the matrix have the label %s", text.Quote(label))
		}
		m.exact[label] = k
		loose := looseLabel(label)
		if _, repeated := m.loose[loose]; repeated {
			k = -1
		}
		m.loose[loose] = k
	}
	var rowLabels []string
	if m.labelColumn >= 0 {
		rowLabels = m.Cells(m.labelColumn)
	}
	unmatched := slices.ContainsFunc(rowLabels, func(label string) bool { _, ok := m.columnOf(label); return !ok })
	if m.labels != nil && unmatched && (!table.IsNumber(m.labels[0]) || !table.IsNumber(rowLabels[0])) {
		// Labels that only count were made up by the program that saved the matrix.
		if isCounting(m.labels) {
			m.labels = nil
		} else if isCounting(rowLabels) {
			m.labelColumn = -1
		}
	}
	switch m.names = slices.Clone(m.labels); {
	case m.labels != nil && m.labelColumn >= 0:
		m.Notef("a %d × %d matrix, with rows matched to columns by label", n, n)
		m.warnOfBlankDiagonal()
	case m.labels != nil:
		m.Notef("a %d × %d matrix, labelled by its header", n, n)
	case m.labelColumn >= 0:
		m.Notef("a %d × %d matrix, labelled by its first column", n, n)
		m.names = make([]string, n)
		clear(m.exact)
	default:
		m.Notef("a %d × %d matrix without labels", n, n)
		m.warnOfNumericLabels()
	}
	if m.table.Complete && len(m.Body) != n {
		return m.notSquare(len(m.Body))
	}
	return nil
}

// warnOfBlankDiagonal spots a bare matrix whose empty corner makes its border look like labels.
func (m *matrixReader) warnOfBlankDiagonal() {
	if _, ok := wholeNumbers(m.labels); ok && !isCounting(m.labels) && m.Header.Cell(m.labelColumn) == "" && m.Body[0].Cell(m.columns[0]) == "" {
		m.Warnf(m.Line(), "the first row and column are read as labels; if they are weights, write 0 in the corner cell")
	}
}

// warnOfNumericLabels spots a border of node numbers round a matrix, with a number in the corner.
func (m *matrixReader) warnOfNumericLabels() {
	top := m.cells(m.Body[0])[1:]
	for i, row := range m.Body[1:min(len(m.Body), len(top)+1)] {
		if row.Cell(m.columns[0]) != top[i] {
			return
		}
	}
	if len(top) >= 3 && (isCounting(top) || m.areCodes(top)) {
		m.Warnf(m.Line(), "the first row and column count upwards, but are read as weights; if they are labels, leave the corner cell empty")
	}
}

// areCodes reports whether the top row holds rising integers, all larger than what the others hold.
func (m *matrixReader) areCodes(top []string) bool {
	codes, ok := wholeNumbers(top)
	return ok && slices.IsSorted(codes) && len(slices.Compact(codes)) == len(top) && !slices.ContainsFunc(m.Body[1:], func(row table.Row) bool {
		return slices.ContainsFunc(m.cells(row)[1:], func(cell string) bool { x, _ := table.ParseFloat([]byte(cell)); return x >= float64(codes[0]) })
	})
}

func (m *matrixReader) notSquare(rows int) error {
	detail := ""
	if m.labels != nil && m.labelColumn >= 0 && m.table.Complete {
		lonely := slices.Clone(m.labels)
		var strangers []string
		for _, row := range m.Body {
			if k, ok := m.columnOf(row.Cell(m.labelColumn)); ok {
				lonely[k] = ""
			} else {
				strangers = append(strangers, row.Cell(m.labelColumn))
			}
		}
		if strangers != nil {
			detail += "; rows without a column: " + text.QuoteAll(strangers)
		}
		if lonely = slices.DeleteFunc(lonely, func(label string) bool { return label == "" }); len(lonely) > 0 {
			detail += "; columns without a row: " + text.QuoteAll(lonely)
		}
	}
	return m.Errorf(m.Line(), "a network's matrix is square, but this one has %s and %s%s",
		text.Count(rows, "row"), text.Count(len(m.columns), "column"), detail)
}

func (m *matrixReader) columnOf(label string) (int, bool) {
	if k, ok := m.exact[label]; ok {
		return k, true
	}
	k, ok := m.loose[looseLabel(label)]
	return k, ok && k >= 0
}

// nodeOfRow returns the node of the row that follows so many others.
func (m *matrixReader) nodeOfRow(cells [][]byte, earlier int) (int, error) {
	line, i := m.table.Line(), earlier
	if earlier == len(m.columns) {
		return 0, m.Errorf(line, "a network's matrix is square, but this row is one too many for %s", text.Count(earlier, "column"))
	}
	if m.labelColumn >= 0 {
		label := string(table.Cell(cells, m.labelColumn))
		known := true
		if m.labels != nil {
			i, known = m.columnOf(label)
		} else if first, repeated := m.exact[label]; repeated {
			i = first
		} else {
			m.exact[label] = i
		}
		switch {
		case label == "":
			return 0, m.Errorf(line, "this row of the matrix has an empty label")
		case !known:
			return 0, m.Errorf(line, "the row %s has no column; a network's matrix has the same labels for both, and the columns are %s",
				text.Quote(label), text.QuoteAll(m.labels))
		case m.rowLines[i] != 0:
			return 0, m.Errorf(line, "the row %s repeats the one on line %d", text.Quote(label), m.rowLines[i])
		}
		m.names[i] = label
	}
	m.rowLines[i] = int32(line)
	return i, nil
}

func (m *matrixReader) readRow(i int, cells [][]byte) error {
	line := m.table.Line()
	if len(cells) < m.Width && !m.table.Ragged {
		return m.Errorf(line, "this row has %s, but the matrix needs %d", text.Count(len(cells), "cell"), m.Width)
	}
	if err := m.table.CheckWidth(cells, m.Width); err != nil {
		return err
	}
	for j, column := range m.columns {
		cell := table.Cell(cells, column)
		if len(cell) == 0 || i == j && table.IsMissing(string(cell)) {
			m.blanks.Add(line)
			continue
		}
		w, err := m.numbers.Parse(cell)
		if err != nil {
			name := strconv.Itoa(column + 1)
			if m.labels != nil {
				name = text.Quote(m.labels[j])
			}
			return m.Errorf(line, "the entry in column %s %w; write 0 where there is no arc", name, err)
		}
		if w != 0 {
			m.arcs.add(int32(i), int32(j), w)
		}
	}
	return m.checkSize(line)
}
