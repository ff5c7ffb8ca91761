package network

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

func isMatrixMarket(head []byte) bool {
	head = bytes.TrimSpace(head)
	return bytes.HasPrefix(head, []byte("%")) && hasPrefixFold(bytes.TrimLeft(head, "% "), "MatrixMarket matrix")
}

// A marketReader reads the Matrix Market exchange format (NIST IR 5935).
type marketReader struct {
	*reader
	lines                 *input.Text
	array, pattern        bool
	symmetry              string
	n, entries            int
	row, column, sizeLine int // row and column are those of an array's next entry
}

func readMatrixMarket(r *reader) (fileNodes, error) {
	m := &marketReader{reader: r, lines: r.Text()}
	r.directionStated = true
	if err := m.readBanner(); err != nil {
		return fileNodes{}, err
	}
	seen := 0
	err := r.eachLine(table.Words, func(cells [][]byte, line int) error {
		if m.sizeLine == 0 {
			return m.readSize(cells, line)
		}
		if seen++; seen > m.entries {
			return r.Errorf(line, "this entry is one more than the %s that line %d announces", text.Grouped(float64(m.entries)), m.sizeLine)
		}
		return m.readEntry(cells, line)
	})
	switch {
	case err != nil:
		return fileNodes{}, err
	case m.sizeLine == 0:
		return fileNodes{}, r.Errorf(m.lines.Line(), "the file ends before the line that gives the matrix's size")
	case seen < m.entries:
		return fileNodes{}, r.Errorf(m.sizeLine, "this line announces %s entries, but the file ends after %s", text.Grouped(float64(m.entries)), text.Grouped(float64(seen)))
	}
	return fileNodes{count: m.n}, nil
}

func (m *marketReader) readBanner() error {
	written, ok := m.lines.NextLine()
	for ok && len(bytes.TrimSpace(written)) == 0 {
		written, ok = m.lines.NextLine()
	}
	if err := m.lines.Err(); err != nil {
		return err
	}
	line, banner := m.lines.Line(), strings.Fields(strings.ToLower(strings.TrimLeft(string(written[:min(len(written), 200)]), "% \t")))
	if len(banner) != 5 || banner[0] != "matrixmarket" {
		return m.Errorf(line, `a Matrix Market file starts with a line such as "%%%%MatrixMarket matrix coordinate real general"; if this is something else, say so with the option format`)
	}
	for k, allowed := range [][]string{{"matrix"}, {"coordinate", "array"}, {"real", "double", "integer", "unsigned-integer", "pattern"}, {"general", "symmetric", "skew-symmetric"}} {
		if !slices.Contains(allowed, banner[k+1]) {
			return m.Errorf(line, "a network cannot be %s: expected one of %s", text.Quote(banner[k+1]), strings.Join(allowed, ", "))
		}
	}
	if m.array, m.pattern, m.symmetry = banner[2] == "array", banner[3] == "pattern", banner[4]; m.array && m.pattern {
		return m.Errorf(line, "an array must have values, so it cannot be a pattern")
	}
	m.Notef("the matrix is %s", strings.Join(banner[2:], ", "))
	return nil
}

func (m *marketReader) readSize(cells [][]byte, line int) error {
	var size []float64
	for _, cell := range cells {
		if x, ok := parseCount(cell); ok {
			size = append(size, x)
		}
	}
	switch {
	case m.array && (len(size) != 2 || len(cells) != 2):
		return m.Errorf(line, "expected the numbers of rows and columns")
	case !m.array && (len(size) != 3 || len(cells) != 3):
		return m.Errorf(line, "expected the numbers of rows, columns and entries")
	case size[0] != size[1]:
		return m.Errorf(line, "a network's matrix is square, but this one has %s rows and %s columns", text.Grouped(size[0]), text.Grouped(size[1]))
	}
	n := size[0]
	if m.array {
		size = append(size, map[string]float64{"general": n * n, "symmetric": n * (n + 1) / 2, "skew-symmetric": n * (n - 1) / 2}[m.symmetry])
	}
	if err := cmp.Or(checkNodes(n), checkArcs(size[2])); err != nil {
		return m.Errorf(line, "%w", err)
	}
	m.n, m.entries, m.sizeLine, m.row = int(n), int(size[2]), line, m.firstRow(0)
	return nil
}

// firstRow returns where an array's column starts, as a symmetric one holds only its lower triangle.
func (m *marketReader) firstRow(column int) int {
	switch m.symmetry {
	case "symmetric":
		return column
	case "skew-symmetric":
		return column + 1
	}
	return 0
}

func (m *marketReader) readEntry(cells [][]byte, line int) error {
	want := 3
	if m.array {
		want = 1
	} else if m.pattern {
		want = 2
	}
	if len(cells) != want {
		return m.Errorf(line, "an entry of this matrix has %s, but this line has %d", text.Count(want, "number"), len(cells))
	}
	i, j, w := int32(m.row), int32(m.column), 1.0
	if !m.array {
		var err error
		if i, j, err = m.numberedEnds(cells[0], cells[1], m.n, line); err != nil {
			return err
		}
	} else if m.row++; m.row == m.n {
		m.column++
		m.row = m.firstRow(m.column)
	}
	if !m.pattern {
		var ok bool
		if w, ok = parseFortran(cells[want-1]); !ok {
			return m.Errorf(line, "the value %s is not a finite number", text.Quote(cells[want-1]))
		}
	}
	switch {
	case w == 0 && m.array:
		return nil
	case m.symmetry == "symmetric":
		return m.link(i, j, w, true, line)
	case m.symmetry == "skew-symmetric" && i == j && w != 0:
		return m.Errorf(line, "a skew-symmetric matrix has only zeros on its diagonal")
	case m.symmetry == "skew-symmetric":
		m.arcs.add(j, i, -w)
	}
	m.arcs.add(i, j, w)
	return m.checkSize(line)
}

// parseFortran also reads 1.5D+03.
func parseFortran(text []byte) (float64, bool) {
	if x, ok := table.ParseFloat(text); ok {
		return x, true
	}
	return table.ParseFloat(bytes.Replace(bytes.ToLower(text), []byte("d"), []byte("e"), 1))
}
