package document

import (
	"slices"
	"strconv"
	"strings"
)

// Cell is one entry of a table.
type Cell struct {
	Text string
	Mood Mood
	Bar  float64 // if positive, the share of the cell that a bar fills
}

// Row returns cells of plain text.
func Row(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

// Numeric reports whether a column holds only numbers and ranges. The first names the rows, so it never does.
func (t Table) Numeric(column int) bool {
	return column > 0 && !slices.ContainsFunc(t.Rows, func(row []Cell) bool {
		return column < len(row) && slices.ContainsFunc(strings.Fields(row[column].Text), isWord)
	})
}

func isWord(text string) bool {
	_, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSuffix(text, "%"), ",", ""), 64)
	return err != nil && !slices.Contains([]string{"to", "-", "∞", "-∞", "undefined"}, text)
}
