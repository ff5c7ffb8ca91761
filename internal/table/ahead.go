package table

// This file lets several cores read one text. Each reads a part as if nothing before it mattered. The part counts only
// if that proves true, and otherwise the table reads those lines itself, so results and errors never depend on the parts.

import (
	"slices"

	"github.com/alphagame/alphagame/internal/table/input"
)

// Ahead returns the next lines in up to count texts of about size bytes, which are valid until t next reads.
// There are none in a workbook, or while rows of the head are left.
func (t *Table) Ahead(count, size int) []input.Text {
	source, isText := t.source.(*delimited)
	if !isText || t.Complete || len(t.replay) > 0 || t.err != nil {
		return nil
	}
	return source.text.Ahead(count, size)
}

// Part returns the table of a text from Ahead. The goroutine that reads it should make it, so that no two share a cache line.
func (t *Table) Part(text input.Text) *Table {
	part, source := *t, *t.source.(*delimited)
	source.text, source.cells = &text, nil
	part.source, part.row, part.filters = &source, rawRow{}, slices.Clone(t.filters)
	return &part
}

// Pass moves past the next part, which has been read to its end. It declines if the part had a fault, such as a
// quoted cell that goes on into the next, or a comment that t must remember.
func (t *Table) Pass(part *Table) bool {
	if part.err != nil || part.doubtful != t.doubtful {
		return false
	}
	t.source.(*delimited).text.Pass(part.source.(*delimited).text)
	return true
}

// In returns a reader of the same numbers in a part of their table.
func (n *Numbers) In(part *Table) *Numbers {
	if n == nil {
		return nil
	}
	return &Numbers{part, n.notation}
}

// Agrees reports whether the reader of a part has learned nothing that n does not know.
func (n *Numbers) Agrees(part *Numbers) bool { return n == nil || n.notation == part.notation }
