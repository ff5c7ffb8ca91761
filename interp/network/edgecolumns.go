package network

import (
	"slices"
	"strings"
	"unicode"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

// edgeColumns says what the columns of an edge list mean. A column that is absent is -1.
type edgeColumns struct {
	source, target, weight int
	dictionary             int // NetworkX's attributes
	kind                   int // Gephi's Type: Directed or Undirected
}

// A columnChooser hands out the columns of an edge list, each once.
type columnChooser struct {
	*reader
	*table.Frame
	free []int

	byPosition bool // the columns have no names, or only such as 0, 1, 2
}

func (c *columnChooser) freeNames() []string {
	var names []string
	for _, column := range c.free {
		names = append(names, c.Header.Cell(column))
	}
	return names
}

func (c *columnChooser) having(test func(column int) bool) []int {
	return slices.DeleteFunc(slices.Clone(c.free), func(column int) bool { return !test(column) })
}

// take hands out the first of some columns, or -1 if there are none.
func (c *columnChooser) take(columns ...int) int {
	if len(columns) == 0 {
		return -1
	}
	taken := columns[0]
	c.free = c.having(func(column int) bool { return column != taken })
	return taken
}

func (c *columnChooser) isNumeric(column int) bool { return c.Mostly(column, table.IsNumber) }

func (r *reader) chooseEdgeColumns(t *table.Table, f *table.Frame) (edgeColumns, error) {
	c := &columnChooser{r, f, f.Columns, f.Header.Cells == nil}
	e := edgeColumns{source: -1, target: -1, weight: -1}
	if err := c.takeOptions(&e); err != nil {
		return e, err
	}
	e.dictionary = c.take(c.having(func(column int) bool { return f.Mostly(column, table.IsDictionary[string]) })...)
	e.kind = c.take(c.having(func(column int) bool {
		return table.Fold(f.Header.Cell(column)) == "type" && f.Any(column, func(cell string) bool { _, ok := isUndirected([]byte(cell)); return ok })
	})...)
	c.free = c.having(func(column int) bool {
		name := f.Header.Cell(column)
		isCondition := t.Filtered(column) && !isCalled(name, slices.Concat(sourceNames, targetNames, weightNames))
		return !isCondition && (len(f.Columns) <= 2 || !isUnnamedIndex(f, column))
	})
	if names := c.freeNames(); len(names) > 0 && isCounting(names) {
		c.byPosition = true
	}
	if err := c.takeEnds(&e); err != nil {
		return e, err
	}
	if r.options.Weight == "" && e.dictionary < 0 {
		if err := c.takeWeight(&e); err != nil {
			return e, err
		}
	}
	r.Notef("an edge list, with arcs from column %s to column %s", f.Name(e.source), f.Name(e.target))
	if e.weight >= 0 {
		r.Notef("the weight is column %s", f.Name(e.weight))
	} else if e.dictionary < 0 {
		r.Notef("every weight is 1")
	}
	if len(c.free) > 0 {
		r.Notef("not used: column %s", f.Names(c.free))
	}
	return e, nil
}

func (c *columnChooser) takeOptions(e *edgeColumns) error {
	weight := c.options.Weight
	hasDictionary := slices.ContainsFunc(c.Body[0].Cells, table.IsDictionary[string])
	if weight == none || !c.Header.Has(weight) && hasDictionary && !table.IsNumber(weight) {
		weight = ""
	}
	for _, option := range []struct {
		name, value string
		column      *int
	}{{"source", c.options.Source, &e.source}, {"target", c.options.Target, &e.target}, {"weight", weight, &e.weight}} {
		if option.value == "" {
			continue
		}
		column, err := c.Column(option.name, option.value)
		if err != nil {
			return err
		}
		if column == e.source || column == e.target {
			return c.Errorf(c.Line(), "the options source, target and weight must name different columns, but two name column %s", c.Name(column))
		}
		*option.column = c.take(column)
	}
	return nil
}

// takeEnds finds the source and target by name, or else as the only columns that could be them.
func (c *columnChooser) takeEnds(e *edgeColumns) error {
	var open []*int
	for _, end := range []struct {
		column *int
		names  []string
	}{{&e.source, sourceNames}, {&e.target, targetNames}} {
		if *end.column >= 0 {
			continue
		}
		found := c.having(func(column int) bool { return isCalled(c.Header.Cell(column), end.names) })
		if len(found) > 1 {
			found = c.having(func(column int) bool { return slices.Contains(end.names[:2], table.Fold(c.Header.Cell(column))) })
		}
		if len(found) == 1 {
			*end.column = c.take(found...)
		} else {
			open = append(open, end.column)
		}
	}
	if len(open) == 0 {
		return nil
	}
	if len(c.free) < len(open) {
		return c.Errorf(c.Line(), "an edge list needs two columns of nodes, but this table has only column %s; cells can be separated by commas, semicolons, tabs or spaces",
			c.Names(c.Columns))
	}
	ends := c.likelyEnds(len(open))
	if len(ends) != len(open) || len(ends) == 2 && !c.byPosition && c.isNumeric(ends[0]) != c.isNumeric(ends[1]) {
		return c.Errorf(c.Line(), "it is not clear which columns hold the ends of each arc; choose with the options source and target, and weight if there is one: the columns are %s",
			c.Names(c.Columns))
	}
	for k, column := range ends {
		if c.isNumeric(column) && c.Any(column, isQuantity) {
			return c.Errorf(c.Line(), "this is not a square matrix, having %s, nor an edge list, as column %s holds fractions or negative numbers; if those are labels, say so with the options source and target",
				text.Count(len(c.Columns), "column"), c.Name(column))
		}
		*open[k] = c.take(column)
	}
	return nil
}

// likelyEnds narrows the free columns towards n that hold nodes.
func (c *columnChooser) likelyEnds(n int) []int {
	if pair := pairIn(c.Header); n == 2 && pair != nil && slices.Contains(c.free, pair[0]) && slices.Contains(c.free, pair[1]) && !c.byPosition {
		return pair
	}
	if len(c.free) == n {
		return c.free
	}
	if c.byPosition {
		if n == 2 && c.isNumeric(c.free[0]) && !c.isNumeric(c.free[1]) && !c.isNumeric(c.free[2]) {
			return nil
		}
		if n == 2 && !c.isNumeric(c.free[0]) && !c.isNumeric(c.free[2]) {
			return nil // as in Cytoscape's "source relation target"
		}
		return c.free[:n]
	}
	ends := c.having(func(column int) bool {
		name := c.Header.Cell(column)
		return !isStamp(name) && (!c.isNumeric(column) || !slices.Contains(amountNames, table.Fold(name)) && !c.Any(column, isQuantity))
	})
	if texts := c.having(func(column int) bool { return !c.isNumeric(column) }); len(ends) > n && len(c.free) == n+1 {
		return texts
	}
	return ends
}

// isAnswer reports whether a cell may say that a tie exists, or what its sign is.
func isAnswer(cell string) bool {
	return slices.Contains([]string{"true", "false", "yes", "no", "+", "positive", "negative"}, strings.ToLower(cell))
}

// takeWeight finds the column that is called the weight, or else the only one that could be it.
func (c *columnChooser) takeWeight(e *edgeColumns) error {
	var found []int
	for _, name := range weightNames {
		if len(found) == 0 {
			found = c.having(func(column int) bool { return table.Fold(c.Header.Cell(column)) == name })
		}
	}
	if len(found) == 1 {
		e.weight = c.take(found...)
		return nil
	}
	if len(found) == 0 {
		found = c.having(func(column int) bool { return c.isNumeric(column) && !c.isNoAmount(column) })
	}
	if len(found) == 0 {
		found = c.having(c.mayBeAmount)
	}
	switch {
	case len(found) > 1 && c.Header.Cells == nil:
		return c.Errorf(c.Line(), "this is not a square matrix, having %s, and in an edge list the weight could be any of columns %s; "+
			"choose one with the option weight, or set it to %q; for a matrix below a row of labels, set the option header to true and format to \"matrix\"",
			text.Count(len(c.Columns), "column"), c.Names(found), none)
	case len(found) > 1:
		return c.Errorf(c.Line(), "the weight could be any of the columns %s; choose one with the option weight, or set it to %q", c.Names(found), none)
	case len(found) == 1 && c.isNumeric(found[0]) && c.isDoubtful(found[0], e):
		return c.Errorf(c.Line(), "column %s may or may not be the weight; name it with the option weight, or set that to %q, or choose rows by it with the option where", c.Name(found[0]), none)
	case len(found) == 1:
		e.weight = c.take(found...) // a cell that is no number is refused at its line
	}
	if stamps := c.having(func(column int) bool { return isStamp(c.Header.Cell(column)) && c.isNumeric(column) }); e.weight < 0 && len(stamps) > 0 {
		c.Warnf(c.Line(), "column %s is not taken for the weight, so every weight is 1; name it with the option weight, or set that to %q to confirm", c.Names(stamps), none)
	}
	return nil
}

func (c *columnChooser) isNoAmount(column int) bool {
	return isIdentifier(c.Header.Cell(column)) || isStamp(c.Header.Cell(column))
}

// mayBeAmount reports whether a column that is not plain numbers was probably meant as the weight.
func (c *columnChooser) mayBeAmount(column int) bool {
	hasUnit := func(cell string) bool {
		isUnit := func(r rune) bool { return unicode.Is(unicode.Sc, r) || unicode.IsSpace(r) }
		return table.IsNumber(strings.TrimRightFunc(strings.TrimLeftFunc(cell, isUnit), func(r rune) bool { return isUnit(r) || unicode.IsLetter(r) }))
	}
	return !c.isNoAmount(column) && (c.byPosition && column == c.free[0] || slices.Contains(amountNames, table.Fold(c.Header.Cell(column))) ||
		c.Mostly(column, isAnswer) || c.Mostly(column, hasUnit))
}

// isDoubtful reports whether the only column of numbers may hold years, codes or row numbers.
func (c *columnChooser) isDoubtful(column int, e *edgeColumns) bool {
	name := c.Header.Cell(column)
	if c.byPosition {
		return column != c.free[0]
	}
	isEveryCellAYear := !c.Any(column, func(cell string) bool { return !isYear(cell) })
	const longestByChance = 4 // weights may happen to run 1, 2, 3, 4
	countsRows := isCounting(c.Cells(column)) && len(c.Body) > 1 && (column < e.source || len(c.Body) > longestByChance)
	return !slices.Contains(amountNames, table.Fold(name)) && (mayBeNoAmount(name) || isEveryCellAYear || countsRows || c.poolsNetworks(column, e))
}

// poolsNetworks reports whether a column, such as a village's number, rises in steps while the same arcs come again.
func (c *columnChooser) poolsNetworks(column int, e *edgeColumns) bool {
	values, areIntegers := integers(c.Cells(column))
	var arcs []string
	for _, row := range c.Body {
		arcs = append(arcs, row.Cell(e.source)+"\n"+row.Cell(e.target))
	}
	return areIntegers && slices.IsSorted(values) && !areDistinct(c.Cells(column)) && !areDistinct(arcs)
}
