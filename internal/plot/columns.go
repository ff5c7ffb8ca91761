package plot

import (
	"errors"
	"slices"
)

// Columns chooses what Curves draws. The zero value suits the table of a sweep or of a trace.
type Columns struct {
	X  string   // by default the first parameter that varies, or else the solver or the iteration
	Y  []string // a panel for each; by default the main measures
	By []string // a curve for each combination of values; by default the other parameters and the solver

	LogX, LogY bool
	Mean       bool // mean and standard deviation, in place of median and quartiles
	Overlay    bool // all of Y in one panel
}

// complete fills in the defaults, and checks that the columns exist.
func (c Columns) complete(t Table) (Columns, error) {
	if len(t.Rows) == 0 {
		return c, errors.New("there are no rows to plot")
	}
	factors := t.factors()
	if c.X == "" {
		c.X = t.defaultX(factors)
	}
	if c.By == nil {
		c.By = slices.DeleteFunc(factors, func(name string) bool { return name == c.X })
	}
	if c.Y == nil {
		c.Y = slices.DeleteFunc(t.defaultY(), func(name string) bool { return name == c.X || slices.Contains(c.By, name) })
	}
	if len(c.Y) == 0 {
		return c, errors.New("there is no column of numbers to plot")
	}
	for _, name := range slices.Concat([]string{c.X}, c.Y, c.By) {
		if err := t.check(name); err != nil {
			return c, err
		}
	}
	return c, nil
}

// factors returns what a sweep varied. Its parameters come before the column "trial".
func (t Table) factors() []string {
	names := slices.Clone(t.Header[:max(slices.Index(t.Header, "trial"), 0)])
	if t.has("solver") && !slices.Contains(names, "solver") {
		names = append(names, "solver")
	}
	return slices.DeleteFunc(names, func(name string) bool { return !t.varies(name) })
}

func (t Table) defaultX(factors []string) string {
	if i := slices.IndexFunc(factors, t.measured); i >= 0 {
		return factors[i]
	}
	if len(factors) > 0 {
		return factors[0]
	}
	if t.has("trial") {
		return "trial"
	}
	return t.Header[0]
}

func (t Table) defaultY() []string {
	const mostPanels = 6
	names := slices.Clone(t.Header[slices.Index(t.Header, "trial")+1:])
	if t.has("verified") && t.has("iterations") {
		names = []string{"alpha", "iterations", "gap", "welfare"}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return name == "seed" || name == "seconds" || !t.measured(name) })
	return names[:min(len(names), mostPanels)]
}
