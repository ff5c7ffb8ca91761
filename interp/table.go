package interp

import (
	"fmt"
	"slices"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp/network"
)

func (t *table) at(place int) value {
	if t.labels != nil {
		return value{position: int(t.positions[place]), object: t.labels}
	}
	return numeric(t.values[place])
}

// filling collects the entries of a table: numbers, until one of them is a label that is no number.
type filling struct {
	*table
	texts []string // nil while all are numbers
}

func (f *filling) count() int { return len(f.values) + len(f.texts) }

func (c *compiler) addEntry(d *dsl.Definition, f *filling, v value) {
	x, isNumber := v.asNumber()
	if isNumber && f.texts == nil {
		f.values = append(f.values, x)
		return
	}
	for _, earlier := range f.values {
		f.texts = append(f.texts, c.entryLabel(d, numeric(earlier)))
	}
	f.values, f.texts = nil, append(f.texts, c.entryLabel(d, v))
}

func (c *compiler) entryLabel(d *dsl.Definition, v value) string {
	switch v.object.(type) {
	case string, *network.Labels:
	default:
		if !isWhole(c.numberAt(d.Value, v)) {
			c.fail(d.Value, "a label is a whole number or text", "%s mixes labels with the number %v", d.Symbol.Name, v)
		}
	}
	return v.String()
}

// setLabels makes t a table of labels.
func (c *compiler) setLabels(at dsl.Node, t *table, texts []string) {
	var distinct []string
	known := map[string]int32{}
	t.values, t.positions = nil, make([]int32, len(texts))
	for place, text := range texts {
		position, seen := known[text]
		if !seen {
			position = int32(len(distinct))
			known[text], distinct = position, append(distinct, text)
		}
		t.positions[place] = position
	}
	labels, err := network.NewLabels(distinct)
	if err != nil {
		c.fail(at, "", "%v", err)
	}
	t.labels = labels
}

func (c *compiler) tabulate(d *dsl.Definition) *table {
	t, entries := &table{name: d.Symbol.Name}, 1
	indices := make([]*node, len(d.Domain))
	for level, binder := range d.Domain {
		indices[level] = c.bind(binder, level)
		if indices[level].args[0].free != 0 {
			c.fail(binder, "use a let, or a network", "the sets of a table cannot depend on its indices")
		}
		labels := c.labels(indices[level].args[0])
		t.axes = append(t.axes, axis{c.text(binder.Set), labels})
		if entries *= labels.Len(); c.used.entries+entries > maxEntries {
			c.fail(d.Symbol, "a let is computed only where it is used, and a network stores only its arcs",
				"with %s the tables have more than %d entries, which is the limit", t.name, maxEntries)
		}
	}
	c.need(d.Symbol, entries*numberBytes)
	if data, given := c.data[d.Symbol.Name]; given {
		c.used.entries += entries
		c.fillFromData(d, t, data)
		return t
	}
	formula := c.expandEntry(d, t.axes, indices)
	c.foreseeEach(formula, len(indices)-1, entries)
	t.values, c.used.entries = make([]float64, 0, entries), c.used.entries+entries
	var whole value
	if formula.free == 0 && entries > 0 {
		whole = c.evaluate(formula)
	}
	if _, isNetwork := whole.object.(*network.Network); isNetwork && len(indices) == 2 {
		formula = c.make(d.Value, shape{kind: lookup}, c.literal(d.Value, whole), indices[0], indices[1])
	}
	f := &filling{table: t}
	if _, isList := whole.object.(*list); isList {
		c.fillFromList(d, f, whole, t.axes)
	} else {
		c.fillByFormula(d, f, formula, 0)
	}
	if f.texts != nil {
		c.setLabels(d.Value, t, f.texts)
	}
	return t
}

func (c *compiler) fillByFormula(d *dsl.Definition, t *filling, formula *node, level int) {
	if level == len(t.axes) {
		c.addEntry(d, t, c.evaluate(formula))
		return
	}
	labels, name := t.axes[level].labels, indexName(d.Domain[level])
	for position := range labels.Len() {
		c.spend(d, 1)
		c.assign(level, name, value{position: position, object: labels})
		c.fillByFormula(d, t, formula, level+1)
	}
}

func (c *compiler) fillFromList(d *dsl.Definition, t *filling, v value, axes []axis) {
	items, isList := v.object.(*list)
	switch {
	case isList != (len(axes) > 0):
		c.fail(d.Value, "a table with two indices is a list of rows, as in [[0, 1], [1, 0]]",
			"the lists must nest %d deep, since %s has that many indices", len(t.axes), t.name)
	case !isList:
		c.addEntry(d, t, v)
		return
	case len(items.items) != axes[0].labels.Len():
		part := t.name
		if len(axes) < len(t.axes) {
			part = fmt.Sprintf("row %d of %s", t.count()/axes[0].labels.Len()+1, t.name)
		}
		c.fail(d.Value, fmt.Sprintf("give one for each of {%s}, in that order", sample(axes[0].labels)),
			"%s lists %d values, but %s has %d members", part, len(items.items), axes[0].name, axes[0].labels.Len())
	}
	for _, item := range items.items {
		c.fillFromList(d, t, item, axes[1:])
	}
}

// withEntries returns a copy of a table with some entries replaced.
func (c *compiler) withEntries(t *table, entries []*dsl.Definition) *table {
	changed := &table{name: t.name, axes: t.axes, values: slices.Clone(t.values)}
	texts := names(len(t.positions), func(place int) string { return t.at(place).String() })
	c.active = 0
	for _, entry := range entries {
		head := c.make(dsl.Span{Start: entry.Symbol.Start, End: entry.Domain[len(t.axes)-1].End + len("]")}, shape{kind: literal, value: value{object: entry}})
		place := 0
		for k, along := range t.axes {
			place = place*along.labels.Len() + c.positionOn(head, along, c.expand(entry.Domain[k].Set, 0))
		}
		v := c.evaluate(c.expand(entry.Value, 0))
		if t.labels != nil {
			texts[place] = c.entryLabel(entry, v)
		} else {
			changed.values[place] = c.numberAt(entry.Value, v)
		}
	}
	if t.labels != nil {
		c.setLabels(entries[0], changed, texts)
	}
	return changed
}
