package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// ErrMissing is the fault of a number that is blank or NA. It follows the name of its cell.
var ErrMissing = errors.New("is missing")

// Numbers reads cells that share one decimal mark. Most numbers show which it is, but 1,234
// and 1.234 do not: they follow the others, or else the option decimal.
type Numbers struct {
	table *Table
	notation
}

// notation is what the cells so far have shown.
type notation struct {
	mark     byte   // 0 until a cell has had one
	proven   bool   // a cell could be read with no other mark
	witness  string // the cell that set the mark
	lineSeen int

	percentages bool
}

// Numbers returns a reader for the given columns of the frame's table.
func (f *Frame) Numbers(columns ...int) *Numbers {
	n := &Numbers{table: f.table}
	if mark := f.table.options.Decimal; mark != "" {
		n.mark, n.proven = mark[0], true
		return n
	}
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
	if mark == ',' && n.table.separator != ';' && n.table.options.Decimal == "" && bytes.IndexByte(cell, '.') >= 0 {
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
func (n *Numbers) Parse(cells [][]byte, column int) (float64, error) {
	if slices.Contains(n.table.row.uncalculated, column) {
		return 0, errUncalculated
	}
	cell := Cell(cells, column)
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
			n.settle(cell)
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
	case IsMissing(written) && n.table.options.Missing != nil:
		return *n.table.options.Missing, nil
	case written == "":
		return 0, ErrMissing
	case IsMissing(written):
		return 0, fmt.Errorf("%w (%s)", ErrMissing, text.Quote(written))
	case dateText().MatchString(written):
		return 0, fmt.Errorf("is the date or time %s, which a spreadsheet may have made of a number such as 1.5 or 1/2", text.Quote(written))
	case IsNumber(written) && n.table.options.Decimal != "":
		return 0, fmt.Errorf("is %s, but the option decimal is %q", text.Quote(written), n.table.options.Decimal)
	case IsNumber(written):
		return 0, fmt.Errorf("is %s, but line %d has %s; write every number with the same decimal mark, or name it with the option decimal",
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
func (n *Numbers) settle(cell []byte) {
	n.learn(cell, n.table.Line())
	if n.mark != 0 || !IsNumber(string(cell)) {
		return
	}
	n.mark, n.witness, n.lineSeen = '.', string(cell), n.table.Line()
	// Semicolons are what R and spreadsheets put between cells when the comma is the decimal mark.
	if n.table.separator == ';' && strings.Contains(n.witness, ",") {
		n.mark, n.proven = ',', true
	}
}

// Finish says which decimal mark was used, and refuses the numbers if nothing confirmed it.
func (n *Numbers) Finish() error {
	if n.percentages {
		n.table.file.Notef("percentages are read as fractions")
	}
	if n.mark == ',' {
		n.table.file.Notef("numbers have a decimal comma")
	}
	if n.mark == 0 || n.proven {
		return nil
	}
	withPoint, _ := parseWith('.', []byte(n.witness))
	withComma, _ := parseWith(',', []byte(n.witness))
	return n.table.file.Errorf(n.lineSeen, `%s could be %v or %v; set the option decimal to "." for the first, or to "," for the second`,
		text.Quote(n.witness), withPoint, withComma)
}
