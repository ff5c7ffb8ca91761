package table

import "github.com/alphagame/alphagame/internal/base/text"

// A line that starts with #, % or // is a comment, unless the mark begins a label such as #metoo.

// mostSuspects bounds the comments that are kept until the shape of a row is known.
const mostSuspects = 1000

func (t *Table) passComment() {
	mayBeRow := !t.row.spaced && t.options.Comments == nil && t.doubtful == nil
	if !holdsData(t.row.cells) || len(t.Head) > 0 && !mayBeRow {
		return
	}
	if len(t.Head) == 0 {
		t.Comment = t.row.keep()
	}
	if !mayBeRow {
		return
	}
	row := t.row.keep()
	row.Cells[0] = t.row.mark + row.Cells[0]
	if t.frame != nil {
		t.suspect(row)
	} else if len(t.suspects) < mostSuspects {
		t.suspects = append(t.suspects, row)
	}
}

// suspect remembers a comment that has the shape of a row: as many cells, and numbers where the first row has them.
func (t *Table) suspect(comment Row) {
	first := t.frame.Body[0]
	if t.doubtful != nil || comment.Line == t.frame.Header.Line || len(comment.Cells) != len(first.Cells) {
		return
	}
	for column, cell := range first.Cells {
		if isValue(cell) && !isValue(comment.Cells[column]) {
			return
		}
	}
	t.doubtful = &comment
}

// CheckComments refuses a comment that could be a row. It is for the end of a table in which any row would count.
func (t *Table) CheckComments() error {
	if t.doubtful == nil {
		return nil
	}
	return t.file.Errorf(t.doubtful.Line, "this line could be a comment, or a row that starts with %s; set the option comments to true to skip such lines, or to false to read them",
		text.Quote(t.doubtful.Cells[0]))
}
