package sweep

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/solvers"
)

// Row is the result of one run. A study fills the fields that it has columns for. A missing number is NaN.
type Row struct {
	run int // its place in the whole sweep

	Parameters      []string // the varied values, written as in a .game file
	Trial, Seed     uint64
	Solver, Options string
	Key             string

	Status           solvers.Status // solve.Failed if the run gave no result
	Error            string
	Verified, Proven bool
	// These are nil in a failed row, and in one that was stored without them.
	Approximate, EmptyTarget *bool

	Alpha, Seconds                                     float64
	Iterations, Gap, Welfare, Potential, Suboptimality float64
	Target, AtLimit, Indifferent, Equilibria           float64
	Actions, Shown                                     []float64
	AlphaLower, Asymmetry, Norm2, NormInf              float64
	Optimum, PotentialMaximum, Ratio                   float64
	EigenvalueBound, NetworkBound, GammaBound          float64

	// Err is why the run failed, and Warnings are those of its game and its figures. A row read from a file has neither.
	Err      error
	Warnings dsl.Diagnostics
}

// Hollow reports whether the run passed only a test that any profile passes.
func (r Row) Hollow() bool { return isTrue(r.Approximate) && isTrue(r.EmptyTarget) }

// warn adds those warnings that are not nil.
func (r *Row) warn(warnings ...*dsl.Diagnostic) {
	for _, warning := range warnings {
		if warning != nil {
			r.Warnings = append(r.Warnings, *warning)
		}
	}
}

func isTrue(flag *bool) bool { return flag != nil && *flag }

// Kind is what a column holds.
type Kind int

// The kinds of column. Those up to Counter name a run, and the rest are its results.
const (
	Parameter Kind = iota // a varied value, which may or may not be a number
	Label                 // text that tells apart the runs on one instance
	Counter               // a whole number
	Text
	Flag    // true or false
	Measure // a number, or empty
	Bound   // a Measure that is a proven upper bound, and empty if there is none
)

// Column is one field of the rows, as it is stored and shown.
type Column struct {
	Name  string
	Kind  Kind
	field func(*Row) any // a *string, *uint64, *bool, **bool or *float64
}

// The columns that several studies have.
var (
	alphaColumn   = Column{"alpha", Bound, func(r *Row) any { return &r.Alpha }}
	statusColumn  = Column{"status", Text, func(r *Row) any { return (*string)(&r.Status) }}
	secondsColumn = Column{"seconds", Measure, func(r *Row) any { return &r.Seconds }}
	atLimitColumn = Column{"at_limit", Measure, func(r *Row) any { return &r.AtLimit }}
)

// laterColumns are those that the files of the first release lack.
var laterColumns = []string{"target", "approximate", "empty_target", "at_limit", "indifferent", "equilibria"}

// layouts returns the columns of a plan, and those under which the first release stored it.
func layouts(plan Plan) (now, first []Column) {
	var actions, shown []string
	if solving, solves := plan.Study.(*Solving); solves {
		actions, shown = solving.Actions, solving.shown
	}
	earlier := slices.DeleteFunc(plan.Study.columns(), func(c Column) bool { return slices.Contains(laterColumns, c.Name) })
	complete := func(results []Column) []Column {
		return layout(plan.Axes, withShown(plan.Axes, withActions(results, actions), shown))
	}
	return complete(plan.Study.columns()), complete(earlier)
}

// layout returns the columns of a sweep. Those of the parameters give way to the fixed names.
func layout(axes []Axis, results []Column) []Column {
	fixed := slices.Concat([]Column{
		{"trial", Counter, func(r *Row) any { return &r.Trial }},
		{"seed", Counter, func(r *Row) any { return &r.Seed }},
	}, results, []Column{
		{"error", Text, func(r *Row) any { return &r.Error }},
		{"key", Text, func(r *Row) any { return &r.Key }},
	})
	var varied []Column
	for k, axis := range axes {
		name := axis.Name
		for slices.Contains(Names(fixed), name) || slices.Contains(Names(varied), name) {
			name = "param_" + name
		}
		varied = append(varied, Column{name, Parameter, func(r *Row) any { return &r.Parameters[k] }})
	}
	return append(varied, fixed...)
}

// Numeric reports whether the column can be averaged.
func (c Column) Numeric() bool { return c.Kind == Measure || c.Kind == Bound }

// Value returns a row's float64, uint64, bool or string, or nil for no text or flag. A parameter is a number if it can be.
func (c Column) Value(row *Row) any {
	field := reflect.Indirect(reflect.ValueOf(c.field(row)).Elem())
	if !field.IsValid() {
		return nil
	}
	value := field.Interface()
	switch written, isText := value.(string); {
	case isText && written == "":
		return nil
	case c.Kind == Parameter && isNumber(written):
		return number(written)
	}
	return value
}

// Cells returns some columns of a row as they are stored.
func Cells(columns []Column, row *Row) []string {
	cells := make([]string, len(columns))
	for k, column := range columns {
		cells[k] = column.cell(row)
	}
	return cells
}

func (c Column) cell(row *Row) string {
	switch field := c.field(row).(type) {
	case *string:
		return textCell(*field)
	case *float64:
		return text.NumberCell(*field)
	case **bool:
		if *field == nil {
			return ""
		}
	}
	return fmt.Sprint(c.Value(row))
}

// restore reads a stored cell into a row, and reports whether a sweep could have written it there.
func (c Column) restore(row *Row, cell string) bool {
	if c.Kind <= Counter {
		return isResaved(cell, c.cell(row))
	}
	switch field := c.field(row).(type) {
	case *float64:
		if cell != "" {
			*field = number(cell)
		}
		return cell == "" || isNumber(cell)
	case *bool:
		*field = strings.EqualFold(cell, "true")
		return *field || strings.EqualFold(cell, "false") || cell == ""
	case **bool:
		if cell != "" {
			*field = new(strings.EqualFold(cell, "true"))
		}
		return isTrue(*field) || strings.EqualFold(cell, "false") || cell == ""
	case *string:
		*field = cell
		if bare := strings.TrimPrefix(cell, "'"); textCell(bare) == cell {
			*field = bare
		}
	}
	return cell == textCell(cell)
}

// isResaved reports whether a cell is one that names a run, perhaps as a spreadsheet saved it. The key still tells
// the run exactly.
func isResaved(cell, original string) bool {
	const rounding = 1e-5 // a spreadsheet saves a long number with six digits
	if isNumber(cell) && isNumber(original) {
		return math.Abs(number(cell)-number(original)) <= rounding*math.Abs(number(original))
	}
	return strings.EqualFold(strings.TrimPrefix(cell, "'"), strings.TrimPrefix(original, "'"))
}

// Names returns the header of the columns.
func Names(columns []Column) []string {
	names := make([]string, len(columns))
	for k, column := range columns {
		names[k] = column.Name
	}
	return names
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

func oneLine(written string) string { return strings.Join(strings.Fields(written), " ") }

// textCell puts text on one line, and keeps it from being a formula.
func textCell(written string) string { return text.Cell(oneLine(written)) }
