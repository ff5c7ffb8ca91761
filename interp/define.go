package interp

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/rand/v2"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp/network"
)

// define runs a param, set, network, players or let statement.
func (c *compiler) define(d *dsl.Definition) {
	c.random, c.notes, c.columnSet = stream(c.seed, d.Symbol.Name), nil, nil
	var v value
	switch d.Symbol.Kind {
	case dsl.KindLet:
		c.lets[d.Symbol] = d
		return
	case dsl.KindNetwork:
		g := c.network(c.expandAs(dsl.TypeNetwork, d.Value, 0))
		c.networks, v = append(c.networks, Network{d.Symbol.Name, g, c.notes}), value{object: g}
	case dsl.KindSet:
		v = wholeSet(c.labels(c.expandAs(dsl.TypeSet, d.Value, 0)))
	case dsl.KindPlayers:
		labels := c.labels(c.expandAs(dsl.TypeSet, d.Value, 0))
		c.declareGroup(d.Symbol, labels)
		v = wholeSet(labels)
	default:
		if len(d.Domain) == 0 {
			v = c.evaluate(c.expand(d.Value, 0))
		} else {
			v = value{object: c.tabulate(d)}
		}
	}
	c.meanings[d.Symbol] = c.literal(d.Symbol, v)
}

// stream gives each declaration draws of its own, so that adding one leaves the others' alone.
func stream(seed uint64, name string) *rand.Rand {
	digest := sha256.Sum256(append(binary.LittleEndian.AppendUint64(nil, seed), name...))
	return rand.New(rand.NewPCG(binary.LittleEndian.Uint64(digest[:]), binary.LittleEndian.Uint64(digest[8:])))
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
	wanted := dsl.TypeNetwork
	if len(indices) == 1 {
		wanted, c.columnSet = dsl.TypeNumber, indices[0]
	}
	formula := c.expandAs(wanted, d.Value, len(indices))
	c.foreseeEach(formula, len(indices)-1, entries)
	t.values, c.used.entries = make([]float64, 0, entries), c.used.entries+entries
	if formula.free == 0 && entries > 0 {
		v := c.evaluate(formula)
		if _, isList := v.object.(*list); isList {
			c.fillFromList(d, t, v, t.axes)
			return t
		}
		if _, isNetwork := v.object.(*network.Network); isNetwork && len(indices) == 2 {
			formula = c.make(d.Value, shape{kind: lookup}, c.literal(d.Value, v), indices[0], indices[1])
		}
	}
	c.fillByFormula(d, t, formula, 0)
	return t
}

func (c *compiler) fillByFormula(d *dsl.Definition, t *table, formula *node, level int) {
	if level == len(t.axes) {
		t.values = append(t.values, c.numberAt(d.Value, c.evaluate(formula)))
		return
	}
	labels, name := t.axes[level].labels, indexName(d.Domain[level])
	for position := range labels.Len() {
		c.spend(d, 1)
		c.assign(level, name, value{position: position, object: labels})
		c.fillByFormula(d, t, formula, level+1)
	}
}

func (c *compiler) fillFromList(d *dsl.Definition, t *table, v value, axes []axis) {
	items, isList := v.object.(*list)
	switch {
	case isList != (len(axes) > 0):
		c.fail(d.Value, "a table with two indices is a list of rows, as in [[0, 1], [1, 0]]",
			"the lists must nest %d deep, since %s has that many indices", len(t.axes), t.name)
	case !isList:
		t.values = append(t.values, c.numberAt(d.Value, v))
		return
	case len(items.items) != axes[0].labels.Len():
		part := t.name
		if len(axes) < len(t.axes) {
			part = fmt.Sprintf("row %d of %s", len(t.values)/axes[0].labels.Len()+1, t.name)
		}
		c.fail(d.Value, fmt.Sprintf("give one for each of {%s}, in that order", sample(axes[0].labels)),
			"%s lists %d values, but %s has %d members", part, len(items.items), axes[0].name, axes[0].labels.Len())
	}
	for _, item := range items.items {
		c.fillFromList(d, t, item, axes[1:])
	}
}
