package interp

import (
	"slices"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp/network"
)

// tableReading is a table that read fills.
type tableReading struct {
	*compiler
	definition *dsl.Definition
	axes       []axis
	indices    []*node
}

// expandEntry returns the value of a table: a formula in its indices, a list or a network.
func (c *compiler) expandEntry(d *dsl.Definition, axes []axis, indices []*node) *node {
	if isRead(d.Value) {
		return tableReading{c, d, axes, indices}.entry(d.Value)
	}
	return c.expandAs(dsl.TypeNetwork, d.Value, len(indices))
}

// isRead reports whether e is a call of read, or a choice between such calls.
func isRead(e dsl.Expr) bool {
	switch e := e.(type) {
	case *dsl.If:
		return isRead(e.Then) && isRead(e.Else)
	case *dsl.Call:
		return e.Function.Symbol.Kind == dsl.KindBuiltin && functions()[e.Function.Name].Result == dsl.TypeData
	}
	return false
}

func (t tableReading) entry(e dsl.Expr) *node {
	level := len(t.indices)
	if choice, isChoice := e.(*dsl.If); isChoice {
		return t.make(e, shape{kind: branch}, t.expand(choice.Condition, level), t.entry(choice.Then), t.entry(choice.Else))
	}
	call := e.(*dsl.Call)
	data := t.expandReader(call, t.reader(call.Options), t.expand(call.Arguments[0], level), level)
	return t.make(e, shape{kind: lookup}, append([]*node{data}, t.indices...)...)
}

// reader chooses the layout by the number of sets and by the options.
func (t tableReading) reader(options []dsl.Option) reader {
	columns := reader{"a column", []string{"column", "key", "missing", "decimal"}, func(_ *compiler, r request) value { return t.read(r) }}
	arcs := readers[dsl.TypeNetwork]
	switch {
	case len(t.axes) != 2, slices.ContainsFunc(options, func(o dsl.Option) bool { return !arcs.takes(o) }):
		return columns
	case t.axes[0].labels == t.axes[1].labels, slices.ContainsFunc(options, func(o dsl.Option) bool { return !columns.takes(o) }):
		return arcs
	}
	columns.read = func(_ *compiler, r request) value { return t.readRectangleOrNetwork(r) }
	return columns
}

func (t tableReading) of(values []float64) value {
	return value{object: &table{axes: t.axes, values: values}}
}

// read reads a column, a long table, or a rectangle with one key.
func (t tableReading) read(r request) value {
	options := t.columnOptions(r)
	if len(t.axes) == 2 && len(options.Keys) == 1 && options.Column == "" {
		values, warnings, err := network.ReadRectangle(t.ctx, r.path, t.axes[0].labels, t.axes[1].labels, options)
		t.conclude(r, warnings, err)
		return t.of(values)
	}
	var sets []*network.Labels
	for _, along := range t.axes {
		sets = append(sets, along.labels)
	}
	values, warnings, err := network.ReadColumn(t.ctx, r.path, sets, options)
	if !t.definition.Numeric && options.Missing == nil && options.Decimal == "" {
		texts, textWarnings, textErr := network.ReadTexts(t.ctx, r.path, sets, options)
		if err != nil || textErr == nil && t.areCodes(texts) {
			t.conclude(r, textWarnings, textErr)
			return t.ofLabels(r, texts)
		}
	}
	t.conclude(r, warnings, err)
	return t.of(values)
}

func (t tableReading) ofLabels(r request, texts []string) value {
	read := &table{axes: t.axes}
	t.setLabels(r, read, texts)

	// A misspelt label would fail every comparison in silence.
	var strangers []string
	for position, isKnown := range nodesAmong(read.labels, t.declaredSets()) {
		if !isKnown {
			strangers = append(strangers, text.Quote(read.labels.Text(position)))
		}
	}
	if count := len(strangers); 0 < count && count < read.labels.Len() {
		t.warn(r, "correct the spelling; if they are meant, declare a set that holds them above this line",
			"some labels of "+t.definition.Symbol.Name+" are in none of the game's sets: "+text.Some(strangers, count))
	}
	return value{object: read}
}

// areCodes reports whether texts that pass for numbers, such as 007, are the labels of a set as they are written.
func (t tableReading) areCodes(texts []string) bool {
	return slices.ContainsFunc(t.declaredSets(), func(set *network.Labels) bool {
		differs := false
		for _, written := range texts {
			position, found := set.Find(written)
			if !found {
				return false
			}
			_, isInteger := set.Int(position)
			differs = differs || !isInteger
		}
		return differs
	})
}

// declaredSets returns the sets and the players so far, in no order.
func (c *compiler) declaredSets() (sets []*network.Labels) {
	for symbol, meaning := range c.meanings {
		if symbol != nil && symbol.Kind == dsl.KindSet {
			sets = append(sets, c.labels(meaning))
		}
	}
	for _, g := range c.roster.groups {
		sets = append(sets, g.labels)
	}
	return sets
}

// readRectangleOrNetwork reads a table over two different sets, where no option tells its layout.
// It takes the one reading that gives every entry.
func (t tableReading) readRectangleOrNetwork(r request) value {
	rows, columns := t.axes[0].labels, t.axes[1].labels
	values, warnings, err := network.ReadRectangle(t.ctx, r.path, rows, columns, t.columnOptions(r))
	reading, networkErr := network.Read(t.ctx, r.path, t.networkOptions(r))
	isNetwork := networkErr == nil &&
		t.within(&set{labels: rows, whole: true}, reading.Network.Nodes) && t.within(&set{labels: columns, whole: true}, reading.Network.Nodes)
	switch {
	case !isNetwork && err != nil:
		t.fail(r, "if the file is a network, give it a statement of its own: network G = read(…)", "%v", err)
	case !isNetwork:
		t.conclude(r, warnings, nil)
		return t.of(values)
	case err == nil && !t.agrees(reading.Network, values):
		t.fail(r, "for a rectangle, name the column of its rows' labels with the option key; for a network, give the option format",
			"the file could be a rectangle or a network, and the two differ")
	}
	return t.adoptNetwork(r, reading)
}

func (t tableReading) agrees(g *network.Network, values []float64) bool {
	rows, columns := t.axes[0].labels, t.axes[1].labels
	for place, x := range values {
		from, _ := value{position: place / columns.Len(), object: rows}.positionIn(g.Nodes)
		to, _ := value{position: place % columns.Len(), object: columns}.positionIn(g.Nodes)
		if g.At(from, to) != x {
			return false
		}
	}
	return true
}
