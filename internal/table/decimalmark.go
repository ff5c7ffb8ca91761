package table

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Numbers reads cells that share one decimal mark. Most numbers show which it is, but 1,234
// and 1.234 do not: they follow the others, or else the custom of the file's separator.
type Numbers struct {
	table    *Table
	mark     byte   // 0 until a cell has had one
	proven   bool   // a cell could be read with no other mark
	witness  string // the cell that set the mark
	lineSeen int

	percentages bool
}

// Numbers returns a reader for the given columns of the frame's table.
func (f *Frame) Numbers(columns ...int) *Numbers {
	n := &Numbers{table: f.table}
	for _, row := range f.Body {
		for _, column := range columns {
			if n.learn([]byte(row.Cell(column)), row.Line); n.proven {
				return n
			}
		}
	}
	return n
}

// read is parseWith, except that a point alone groups digits only between semicolons. Elsewhere,
// and above all in a workbook, one stray "1,5" must not turn 1.234 into 1234.
func (n *Numbers) read(mark byte, cell []byte) (float64, bool) {
	if mark == ',' && n.table.separator != ';' && bytes.IndexByte(cell, '.') >= 0 {
		if _, isPlain := ParseFloat(cell); isPlain {
			return 0, false
		}
	}
	return parseWith(mark, cell)
}

// learn takes the mark from a cell that can be read in one way only.
func (n *Numbers) learn(cell []byte, line int) {
	_, withPoint := n.read('.', cell)
	_, withComma := n.read(',', cell)
	mark := byte('.')
	if withComma {
		mark = ','
	}
	if withPoint != withComma && (n.mark == 0 || n.mark == mark) {
		n.mark, n.proven, n.witness, n.lineSeen = mark, true, string(cell), line
	}
}

// Parse reads a cell of the current row, where true is 1 and false 0. Its error has no position.
func (n *Numbers) Parse(cell []byte) (float64, error) {
	if n.proven && n.mark == '.' {
		if x, ok := ParseFloat(cell); ok {
			return x, nil
		}
	}
	if !n.proven {
		if len(cell) == 1 && cell[0]-'0' <= 9 {
			return float64(cell[0] - '0'), nil
		}
		if hasMark(cell) {
			if err := n.settle(cell); err != nil {
				return 0, err
			}
		}
	}
	if x, ok := n.read(n.mark, cell); ok {
		n.percentages = n.percentages || cell[len(cell)-1] == '%'
		return x, nil
	}
	if x, ok := Truth(string(cell)); ok {
		return x, nil
	}
	switch written := string(cell); {
	case written == "":
		return 0, errors.New("is missing")
	case IsMissing(written):
		return 0, fmt.Errorf("is missing (%s)", text.Quote(written))
	case IsNumber(written):
		return 0, fmt.Errorf("is %s, but line %d has %s; write every number with the same decimal mark",
			text.Quote(written), n.lineSeen, text.Quote(n.witness))
	}
	return 0, fmt.Errorf("is %s, which is not a finite number", text.Quote(cell))
}

func hasMark(cell []byte) bool {
	for _, c := range cell {
		if c == '.' || c == ',' {
			return true
		}
	}
	return false
}

// settle chooses the mark, if need be, for a cell that holds a point or a comma.
func (n *Numbers) settle(cell []byte) error {
	if n.learn(cell, n.table.Line()); n.mark != 0 || !IsNumber(string(cell)) {
		return nil
	}
	n.mark, n.witness, n.lineSeen = '.', string(cell), n.table.Line()
	switch {
	case !strings.Contains(n.witness, ","): // 1.234 between semicolons keeps its point, and Finish warns
	case n.table.separator == ';':
		n.mark, n.proven = ',', true
	case n.table.separator != ',':
		return fmt.Errorf("is %s, which could be %s or %s; write one of those", text.Quote(cell),
			ungroup.Replace(n.witness), swapMarks.Replace(n.witness))
	}
	return nil
}

// Finish says which decimal mark was used, and warns if nothing confirmed it.
func (n *Numbers) Finish() {
	if n.percentages {
		n.table.file.Notef("percentages are read as fractions")
	}
	if n.mark == ',' {
		n.table.file.Notef("numbers have a decimal comma")
	}
	if n.mark != 0 && !n.proven {
		read, _ := parseWith('.', []byte(n.witness))
		other, _ := parseWith(',', []byte(n.witness))
		n.table.file.Warnf(n.lineSeen, "%s is read as %v, but could mean %v; to be sure, save the numbers without thousands separators or with another number of decimals",
			text.Quote(n.witness), read, other)
	}
}
