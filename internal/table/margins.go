package table

// This file tidies what surrounds the data in a table's head.

import (
	"slices"
	"strconv"

	"github.com/alphagame/alphagame/internal/base/text"
)

// nameRowNumbers lines up a header that has no cell for the column of row numbers, as R's
// write.table and pandas' to_string leave it. R's quotes put that beyond doubt.
func (t *Table) nameRowNumbers() {
	header, body := &t.Head[0], t.Head[1:]
	if len(body) == 0 || t.Ragged || header.Cells[0] == "" {
		return
	}
	first, quoted := 1, header.quoted
	if body[0].Cells[0] == "0" {
		first = 0
	}
	for i, row := range body {
		if len(row.Cells) != len(header.Cells)+1 || row.Extent() < len(row.Cells) || row.Cells[0] != strconv.Itoa(first+i) {
			return
		}
		quoted = quoted && row.quoted
	}
	if !quoted {
		// Between commas, the extra cell is more likely the end of a number with a decimal comma.
		if t.separator == ',' || len(body) < 3 || len(header.Cells) < 2 || slices.ContainsFunc(header.Cells, IsNumber) {
			return
		}
		// In a table of numbers, the header may as well lack its last name.
		if !slices.ContainsFunc(body, func(row Row) bool { return !IsNumber(row.Cells[1]) }) {
			return
		}
		t.file.Notef("the header is one cell short, and the first column holds row numbers")
	}
	header.Cells = slices.Insert(header.Cells, 0, "")
}

// dropFootnotes leaves out the lone cells of text that follow a gap at the end of a short table.
func (t *Table) dropFootnotes() {
	if !t.Complete || usualExtent(t.Head) < 3 {
		return
	}
	end := len(t.Head)
	for at := end - 1; at > 1 && t.Head[at].isNote(); at-- {
		if t.Head[at].Line > t.Head[at-1].Line+1 {
			end = at
		}
	}
	if end < len(t.Head) {
		note := t.Head[end]
		t.file.Warnf(note.Line, "from here on, the lines are taken for notes and skipped: %s", text.Quote(note.Cells[note.Extent()-1]))
		t.Head = t.Head[:end]
	}
}

func (r Row) isNote() bool {
	return r.filled() == 1 && slices.ContainsFunc([]byte(r.Cells[r.Extent()-1]), func(c byte) bool { return c == ' ' || c == ':' })
}
