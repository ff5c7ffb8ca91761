package interp

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp/network"
)

// Data is the value of a table, a network or a set that is already in memory: an array, or else a Network.
// It must not change once it is given.
type Data struct {
	Shape []int
	// Labels, if not nil, has those of each axis, to be matched with the game's. Otherwise the order decides.
	Labels []*network.Labels
	// The entries are Numbers or Texts, with the last axis varying fastest.
	Numbers []float64
	Texts   []string

	Network *network.Network
}

// inMemory stands in the text for a value of Options.Data, so that no copy of the text runs with the value it replaced.
const inMemory = `read("<in memory>")`

// admit is override for both Options.Set and Options.Data. It keeps the data that the file then has stand-ins for.
func (c *compiler) admit(file *dsl.File, set map[string]string, data map[string]Data) (*dsl.File, error) {
	values := map[string]string{}
	c.data = map[string]Data{}
	for _, name := range slices.Sorted(maps.Keys(data)) {
		given, d := data[name], definitionOf(file.Statements, name)
		switch _, replaced := set[name]; {
		case replaced:
		case d == nil || d.Symbol.Kind != dsl.KindParam || d.Domain != nil:
			values[name], c.data[name] = inMemory, given
		default:
			return nil, dsl.Diagnostics{{
				Source: file.Source, Span: d.Symbol.Span, Message: fmt.Sprintf("%s has no indices, but was given %v", name, given),
				Hint: "declare it with network, or as a table such as param b[P]",
			}}
		}
	}
	maps.Copy(values, set)
	return override(file, values)
}

func (d Data) String() string {
	if d.Network != nil {
		return "a network"
	}
	return "an array of shape (" + strings.Join(names(len(d.Shape), func(k int) string { return strconv.Itoa(d.Shape[k]) }), ", ") + ")"
}

// givenNetwork returns the network of some data. The nodes of an array without labels are 1..n.
func (c *compiler) givenNetwork(d *dsl.Definition, data Data) *network.Network {
	if data.Network != nil {
		return data.Network
	}
	if len(data.Shape) != 2 || data.Shape[0] != data.Shape[1] || data.Texts != nil {
		c.fail(d.Symbol, "give a graph, or a square matrix of numbers", "%s is a network, but was given %v", d.Symbol.Name, data)
	}
	nodes := axis{"its rows", network.Range(1, data.Shape[0])}
	if data.Labels != nil {
		nodes.labels = data.Labels[0]
	}
	square := &table{name: d.Symbol.Name, axes: []axis{nodes, nodes}}
	c.fillFromData(d, square, data)
	var from, to []int32
	for place, weight := range square.values {
		if weight != 0 {
			from, to = append(from, int32(place/data.Shape[0])), append(to, int32(place%data.Shape[0]))
		}
	}
	g, err := network.FromArcs(nodes.labels, from, to, slices.DeleteFunc(square.values, func(x float64) bool { return x == 0 }))
	if err != nil {
		c.fail(d.Symbol, "", "%s: %v", d.Symbol.Name, err)
	}
	return g
}

// givenSet returns the members that some data lists, or the nodes of its network.
func (c *compiler) givenSet(d *dsl.Definition, data Data) *network.Labels {
	if data.Network != nil {
		return data.Network.Nodes
	}
	if len(data.Shape) != 1 {
		c.fail(d.Symbol, "give a list of labels", "%s is a set, but was given %v", d.Symbol.Name, data)
	}
	texts := data.Texts
	for _, x := range data.Numbers {
		if !isWhole(x) {
			c.fail(d.Symbol, "a label is a whole number or text", "%s was given the member %v", d.Symbol.Name, x)
		}
		texts = append(texts, numeric(x).String())
	}
	labels, err := network.NewLabels(texts)
	if err != nil {
		c.fail(d.Symbol, "", "%s: %v", d.Symbol.Name, err)
	}
	return labels
}

// fillFromData gives a table, whose axes are known, its entries.
func (c *compiler) fillFromData(d *dsl.Definition, t *table, data Data) {
	shape, labels := data.Shape, data.Labels
	if g := data.Network; g != nil {
		shape, labels = []int{g.Nodes.Len(), g.Nodes.Len()}, []*network.Labels{g.Nodes, g.Nodes}
	}
	if len(t.axes) == 1 && len(shape) == 2 && shape[1] == 1 {
		shape = shape[:1] // a single column
	}
	if len(shape) != len(t.axes) {
		c.fail(d.Symbol, "give one axis for each of its sets", "%s is a table over %s, but was given %v", t.name, text.Count(len(t.axes), "set"), data)
	}
	places := []int{0} // in the data, of each entry of the table
	for along, axis := range t.axes {
		var own *network.Labels
		if labels != nil {
			own = labels[along]
		}
		positions := c.match(d, axis, own, shape[along])
		longer := make([]int, 0, len(places)*len(positions))
		for _, place := range places {
			for _, position := range positions {
				longer = append(longer, place*shape[along]+position)
			}
		}
		places = longer
	}
	if data.Texts != nil {
		if d.Numeric {
			c.fail(d.Symbol, "convert them to numbers", "%s is used as numbers, but was given text", t.name)
		}
		c.setLabels(d.Symbol, t, names(len(places), func(k int) string { return data.Texts[places[k]] }))
		return
	}
	t.values = make([]float64, len(places))
	for entry, place := range places {
		if data.Network != nil {
			t.values[entry] = data.Network.At(place/shape[1], place%shape[1])
		} else {
			t.values[entry] = data.Numbers[place]
		}
		if !text.Finite(t.values[entry]) {
			c.fail(d.Symbol, "give a finite number for every entry", "%s was given %v", t.entryAt(entry), t.values[entry])
		}
	}
}

// match returns the position in the data of each label of an axis. own is nil if the data has no labels.
func (c *compiler) match(d *dsl.Definition, along axis, own *network.Labels, length int) []int {
	wanted := along.labels
	if own == nil && length != wanted.Len() {
		c.fail(d.Symbol, fmt.Sprintf("give one for each of {%s}, in that order", sample(wanted)),
			"%s was given %s along %s, which has %s", d.Symbol.Name, text.Count(length, "value"), along.name, text.Count(wanted.Len(), "member"))
	}
	positions := make([]int, wanted.Len())
	for k := range positions {
		position, found := k, true
		if own != nil {
			position, found = value{position: k, object: wanted}.positionIn(own)
		}
		if !found {
			c.fail(d.Symbol, fmt.Sprintf("values are matched by label, and the given ones are {%s}; an array without labels is taken in order", sample(own)),
				"%s was given nothing for the member %s of %s", d.Symbol.Name, text.Quote(wanted.Text(k)), along.name)
		}
		positions[k] = position
	}
	if extra := length - wanted.Len(); extra > 0 {
		c.warn(d.Symbol, "", fmt.Sprintf("left out %s given for %s, which %s lacks", text.Count(extra, "label"), d.Symbol.Name, along.name))
	}
	return positions
}

// entryAt names an entry, as in d[1,north].
func (t *table) entryAt(place int) string {
	labels := make([]string, len(t.axes))
	for along, axis := range slices.Backward(t.axes) {
		labels[along], place = axis.labels.Text(place%axis.labels.Len()), place/axis.labels.Len()
	}
	return t.name + "[" + strings.Join(labels, ",") + "]"
}
