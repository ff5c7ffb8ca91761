package optimize

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
)

// Welfare is the one quantity that is no let.
const Welfare = "welfare"

// Plan says what to optimise.
type Plan struct {
	Over      []Range
	Objective string // a let, or Welfare
	Minimize  bool
	Limits    []Limit
	Starts    int      // the file's own values, and then random ones
	Show      []string // the lets to give at the answer
}

// Range is the values that a parameter may take, or each entry of a table.
type Range struct {
	Name         string
	Lower, Upper float64
}

// ParseRange reads name=lower:upper.
func ParseRange(written string) (Range, error) {
	name, ends, _ := strings.Cut(written, "=")
	from, to, _ := strings.Cut(ends, ":")
	lower, errLower := strconv.ParseFloat(strings.TrimSpace(from), 64)
	upper, errUpper := strconv.ParseFloat(strings.TrimSpace(to), 64)
	r := Range{strings.TrimSpace(name), lower, upper}
	switch {
	case r.Name == "" || errLower != nil || errUpper != nil || !text.Finite(upper-lower):
		return r, errors.New("write a parameter and two finite ends, as in tax=0:9")
	case lower >= upper:
		return r, errors.New("the lower end comes first, and is below the upper; --set fixes a parameter")
	}
	return r, nil
}

// Limit is a condition on the equilibrium.
type Limit struct {
	Text  string
	Sides [2]string // expressions, or Welfare
	Op    string    // <=, >= or ==
}

// ParseLimit reads a comparison such as spent <= 1.
func ParseLimit(written string) (Limit, error) {
	written = strings.TrimSpace(written)
	e, err := dsl.ParseExpr(written)
	comparison, isBinary := e.(*dsl.Binary)
	if err != nil || !isBinary || !slices.Contains([]string{"<=", ">=", "=="}, comparison.Op) {
		return Limit{}, errors.New("write one comparison with <=, >= or ==, as in 'spent <= 1'")
	}
	// A side's own span leaves out any brackets round it, so the text is cut at the operator.
	from := comparison.X.Where().End
	at := from + strings.Index(written[from:], comparison.Op)
	l := Limit{written, [2]string{strings.TrimSpace(written[:at]), strings.TrimSpace(written[at+len(comparison.Op):])}, comparison.Op}
	return l, nil
}

// quantities names the objective and then both sides of each limit, and returns the lets that those need.
func (p Plan) quantities() (names []string, lets string) {
	names = []string{p.Objective}
	for k, limit := range p.Limits {
		for side, written := range limit.Sides {
			name := Welfare
			if written != Welfare {
				name = fmt.Sprintf("subject_to_%d_%s", k+1, [2]string{"left", "right"}[side])
				lets += fmt.Sprintf("let %s = %s\n", name, written)
			}
			names = append(names, name)
		}
	}
	return names, lets
}

// Options returns what the game must be compiled with.
func (p Plan) Options() (options interp.Options) {
	names, lets := p.quantities()
	options.Append = lets
	options.Show = slices.Concat(p.Show, slices.DeleteFunc(names, func(name string) bool { return name == Welfare }))
	for _, r := range p.Over {
		options.Free = append(options.Free, r.Name)
	}
	return options
}
