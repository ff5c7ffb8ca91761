// Package table reads rows of cells from delimited text and from workbooks.
//
// A Table keeps its first rows, from which callers work out what the columns mean, and then
// streams every row from a chosen start. Blank rows, rules and comments are never returned.
package table

import (
	"bytes"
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
	quoted  bool // it starts with a quotation mark
	comment bool // it starts with a comment mark, which cells leaves out
	spaced  bool // a space follows the comment mark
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
	source    source
	separator separator // 0 in a workbook
	row       rawRow
	replay    []Row
	width     int
	comments  map[int]input.Tally // those that could be rows, by their number of cells
	err       error
}

// Options says what the caller knows of a table.
type Options struct {
	Sheet      string
	SoleColumn string // the column wanted; if it is the only one, lines are not split
}

// Open reads the head of a table.
func Open(file *input.File, options Options) (*Table, error) {
	t := &Table{file: file, comments: map[int]input.Tally{}}
	switch {
	case file.Zipped():
		sheet, err := openSheet(file, options.Sheet)
		if err != nil {
			return nil, err
		}
		t.source, t.Ragged = sheet, true
	case options.Sheet != "":
		return nil, file.Errorf(0, "the option sheet is for .xlsx workbooks, and this file is not one")
	default:
		text := openDelimited(file, options.SoleColumn)
		t.source, t.separator = text, text.separator
	}
	t.readHead()
	if t.err != nil {
		return nil, t.err
	}
	if len(t.Head) == 0 {
		return nil, file.Errorf(0, "the file holds no data: it is empty, or has only blank lines and comments")
	}
	t.dropFootnotes()
	t.nameRowNumbers()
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
	row := Row{Line: r.line, Cells: make([]string, len(r.cells)), quoted: r.quoted}
	for i, cell := range r.cells {
		row.Cells[i] = string(cell)
	}
	return row
}

// advance reads the next row that holds data.
func (t *Table) advance() bool {
	for t.err == nil {
		var ok bool
		if ok, t.err = t.source.next(&t.row); !ok {
			break
		}
		if t.row.comment {
			t.passComment()
		} else if holdsData(t.row.cells) {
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

func (t *Table) passComment() {
	if len(t.Head) == 0 && holdsData(t.row.cells) {
		t.Comment = t.row.keep()
	}
	if !t.row.spaced {
		tally := t.comments[len(t.row.cells)]
		tally.Add(t.row.line)
		t.comments[len(t.row.cells)] = tally
	}
}

// Start makes Next begin at the body of a frame, and accounts for the rows above it.
func (t *Table) Start(f *Frame) {
	t.replay, t.width = f.Body, len(f.Body[0].Cells)
	for _, row := range f.titles {
		written := text.Quote(strings.Join(row.Cells[:row.Extent()], " "))
		if f.Header.Cells == nil || row.Extent() == f.Width {
			t.file.Warnf(row.Line, "this line is taken for a title and skipped: %s; if it is one, start it with #", written)
		} else {
			t.file.Notef("line %d is a title: %s", row.Line, written)
		}
	}
	if tally := t.comments[t.width]; f.Header.Line == tally.FirstLine && tally.Count == 1 {
		delete(t.comments, t.width)
	}
}

// Next returns the cells of the next row, which are valid until the next call.
func (t *Table) Next() ([][]byte, bool) {
	if len(t.replay) == 0 {
		ok := !t.Complete && t.advance()
		return t.row.cells, ok
	}
	row := t.replay[0]
	t.replay, t.row.line = t.replay[1:], row.Line
	cells := make([][]byte, len(row.Cells))
	for i, cell := range row.Cells {
		cells[i] = []byte(cell)
	}
	return cells, true
}

// Line returns the line of the row that Next returned.
func (t *Table) Line() int { return t.row.line }

// Finish returns what ended the rows early, and warns of comments that could be data.
func (t *Table) Finish() error {
	if tally := t.comments[t.width]; tally.Count > 0 && t.err == nil {
		t.file.Warnf(tally.FirstLine, "skipped %s with the shape of a row, the first here; if a label starts with #, %% or //, put it in quotes",
			text.Count(tally.Count, "comment"))
	}
	return t.err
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
			hint = "; put quotes round any cell that holds " + t.separator.String()
		}
		return t.file.Errorf(t.Line(), "the table has %s, so %s is left over in this row%s",
			text.Count(width, "column"), text.Quote(cell), hint)
	}
	return nil
}
