package table

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A Row is one of the first rows of a table.
type Row struct {
	Line   int
	Cells  []string
	quoted bool

	bareNA       bool // its text is in quotes and its NA is not, which is how R tells a missing value from Namibia
	uncalculated []int
}

// Cell returns a cell, which is blank if the row is too short.
func (r Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// Extent returns the number of cells up to the last that is not blank.
func (r Row) Extent() int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return n
}

func (r Row) filled() int {
	n := 0
	for _, cell := range r.Cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// Has reports whether a cell has this name, up to Fold.
func (r Row) Has(name string) bool {
	name = Fold(name)
	return slices.ContainsFunc(r.Cells, func(cell string) bool { return cell != "" && Fold(cell) == name })
}

// Fold reduces a name to its letters and digits in lower case, so that "Source ID" and
// "source_id" agree. A name without any stays as it is.
func Fold(name string) string {
	folded := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(name))
	if folded == "" {
		return name
	}
	return folded
}

// IsMissing reports whether a cell is blank or holds a usual mark for a missing value.
func IsMissing(cell string) bool {
	if len(cell) > 8 {
		return false
	}
	return slices.Contains(errorValues, cell) || strings.Trim(cell, "-–—.?") == "" ||
		slices.ContainsFunc(missingMarks, func(mark string) bool { return len(mark) == len(cell) && strings.EqualFold(mark, cell) })
}

var missingMarks = []string{"NA", "N/A", "n.a.", "<NA>", "NaN", "null", "none", "missing", `\N`}
