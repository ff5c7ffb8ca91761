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
	Overlay    bool // all of Y together, with a panel for each of a few curves of By
}

const mostPanels = 6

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
		c.Overlay = c.Overlay || t.hasWelfareBounds()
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
	names = append(names, "solver", "options")
	if !t.has("trial") { // several files of a sweep are its shards
		names = append(names, "file")
	}
	return slices.DeleteFunc(names, func(name string) bool { return !t.has(name) || !t.varies(name) })
}

func (t Table) defaultX(factors []string) string {
	if !t.has("trial") {
		return t.Header[0]
	}
	if i := slices.IndexFunc(factors, t.measured); i >= 0 {
		return factors[i]
	}
	if len(factors) > 0 {
		return factors[0]
	}
	return "trial"
}

func (t Table) hasWelfareBounds() bool { return t.measured("ratio") && t.measured("bound_gamma") }

func (t Table) defaultY() []string {
	names := slices.Clone(t.Header[slices.Index(t.Header, "trial")+1:])
	switch {
	case t.has("verified") && t.has("iterations"):
		names = []string{"alpha", "iterations", "gap", "welfare"}
	case t.hasWelfareBounds():
		names = []string{"ratio", "bound_eigenvalue", "bound_network", "bound_gamma"}
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		return slices.Contains([]string{"seed", "seconds", "alpha_lower", "proven", "key", "file"}, name) || !t.measured(name)
	})
	return names[:min(len(names), mostPanels)]
}
