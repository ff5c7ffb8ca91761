// Package table reads rows of cells from delimited text and from workbooks.
//
// A Table keeps its first rows, from which callers work out what the columns mean, and then
// streams every row from a chosen start. Blank rows, rules and comments are never returned.
package table

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table/input"
)

const (
	headRows     = 200
	headCells    = 500_000
	headBytes    = 32 << 20
	maxTitleRows = 20
)

// A rawRow is valid until the next is read.
type rawRow struct {
	cells   [][]byte
	line    int
	quoted  bool   // it starts with a quotation mark
	comment bool   // it starts with a comment mark, which cells leaves out
	mark    string // that comment mark
	spaced  bool   // a space follows it

	bareNA       bool  // as in Row
	uncalculated []int // the columns of formulas without a result
}

type source interface {
	next(*rawRow) (bool, error)
}

// A Table is a sequence of rows.
type Table struct {
	Head     []Row // the first rows; never empty
	Complete bool  // Head holds every row
	Comment  Row   // the last comment above the first row
	Ragged   bool  // rows leave out the blank cells at their end

	file      *input.File
	options   Options
	source    source
	separator separator // 0 in a workbook
	row       rawRow
	replay    []Row
	frame     *Frame // set by Start
	filters   []filter
	suspects  []Row // comments that may be rows
	doubtful  *Row  // the first of those with a row's shape
	err       error
}

// Options says what the caller knows of a table.
type Options struct {
	Sheet         string
	SoleColumn    string // the column wanted; if it is the only one, lines are not split
	Where         []Condition
	Header        *bool    // whether a row names the columns
	Comments      *bool    // whether a line that starts with #, % or // is a comment
	Blank         string   // a label that stands for none, such as NA
	MarksAreBlank bool     // so does each that IsMissing knows
	Decimal       string   // the decimal mark
	Missing       *float64 // what a number that is blank or NA counts as

	stored  bool   // every line below the header is a row
	heading string // a name in that header, if it need not be the first line
}

// Open reads the head of a table.
func Open(file *input.File, options Options) (*Table, error) {
	t := &Table{file: file, options: options}
	switch {
	case !slices.Contains([]string{"", ".", ","}, options.Decimal):
		return nil, file.Errorf(0, `the option decimal is "." or ",", not %s`, text.Quote(options.Decimal))
	case file.Zipped():
		sheet, err := openSheet(file, options.Sheet)
		if err != nil {
			return nil, err
		}
		t.source, t.Ragged = sheet, true
	case options.Sheet != "":
		return nil, file.Errorf(0, "the option sheet is for .xlsx workbooks, and this file is not one")
	default:
		text := openDelimited(file, options)
		t.source, t.separator = text, text.separator
	}
	t.readHead()
	if t.err != nil {
		return nil, t.err
	}
	if len(t.Head) == 0 {
		return nil, file.Errorf(0, "the file holds no data: it is empty, or has only blank lines and comments")
	}
	if !options.stored {
		t.dropFootnotes()
		t.nameRowNumbers()
	}
	if options.Where != nil {
		return t, t.applyWhere()
	}
	return t, nil
}

func (t *Table) readHead() {
	for cells, size := 0, 0; len(t.Head) < headRows && size < headBytes && (cells < headCells || len(t.Head) < 4); {
		if !t.advance() {
			t.Complete = true
			return
		}
		row := t.row.keep()
		t.Head = append(t.Head, row)
		cells += len(row.Cells)
		for _, cell := range row.Cells {
			size += len(cell)
		}
	}
}

func (r *rawRow) keep() Row {
	row := Row{Line: r.line, Cells: make([]string, len(r.cells)), quoted: r.quoted, bareNA: r.bareNA, uncalculated: r.uncalculated}
	for i, cell := range r.cells {
		row.Cells[i] = string(cell)
	}
	return row
}

func (r Row) raw() rawRow {
	row := rawRow{line: r.Line, cells: make([][]byte, len(r.Cells)), bareNA: r.bareNA, uncalculated: r.uncalculated}
	for i, cell := range r.Cells {
		row.cells[i] = []byte(cell)
	}
	return row
}

// advance reads the next row that holds data.
func (t *Table) advance() bool {
	for t.err == nil {
		var ok bool
		ok, t.err = t.source.next(&t.row)
		if !ok {
			break
		}
		if t.row.comment {
			t.passComment()
		} else if holdsData(t.row.cells) && (t.filters == nil || t.admits()) {
			return true
		}
	}
	return false
}

// holdsData is false for a blank row and for decoration, such as "-----" or a Markdown fence.
func holdsData(cells [][]byte) bool {
	for _, cell := range cells {
		if len(cell) > 0 && !isDecoration(cell) {
			return true
		}
	}
	return false
}

func isDecoration(cell []byte) bool {
	if len(cell) < 3 || cell[1] != '-' && cell[1] != '=' && cell[1] != '`' {
		return false
	}
	return bytes.HasPrefix(cell, []byte("```")) || len(bytes.Trim(cell, "-=:+")) == 0
}

// Start makes Next begin at the body of a frame, and accounts for the rows above it.
func (t *Table) Start(f *Frame) {
	t.replay, t.frame = f.Body, f
	if len(f.Header.uncalculated) > 0 {
		t.replay, t.err = nil, t.file.Errorf(f.Header.Line, "a cell of the header %w", errUncalculated)
	}
	for _, row := range f.Titles {
		written := text.Quote(strings.Join(row.Cells[:row.Extent()], " "))
		if f.Header.Cells == nil {
			t.file.Warnf(row.Line, "this line is taken for a title and skipped: %s; if it is one, start it with #", written)
		} else {
			t.file.Notef("line %d is a title: %s", row.Line, written)
		}
	}
	for _, comment := range t.suspects {
		t.suspect(comment)
	}
}

// Next returns the cells of the next row, which are valid until the next call.
func (t *Table) Next() ([][]byte, bool) {
	if len(t.replay) == 0 {
		ok := !t.Complete && t.advance()
		return t.row.cells, ok
	}
	t.row, t.replay = t.replay[0].raw(), t.replay[1:]
	return t.row.cells, true
}

// Line returns the line of the row that Next returned.
func (t *Table) Line() int { return t.row.line }

// Err returns what ended the rows early.
func (t *Table) Err() error { return t.err }

// Commas reports whether commas separate the cells, as in what pandas and R write by default.
func (t *Table) Commas() bool { return t.separator == ',' }

// Spaces reports whether white space separates the cells, as in the lists of NetworkX and igraph.
func (t *Table) Spaces() bool { return t.separator == spaces }

var errUncalculated = errors.New("is a formula that has not been calculated; open the workbook in a spreadsheet program, calculate it and save it")

// IsLiteral reports whether each cell of the current row is its own Label, which spares a long list the calls.
func (t *Table) IsLiteral() bool {
	return len(t.row.uncalculated) == 0 && !t.row.bareNA && t.options.Blank == "" && !t.options.MarksAreBlank
}

// Label returns the text of a cell of the current row, which is empty if it stands for no label.
func (t *Table) Label(cells [][]byte, column int) ([]byte, error) {
	if slices.Contains(t.row.uncalculated, column) {
		return nil, t.file.Errorf(t.Line(), "the cell in column %d %w", column+1, errUncalculated)
	}
	cell := Cell(cells, column)
	if string(cell) == t.options.Blank || t.row.bareNA && string(cell) == "NA" || t.options.MarksAreBlank && IsMissing(string(cell)) {
		return nil, nil
	}
	return cell, nil
}

// Cell returns a row's cell, which is blank if the row is too short.
func Cell(cells [][]byte, column int) []byte {
	if column < len(cells) {
		return cells[column]
	}
	return nil
}

// CheckWidth refuses a row that has something beyond the table's width.
func (t *Table) CheckWidth(cells [][]byte, width int) error {
	for _, cell := range cells[min(width, len(cells)):] {
		if len(cell) == 0 {
			continue
		}
		hint := ""
		if t.separator != 0 {
			hint = "; put quotes round any cell that holds " + t.separator.String() + ", or give the header a name for each column"
		}
		return t.file.Errorf(t.Line(), "the table has %s, so %s is left over in this row%s",
			text.Count(width, "column"), text.Quote(cell), hint)
	}
	return nil
}
