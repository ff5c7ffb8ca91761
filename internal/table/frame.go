package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// A Frame divides the head of a table into titles, a header and a body.
type Frame struct {
	Titles  []Row
	Header  Row   // without cells if there is none
	Body    []Row // never empty
	Columns []int // those with anything in them
	Width   int   // one past the last of Columns

	table *Table
}

// Candidates returns the rows that are near enough to the top to be the header.
func (t *Table) Candidates() []Row {
	if t.headerIs(false) {
		return nil
	}
	return t.Head[:min(len(t.Head), maxTitleRows)]
}

func (t *Table) headerIs(present bool) bool {
	return t.options.Header != nil && *t.options.Header == present
}

// Whole returns the frame without titles or a header.
func (t *Table) Whole() *Frame { return t.newFrame(nil, Row{}, t.Head) }

// Below returns the frame whose header is Head[at].
func (t *Table) Below(at int) (*Frame, error) {
	if at+1 == len(t.Head) {
		return nil, t.file.Errorf(t.Head[at].Line, "this header has no rows of data below it")
	}
	return t.newFrame(t.Head[:at], t.Head[at], t.Head[at+1:]), nil
}

func (t *Table) newFrame(titles []Row, header Row, body []Row) *Frame {
	f := &Frame{Header: header, Body: body, Titles: titles, table: t, Width: header.Extent()}
	for _, row := range body {
		f.Width = max(f.Width, row.Extent())
	}
	for column := range f.Width {
		if header.Cell(column) != "" || slices.ContainsFunc(body, func(row Row) bool { return row.Cell(column) != "" }) {
			f.Columns = append(f.Columns, column)
		}
	}
	return f
}

// Find returns the frame of the first row that isHeader accepts, which may be a comment just
// above the data. It returns nil if there is no such row.
func (t *Table) Find(isHeader func(Row) bool) (*Frame, error) {
	extent := usualExtent(t.Head)
	for at, row := range t.Candidates() {
		// White space cuts a title into words, any of which could be a column's name.
		if (t.separator != spaces || row.Extent() <= extent) && isHeader(row) {
			return t.Below(at)
		}
	}
	if !t.headerIs(false) && t.Comment.Extent() == extent && isHeader(t.Comment) {
		return t.newFrame(nil, t.Comment, t.Head), nil
	}
	return nil, nil
}

// Named returns the frame whose header has some names. Those that are blank or numbers may be absent.
// If no row has them all, it guesses.
func (t *Table) Named(names ...string) (*Frame, error) {
	isHeader := func(row Row) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return name != "" && !IsNumber(name) && !row.Has(name) })
	}
	guess := t.Guess()
	if isHeader(guess.Header) {
		return guess, nil
	}
	// A title may mention a name too, so a row as wide as the table is preferred.
	found, err := t.Find(func(row Row) bool { return row.Extent() == guess.Width && isHeader(row) })
	if found == nil && err == nil {
		found, err = t.Find(isHeader)
	}
	return cmp.Or(found, guess), err
}

// Guess returns the frame of a table whose column names are not known. A header shows by
// having text above numbers, and a title by its length.
func (t *Table) Guess() *Frame {
	if t.headerIs(false) {
		return t.Whole()
	}
	f := t.frameByLook()
	if t.headerIs(true) && f.Header.Cells == nil && len(f.Body) > 1 {
		return f.Promote()
	}
	return f
}

func (t *Table) frameByLook() *Frame {
	extent := usualExtent(t.Head)
	var numeric []int
	for column := range extent {
		if share(t.Head[min(len(t.Head)/2, maxTitleRows):], column, isValue) > 0.5 {
			numeric = append(numeric, column)
		}
	}
	fits := func(row Row) bool {
		if t.separator == spaces {
			return row.Extent() == extent
		}
		return row.filled() >= min(extent, 2)
	}
	header := -1
	for at, row := range t.Candidates()[:min(maxTitleRows, len(t.Head)-1)] {
		values, texts := 0, 0
		for _, column := range numeric {
			if cell := row.Cell(column); isValue(cell) {
				values++
			} else if !IsMissing(cell) {
				texts++
			}
		}
		if values > 0 && values >= texts && fits(row) {
			break
		}
		afterGap := at > 0 && row.Line > t.Head[at-1].Line+1
		if texts > 0 && fits(row) && row.Extent() >= extent && (header < 0 || afterGap) {
			header = at
		}
	}
	if header >= 0 && !t.recurs(header, numeric) {
		return t.newFrame(t.Head[:header], t.Head[header], t.Head[header+1:])
	}
	start := max(0, slices.IndexFunc(t.Candidates(), func(row Row) bool {
		return fits(row) || !slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" && !isValue(cell) })
	}))
	return t.newFrame(t.Head[:start], Row{}, t.Head[start:])
}

// recurs reports whether a text column's cell in Head[at] is also a label further down, which
// makes the row data with a faulty number rather than a header.
func (t *Table) recurs(at int, numeric []int) bool {
	labels := map[string]bool{}
	for column, cell := range t.Head[at].Cells {
		if _, isNumeric := slices.BinarySearch(numeric, column); cell != "" && !isNumeric {
			labels[cell] = true
		}
	}
	return slices.ContainsFunc(t.Head[at+1:], func(row Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell string) bool { return labels[cell] })
	})
}

// Promote returns the frame in which the first row of f's body is the header.
func (f *Frame) Promote() *Frame { return f.table.newFrame(f.Titles, f.Body[0], f.Body[1:]) }

// Narrow drops the columns that only overlong rows have, so that CheckWidth refuses those rows.
// In a workbook no cell can slip into the wrong column, so there it does nothing.
func (f *Frame) Narrow() {
	width := len(f.Header.Cells)
	if first := f.Body[0]; width == 0 || IsDictionary(first.Cell(width)) {
		width = commonest(f.Body, func(row Row) int { return len(row.Cells) })
	}
	if kept, _ := slices.BinarySearch(f.Columns, width); kept > 0 && !f.table.Ragged {
		f.Columns, f.Width = f.Columns[:kept], f.Columns[kept-1]+1
	}
}

func usualExtent(rows []Row) int { return commonest(rows, Row.Extent) }

// commonest returns the commonest length of the rows. Those that may be titles count half.
func commonest(rows []Row, length func(Row) int) int {
	counts, usual := map[int]int{}, 0
	for at, row := range rows {
		n := length(row)
		if counts[n]++; at >= min(len(rows)/2, maxTitleRows) {
			counts[n]++
		}
		if counts[n] > counts[usual] || counts[n] == counts[usual] && n > usual {
			usual = n
		}
	}
	return usual
}

func isValue(cell string) bool {
	_, isTruth := Truth(cell)
	return isTruth || IsNumber(cell) || IsDictionary(cell)
}

// share returns the fraction of a column's values that pass a test, missing ones aside.
func share(rows []Row, column int, test func(string) bool) float64 {
	passed, present := 0, 0
	for _, row := range rows {
		if cell := row.Cell(column); test(cell) {
			passed++
			present++
		} else if !IsMissing(cell) {
			present++
		}
	}
	return float64(passed) / float64(max(present, 1))
}

// Mostly reports whether at least half of a column's values pass a test. The other half may
// be typing errors, which must be reported rather than change the column's meaning.
func (f *Frame) Mostly(column int, test func(string) bool) bool {
	return share(f.Body, column, test) >= 0.5
}

// Any reports whether some cell in the body of a column passes a test.
func (f *Frame) Any(column int, test func(string) bool) bool {
	return slices.ContainsFunc(f.Body, func(row Row) bool { return test(row.Cell(column)) })
}

// Cells returns the body of a column.
func (f *Frame) Cells(column int) []string {
	cells := make([]string, len(f.Body))
	for i, row := range f.Body {
		cells[i] = row.Cell(column)
	}
	return cells
}

// Name returns a column's name for messages.
func (f *Frame) Name(column int) string {
	if name := f.Header.Cell(column); name != "" {
		return text.Quote(name)
	}
	return strconv.Itoa(column + 1)
}

// Names lists columns for messages.
func (f *Frame) Names(columns []int) string {
	var names []string
	for _, column := range columns[:min(len(columns), 20)] {
		names = append(names, f.Name(column))
	}
	return text.Some(names, len(columns))
}

// Line returns the first line of the table proper.
func (f *Frame) Line() int {
	if f.Header.Cells != nil {
		return f.Header.Line
	}
	return f.Body[0].Line
}

// Column finds the column that an option names, by its header or by its number from 1.
func (f *Frame) Column(option, name string) (int, error) {
	for _, spelling := range []func(string) string{strings.TrimSpace, strings.ToLower, Fold} {
		wanted := spelling(name)
		found := slices.DeleteFunc(slices.Clone(f.Columns), func(column int) bool {
			return spelling(f.Header.Cell(column)) != wanted
		})
		if len(found) == 1 {
			return found[0], nil
		}
		if len(found) > 1 {
			return 0, f.table.file.Errorf(f.Line(), "columns %d and %d are both named %s; give the option %s the number of one",
				found[0]+1, found[1]+1, text.Quote(name), option)
		}
	}
	if number, err := strconv.Atoi(name); err == nil && 1 <= number && number <= f.Width {
		return number - 1, nil
	}
	choices := "the columns are " + f.Names(f.Columns)
	if f.Header.Cells == nil {
		choices = fmt.Sprintf("no header has that name, and the first row is %s; columns can also be named by number, from 1 to %d",
			text.QuoteAll(f.Body[0].Cells), f.Width)
	}
	return 0, f.table.file.Errorf(f.Line(), "there is no column %s for the option %s: %s", text.Quote(name), option, choices)
}
