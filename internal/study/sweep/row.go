package sweep

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
)

// Kind is what a column holds.
type Kind int

// The kinds of column.
const (
	Text      Kind = iota
	Parameter      // a varied value, which may or may not be a number
	Counter        // a whole number that names a run
	Flag           // true or false
	Measure        // a number, or empty
	Bound          // a Measure that is a proven upper bound, and empty if there is none
)

// Column is one column of the results.
type Column struct {
	Name string
	Kind Kind
}

// Numeric reports whether the column can be averaged.
func (c Column) Numeric() bool { return c.Kind == Measure || c.Kind == Bound }

// Failed is the status of a run that gave no result.
const Failed = "failed"

// Row is the result of one run.
type Row struct {
	run   int      // its place in the whole sweep
	Cells []string // one for each column, as stored
	// Err is why the run failed, and Warnings are those of its game. A row read from a file has neither.
	Err      error
	Warnings dsl.Diagnostics
}

// cells holds the results of a run by column.
type cells map[string]string

// layout returns the columns of a sweep. Those of the parameters give way to the fixed names.
func layout(axes []Axis, results []Column) []Column {
	fixed := slices.Concat([]Column{{"trial", Counter}, {"seed", Counter}}, results, []Column{{"error", Text}, {"key", Text}})
	var varied []Column
	for _, axis := range axes {
		name := axis.Name
		for slices.Contains(Names(fixed), name) || slices.Contains(Names(varied), name) {
			name = "param_" + name
		}
		varied = append(varied, Column{name, Parameter})
	}
	return append(varied, fixed...)
}

// Names returns the header of the columns.
func Names(columns []Column) []string {
	names := make([]string, len(columns))
	for k, column := range columns {
		names[k] = column.Name
	}
	return names
}

// Parse returns what a cell holds: nil if it is empty, or a float64, uint64, bool or string.
func (c Column) Parse(cell string) any {
	switch {
	case cell == "":
		return nil
	case c.Kind == Flag:
		return cell == "true"
	case c.Kind == Counter:
		count, _ := strconv.ParseUint(cell, 10, 64)
		return count
	case c.Kind != Text && isNumber(cell):
		return number(cell)
	}
	return strings.TrimPrefix(cell, "'")
}

var decimal = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?$`)

// isNumber reports whether text is a finite number in decimal.
func isNumber(written string) bool {
	return decimal.MatchString(written) && text.Finite(number(written))
}

func number(text string) float64 {
	value, _ := strconv.ParseFloat(text, 64)
	return value
}

// textCell puts text on one line, and keeps it from being a formula.
func textCell(written string) string { return text.Cell(strings.Join(strings.Fields(written), " ")) }
