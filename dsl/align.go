package dsl

import (
	"slices"
	"strings"
)

// columnWidths finds the matrices that are written one row of plain numbers to a line.
// It returns the widths of their columns, by the offset of each row.
func columnWidths(text string, tokens []token) map[int][]int {
	tokens = slices.DeleteFunc(slices.Clone(tokens), func(t token) bool { return t.kind == tokenComment })
	widths := map[int][]int{}
	for i, t := range tokens {
		if !t.is("[") {
			continue
		}
		var rows []token
		for j := i + 1; tokenAt(tokens, j).kind == tokenRow && (j == i+1 || tokens[j-1].is(",") && tokens[j].startsLine()); j += 2 {
			rows = append(rows, tokens[j])
		}
		if len(rows) > 1 {
			columns := commonWidths(text, rows)
			for _, row := range rows {
				widths[row.Start] = columns
			}
		}
	}
	return widths
}

// commonWidths returns the width of each column, or nil if the rows cannot be lined up.
func commonWidths(text string, rows []token) []int {
	columns := make([]int, strings.Count(rows[0].value, ",")+1)
	for _, row := range rows {
		if strings.Contains(row.value, "\n") || strings.Count(row.value, ",")+1 != len(columns) {
			return nil
		}
		column, width := 0, 0
		for t := range scanRow(text, row) {
			if t.is(",") {
				column, width = column+1, 0
			}
			width += widthInCell(t)
			columns[column] = max(columns[column], width)
		}
	}
	if slices.Max(columns) > widestCell {
		return nil
	}
	return columns
}

// widthInCell returns how much a token of a row adds to the width of its cell.
func widthInCell(t token) int {
	switch {
	case t.is("[", ",", "]"):
		return 0
	case t.is("/"):
		return len(" / ")
	}
	return len(spelling(t))
}

// joinLines lines up the comments that end neighbouring lines.
func joinLines(lines []layoutLine) string {
	var out strings.Builder
	column := 0
	for i, line := range lines {
		out.WriteString(line.code)
		if line.comment != "" {
			if i == 0 || lines[i-1].comment == "" {
				column = commentColumn(lines[i:])
			}
			out.WriteString(strings.Repeat(" ", max(column-cells(line.code), 0)+2) + line.comment)
		}
		out.WriteByte('\n')
	}
	return out.String()
}

func commentColumn(lines []layoutLine) int {
	column := 0
	for _, line := range lines {
		if line.comment == "" {
			break
		}
		if width := cells(line.code); width <= widestComment {
			column = max(column, width)
		}
	}
	return column
}
