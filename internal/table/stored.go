package table

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table/input"
)

// Stored is a table that alphagame wrote, such as a profile or a sweep, which a spreadsheet may have saved again.
type Stored struct {
	Header Row
	Rows   []Row // as wide as the header, unless they are damaged

	DecimalCommas bool // the file has them, and Rows has points in their place
}

// ReadStored reads a whole table, which has no comments and no grouped digits. Its header is the first row, or one
// below a title if that has the given heading.
func ReadStored(ctx context.Context, path string, contents io.ReadSeeker, encoding, heading string) (*Stored, error) {
	file, err := input.New(ctx, path, contents)
	if err != nil {
		return nil, err
	}
	file.Encoding = encoding
	t, err := Open(file, Options{Comments: new(false), stored: true, heading: heading})
	if err != nil {
		return nil, err
	}
	top := max(slices.IndexFunc(t.Candidates(), func(row Row) bool { return row.Has(heading) }), 0)
	s := &Stored{Header: t.Head[top], Rows: t.Head[top+1:]}
	s.Header.Cells = s.Header.Cells[:s.Header.Extent()]
	for !t.Complete && t.advance() {
		s.Rows = append(s.Rows, t.row.keep())
	}
	if t.err != nil {
		return nil, t.err
	}
	for k := range s.Rows {
		row := &s.Rows[k]
		if len(row.uncalculated) > 0 {
			return nil, file.Errorf(row.Line, "a cell %w", errUncalculated)
		}
		width := max(row.Extent(), len(s.Header.Cells))
		if !t.Ragged && len(row.Cells) < width {
			continue // it is cut short, which is for the caller to judge
		}
		row.Cells = withCell(row.Cells, width, "")[:width]
	}
	return s, s.usePoints(t)
}

// usePoints replaces decimal commas, if no number has a point.
func (s *Stored) usePoints(t *Table) error {
	var commas []*string
	proven, line := t.separator == ';', 0
	for _, row := range s.Rows {
		for k, cell := range row.Cells {
			if _, isNumber := ParseFloat([]byte(strings.Replace(cell, ",", ".", 1))); !isNumber {
				continue
			}
			if strings.Contains(cell, ".") && t.separator != ';' {
				return nil
			}
			if strings.Contains(cell, ",") {
				commas, line = append(commas, &row.Cells[k]), cmp.Or(line, row.Line)
				proven = proven || !groups().MatchString(cell)
			}
		}
	}
	if commas != nil && !proven {
		return t.file.Errorf(line, "the comma in %s could group digits or start the decimals; save the table with decimal points", text.Quote(*commas[0]))
	}
	for _, cell := range commas {
		*cell = strings.Replace(*cell, ",", ".", 1)
	}
	s.DecimalCommas = commas != nil
	return nil
}

// Column returns the position of a name in the header, in any letter case, or -1.
func (s *Stored) Column(name string) int {
	return slices.IndexFunc(s.Header.Cells, func(cell string) bool { return strings.EqualFold(cell, name) })
}
