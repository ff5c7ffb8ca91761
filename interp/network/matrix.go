package network

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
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

// A matrixReader reads the rows of a matrix. It numbers the nodes in the order of the columns, and then of
// the rows that have no column.
type matrixReader struct {
	*reader
	*matrixLayout
	table    *table.Table
	numbers  *table.Numbers
	isMember func(label string) bool

	names    []string // the nodes' labels, if there are any
	exact    map[string]int
	loose    map[string]int // -1 if several columns agree
	rowLines []int32        // 0 until the node's row has been read
	outside  []bool         // it is no node of the network
	blanks   matrixBlanks

	totals, strangers []string // the labels that are left out
}

func (r *reader) readEntries(t *table.Table, layout *matrixLayout) (fileNodes, error) {
	r.format = "matrix"
	t.Start(layout.Frame)
	n := len(layout.columns)
	m := &matrixReader{
		reader: r, matrixLayout: layout, table: t, numbers: layout.Numbers(layout.columns...), isMember: r.memberTest(),
		rowLines: make([]int32, n), outside: make([]bool, n),
	}
	if layout.loneTotal != "" {
		m.totals = []string{layout.loneTotal}
	}
	m.noteUnusedColumns()
	if err := m.prepareLabels(); err != nil {
		return fileNodes{}, err
	}
	rows := 0
	for cells, ok := t.Next(); ok; cells, ok = t.Next() {
		i, err := m.nodeOfRow(cells, rows)
		if err == nil && i >= 0 && !m.outside[i] {
			err = m.readRow(i, cells)
		}
		if err != nil {
			return fileNodes{}, err
		}
		rows++
	}
	if err := t.Err(); err != nil {
		return fileNodes{}, err
	}
	for j, line := range m.rowLines {
		if line == 0 && (!m.byLabel() || !m.mayStandAlone(m.names[j])) {
			return fileNodes{}, cmp.Or(t.CheckComments(), m.notSquare(rows))
		}
	}
	if err := cmp.Or(m.numbers.Finish(), m.blanks.check(r)); err != nil {
		return fileNodes{}, err
	}
	if r.options.Nodes == nil {
		if err := m.leaveOutTotals(); err != nil {
			return fileNodes{}, err
		}
	}
	if m.names == nil {
		return fileNodes{n, nil, m.rowLines}, nil
	}
	return m.withoutOutside()
}

// byLabel reports whether rows are matched to columns by label, and not by position.
func (m *matrixLayout) byLabel() bool { return m.labels != nil && m.labelColumn >= 0 }

// mayStandAlone reports whether a row with this label needs no column, and a column no row.
func (m *matrixReader) mayStandAlone(label string) bool {
	return m.options.Nodes != nil || isTotal(label)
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
		if label == "" && m.options.Nodes == nil {
			return m.Errorf(m.Line(), "column %d of the matrix has an empty label", m.columns[k]+1)
		}
		if _, repeated := m.exact[label]; repeated && m.isMember(label) {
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
	m.names = slices.Clone(m.labels)
	for k, label := range m.labels {
		m.outside[k] = !m.isMember(label)
	}
	switch {
	case m.byLabel():
		m.Notef("a matrix of %s, with rows matched to them by label", text.Count(n, "column"))
		if m.table.Complete && slices.ContainsFunc(rowLabels, func(label string) bool { _, ok := m.columnOf(label); return !ok && !m.mayStandAlone(label) }) {
			return m.notSquare(len(m.Body))
		}
		return m.checkBlankCorner()
	case m.labels != nil:
		m.Notef("a %d × %d matrix, labelled by its header", n, n)
	case m.labelColumn >= 0:
		m.Notef("a %d × %d matrix, labelled by its first column", n, n)
		m.names = make([]string, n)
		clear(m.exact)
	default:
		m.Notef("a %d × %d matrix without labels", n, n)
		if err := m.checkNumericBorder(); err != nil {
			return err
		}
	}
	if m.table.Complete && len(m.Body) != n {
		return cmp.Or(m.table.CheckComments(), m.notSquare(len(m.Body)))
	}
	return nil
}

func (m *matrixReader) borderInDoubt() error {
	return m.Errorf(m.Line(), "the first row and column could be labels or weights; set the option header to true for the first, or to false for the second")
}

// checkBlankCorner spots a bare matrix whose blank diagonal makes its border look like labels.
func (m *matrixReader) checkBlankCorner() error {
	_, areNumbers := wholeNumbers(m.labels)
	if areNumbers && m.options.Header == nil && !isCounting(m.labels) && m.Header.Cell(m.labelColumn) == "" && m.Body[0].Cell(m.columns[0]) == "" {
		return m.borderInDoubt()
	}
	return nil
}

// checkNumericBorder spots a border of node numbers round a matrix, with a number in the corner.
func (m *matrixReader) checkNumericBorder() error {
	top := m.cells(m.Body[0])[1:]
	for i, row := range m.Body[1:min(len(m.Body), len(top)+1)] {
		if row.Cell(m.columns[0]) != top[i] {
			return nil
		}
	}
	if m.options.Header == nil && len(top) >= 3 && (isCounting(top) || m.areCodes(top)) {
		return m.borderInDoubt()
	}
	return nil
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
	if m.byLabel() && m.table.Complete {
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
	switch {
	case m.byLabel():
		detail += "; list the network's nodes with the option nodes, to read their block or to let some lack a row or a column"
	case m.Header.Cells == nil && rows == len(m.columns)+1:
		detail += "; if the first row holds labels, set the option header to true"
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

// nodeOfRow returns the node of the row that follows so many others, or -1 if the row is left out.
func (m *matrixReader) nodeOfRow(cells [][]byte, earlier int) (int, error) {
	line, i := m.table.Line(), earlier
	if earlier == len(m.columns) && !m.byLabel() {
		return 0, m.Errorf(line, "a network's matrix is square, but this row is one too many for %s", text.Count(earlier, "column"))
	}
	if m.labelColumn < 0 {
		m.rowLines[i] = int32(line)
		return i, nil
	}
	cell, err := m.table.Label(cells, m.labelColumn)
	if err != nil {
		return 0, err
	}
	label := string(cell)
	known, hasColumn := m.columnOf(label)
	if !m.byLabel() {
		known, hasColumn = m.exact[label]
	}
	switch {
	case m.byLabel() && !m.isMember(label) || m.byLabel() && !hasColumn && m.options.Nodes == nil && isTotal(label):
		m.skipRow(label, hasColumn)
		return -1, nil
	case label == "":
		return 0, m.Errorf(line, "this row of the matrix has an empty label")
	case hasColumn:
		i = known
	case !m.byLabel():
		m.exact[label], m.outside[i] = i, !m.isMember(label)
	case m.options.Nodes == nil:
		return 0, m.Errorf(line, "the row %s has no column; list the network's nodes with the option nodes, to read their block or to let some lack a row or a column", text.Quote(label))
	default:
		i = len(m.names)
		m.exact[label] = i
		m.names, m.rowLines, m.outside = append(m.names, ""), append(m.rowLines, 0), append(m.outside, false)
	}
	if m.rowLines[i] != 0 {
		return 0, m.Errorf(line, "the row %s repeats the one on line %d", text.Quote(label), m.rowLines[i])
	}
	m.names[i], m.rowLines[i] = label, int32(line)
	return i, nil
}

func (m *matrixReader) skipRow(label string, hasColumn bool) {
	switch {
	case hasColumn: // which accounts for it
	case isTotal(label):
		m.totals = append(m.totals, label)
	default:
		m.strangers = append(m.strangers, label)
	}
}

func (m *matrixReader) readRow(i int, cells [][]byte) error {
	line := m.table.Line()
	if len(cells) < m.Width && !m.table.Ragged {
		return m.Errorf(line, "this row has %s, but the matrix needs %d", text.Count(len(cells), "cell"), m.Width)
	}
	if err := m.table.CheckWidth(cells, m.Width); err != nil {
		return err
	}
	isMargin := func(node int) bool { return m.names != nil && isTotal(m.names[node]) }
	for j, column := range m.columns {
		if m.outside[j] {
			continue
		}
		w, err := m.numbers.Parse(cells, column)
		switch {
		case err == nil && !isMargin(i) && !isMargin(j):
			m.blanks.addEntry(i, j, w)
		case err == nil, errors.Is(err, table.ErrMissing) && (isMargin(i) || isMargin(j)):
		case errors.Is(err, table.ErrMissing) && (i == j || len(table.Cell(cells, column)) == 0):
			m.blanks.addBlank(i, j, line)
		default:
			name := strconv.Itoa(column + 1)
			if m.labels != nil {
				name = text.Quote(m.labels[j])
			}
			return m.Errorf(line, "the entry in column %s %w%s", name, err, missingAdvice(err))
		}
		if w != 0 {
			m.arcs.add(int32(i), int32(j), w)
		}
	}
	return m.checkSize(line)
}

func missingAdvice(err error) string {
	if errors.Is(err, table.ErrMissing) {
		return "; say what that counts as with the option missing"
	}
	return ""
}
