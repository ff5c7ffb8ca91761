package document

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// WriteLaTeX writes each table as a tabular for the package booktabs, and returns their number. The other blocks
// become comments, so that a table keeps its verdict and its caveats. It leaves it to w to remember faults.
func (p Page) WriteLaTeX(w io.Writer) (tables int) {
	for _, block := range p.Blocks {
		if table, ok := block.(Table); ok && len(table.Rows) > 0 {
			table.writeLaTeX(w)
			tables++
			continue
		}
		var words strings.Builder
		Page{Blocks: []Block{block}}.WriteText(&words, false)
		for line := range strings.Lines(words.String()) {
			fmt.Fprint(w, "% ", line)
		}
	}
	return tables
}

func (t Table) writeLaTeX(w io.Writer) {
	var columns []int
	var alignment string
	for column, width := range t.widths() {
		if width > 0 {
			columns = append(columns, column)
			alignment += t.alignment(column, width)
		}
	}
	numeric := make(map[int]bool)
	writeRow := func(row []Cell) {
		cells := make([]string, len(columns))
		for k, column := range columns {
			if column < len(row) {
				words := row[column].Text
				value := t.Header == nil && column > 0 && !isWord(words) // in a list of names and values
				cells[k] = cellTeX(words, numeric[column] || value)
			}
		}
		fmt.Fprintf(w, "  %s \\\\\n", strings.Join(cells, " & "))
	}
	fmt.Fprintf(w, "\\begin{tabular}{%s}\n  \\toprule\n", alignment)
	if t.Header != nil {
		writeRow(Row(t.Header...))
		fmt.Fprint(w, "  \\midrule\n")
	}
	for _, column := range columns { // only now, since a header is never a number
		numeric[column] = t.Numeric(column)
	}
	for _, row := range t.Rows {
		writeRow(row)
	}
	fmt.Fprint(w, "  \\bottomrule\n\\end{tabular}\n\n")
}

// widths returns the length of the longest text in each column.
func (t Table) widths() (widths []int) {
	for _, row := range slices.Concat([][]Cell{Row(t.Header...)}, t.Rows) {
		for column, cell := range row {
			if column == len(widths) {
				widths = append(widths, 0)
			}
			widths[column] = max(widths[column], text.Width(cell.Text))
		}
	}
	return widths
}

func (t Table) alignment(column, width int) string {
	const longestUnwrapped = 40 // letters, which is also the longest label
	switch {
	case t.Numeric(column):
		return "r"
	case width > longestUnwrapped:
		return `p{0.4\linewidth}`
	}
	return "l"
}
