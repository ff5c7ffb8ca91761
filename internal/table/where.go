package table

// This file keeps the rows that the option where asks for.

import (
	"bytes"
	"math"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/alphagame/alphagame/internal/base/text"
)

// A Condition asks for the rows that hold a value in a column.
type Condition struct{ Column, Value string }

// Matcher returns the test of a cell. Numbers match however they are written, but a code such as 007 is text.
func (c Condition) Matcher() func(cell []byte) bool {
	value := norm.NFC.Bytes([]byte(c.Value))
	number, isNumber := plainNumber(value)
	return func(cell []byte) bool {
		if !isNumber {
			return bytes.Equal(norm.NFC.Bytes(cell), value)
		}
		x, ok := plainNumber(cell)
		return ok && x == number
	}
}

func plainNumber(cell []byte) (float64, bool) {
	const largest = 1e15 // past this, different integers can be the same float
	x, ok := ParseFloat(cell)
	isCode := len(cell) > 1 && cell[0] == '0' && cell[1] != '.'
	return x, ok && !isCode && math.Abs(x) < largest
}

// A filter is a Condition on a column that has been found.
type filter struct {
	column  int
	matches func([]byte) bool
	seen    []string // the first few values of the column, for a message
}

// Filtered reports whether the option where names a column.
func (t *Table) Filtered(column int) bool {
	return slices.ContainsFunc(t.filters, func(f filter) bool { return f.column == column })
}

// applyWhere finds the columns of the conditions, and leaves in the head the header and rows that meet them.
func (t *Table) applyWhere() error {
	var names []string
	for _, condition := range t.options.Where {
		names = append(names, condition.Column)
	}
	f, err := t.Named(names...)
	if err != nil {
		return err
	}
	for _, condition := range t.options.Where {
		column, err := f.Column("where", condition.Column)
		if err != nil {
			return err
		}
		t.filters = append(t.filters, filter{column: column, matches: condition.Matcher()})
	}
	t.Head = nil
	if f.Header.Cells != nil {
		t.Head, t.options.Header = []Row{f.Header}, new(true)
	}
	top := len(t.Head)
	for _, row := range f.Body {
		t.row = row.raw()
		if t.admits() {
			t.Head = append(t.Head, row)
		}
	}
	if !t.Complete {
		t.readHead()
	}
	if t.err != nil || len(t.Head) > top {
		return t.err
	}
	var wanted, held []string
	for k, filter := range t.filters {
		wanted = append(wanted, text.Quote(t.options.Where[k].Value)+" in column "+f.Name(filter.column))
		held = append(held, "column "+f.Name(filter.column)+" holds values such as "+text.QuoteAll(filter.seen))
	}
	return t.file.Errorf(f.Line(), "no row has %s, as the option where asks; %s", text.List(wanted), text.List(held))
}

// admits reports whether the current row meets every condition.
func (t *Table) admits() bool {
	const mostSeen = 8
	admitted := true
	for k := range t.filters {
		f := &t.filters[k]
		cell, err := t.Label(t.row.cells, f.column)
		if err != nil {
			t.err = err
			return false
		}
		if len(t.Head) <= 1 && len(f.seen) < mostSeen && !slices.Contains(f.seen, string(cell)) {
			f.seen = append(f.seen, string(cell))
		}
		admitted = admitted && f.matches(cell)
	}
	return admitted
}
