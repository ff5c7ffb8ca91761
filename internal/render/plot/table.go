package plot

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Table is the rows of a sweep or a trace, as in its CSV file. Each row is as long as the header.
type Table struct {
	Header []string
	Rows   [][]string
}

func (t Table) has(name string) bool { return slices.Contains(t.Header, name) }

func (t Table) check(name string) error {
	if t.has(name) {
		return nil
	}
	hint := ""
	if nearest, ok := text.Nearest(name, t.Header); ok {
		hint = fmt.Sprintf(" (did you mean %q?)", nearest)
	}
	return fmt.Errorf("there is no column %q%s; the columns are %q", name, hint, t.Header)
}

// Where keeps the rows that hold a value in a column. Numbers match however they are written.
func (t Table) Where(name, value string) (Table, error) {
	if err := t.check(name); err != nil {
		return t, err
	}
	kept := Table{Header: t.Header}
	wanted, wantedErr := parseNumber(value)
	for i, cell := range t.cells(name) {
		if x, err := parseNumber(cell); cell == value || err == nil && wantedErr == nil && x == wanted {
			kept.Rows = append(kept.Rows, t.Rows[i])
		}
	}
	if kept.Rows == nil {
		return t, fmt.Errorf("no row has %q in the column %q", value, name)
	}
	return kept, nil
}

func (t Table) cells(name string) []string {
	column := slices.Index(t.Header, name)
	cells := make([]string, len(t.Rows))
	for i, row := range t.Rows {
		cells[i] = strings.TrimPrefix(row[column], "'") // which keeps it from being a formula
	}
	return cells
}

// numbers reads a column. An empty cell is NaN, true is 1 and false is 0.
func (t Table) numbers(name string) ([]float64, error) {
	numbers := make([]float64, len(t.Rows))
	for i, cell := range t.cells(name) {
		switch word := strings.ToLower(strings.TrimSpace(cell)); word {
		case "":
			numbers[i] = math.NaN()
		case "true":
			numbers[i] = 1
		case "false":
		default:
			var err error
			if numbers[i], err = parseNumber(word); err != nil {
				return nil, fmt.Errorf("column %q holds %q in data row %d, which is not a number", name, cell, i+1)
			}
		}
	}
	return numbers, nil
}

// parseNumber also reads a fraction, which a sweep's parameter may be.
func parseNumber(text string) (float64, error) {
	above, below, fraction := strings.Cut(text, "/")
	x, err := strconv.ParseFloat(above, 64)
	if err != nil || !fraction {
		return x, err
	}
	y, err := strconv.ParseFloat(below, 64)
	return x / y, err
}

func (t Table) measured(name string) bool {
	if !t.has(name) {
		return false
	}
	numbers, _ := t.numbers(name)
	return slices.ContainsFunc(numbers, text.Finite)
}

func (t Table) varies(name string) bool { return len(slices.Compact(t.cells(name))) > 1 }

// distinct returns the different cells in order of appearance, and the index of each cell among them.
func distinct(cells []string) (names []string, indices []int) {
	seen := map[string]int{}
	for _, cell := range cells {
		if _, ok := seen[cell]; !ok {
			seen[cell], names = len(names), append(names, cell)
		}
		indices = append(indices, seen[cell])
	}
	return names, indices
}
