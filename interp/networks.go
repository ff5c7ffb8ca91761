package interp

import (
	"fmt"
	"sort"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/memory"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/interp/network"
)

func (v value) isMatrix() bool {
	switch v.object.(type) {
	case *network.Network, *list:
		return true
	}
	return false
}

func (c *compiler) network(n *node) *network.Network { return c.networkAt(n, c.evaluate(n)) }

func (c *compiler) networkAt(at *node, v value) *network.Network {
	if g, isNetwork := v.object.(*network.Network); isNetwork {
		return g
	}
	matrix, isList := v.object.(*list)
	if !isList {
		c.fail(at, "", "%v is not a network", v)
	}
	rows := make([][]float64, len(matrix.items))
	for k, item := range matrix.items {
		row, isList := item.object.(*list)
		if !isList {
			c.fail(at, "a matrix is a list of rows, as in [[0, 1], [1, 0]]; a list of numbers takes no arithmetic", "this list is not a matrix")
		}
		rows[k] = c.numbersOf(at, row)
	}
	return c.build(at, func() (*network.Network, error) { return network.FromRows(rows) })
}

// await runs a function of package network. One on a large network takes seconds, so it is left if the context ends.
func (c *compiler) await(at *node, work func() error) {
	failure, ended := parallel.Until(c.ctx, func() error { return memory.Try(work) })
	if ended != nil {
		panic(fault{})
	}
	if failure != nil {
		c.fail(at, hintFor(failure), "%v", failure)
	}
}

// build awaits a new network.
func (c *compiler) build(at *node, construct func() (*network.Network, error)) *network.Network {
	var g *network.Network
	c.await(at, func() (err error) {
		g, err = construct()
		return err
	})
	c.noteSize(at, g.Arcs()*network.ArcBytes)
	return g
}

func (c *compiler) transform(at *node, g *network.Network, apply func(*network.Network) *network.Network) *network.Network {
	return c.build(at, func() (*network.Network, error) { return apply(g), nil })
}

func (c *compiler) calculateNetwork(n *node, left, right value) *network.Network {
	scale := func(g *network.Network, factor float64) *network.Network {
		return c.build(n, func() (*network.Network, error) { return g.Scale(factor) })
	}
	add := func(g, h *network.Network) *network.Network {
		return c.build(n, func() (*network.Network, error) { return g.Add(h) })
	}
	switch {
	case n.op == autodiff.Neg:
		return scale(c.networkAt(n, left), -1)
	case n.op == autodiff.Add:
		return add(c.networkAt(n, left), c.networkAt(n, right))
	case n.op == autodiff.Sub:
		return add(c.networkAt(n, left), scale(c.networkAt(n, right), -1))
	case n.op == autodiff.Div:
		g, divisor := c.networkAt(n, left), c.numberAt(n, right)
		return c.build(n, func() (*network.Network, error) { return g.Divide(divisor) })
	case n.op == autodiff.Mul && left.isMatrix():
		return scale(c.networkAt(n, left), c.numberAt(n, right))
	case n.op == autodiff.Mul:
		return scale(c.networkAt(n, right), c.numberAt(n, left))
	}
	c.fail(n, "a network can be multiplied or divided by a number, or added to another", "%s does not apply to a network or a list", n.op)
	return nil
}

// nodeOf returns the position of a label among the nodes of g, which is the first argument of at.
func (c *compiler) nodeOf(at *node, g *network.Network, label *node) int {
	v := c.evaluate(label)
	position, found := v.positionIn(g.Nodes)
	if !found {
		hint := fmt.Sprintf("its nodes are {%s}; to keep nodes that a file gives no arcs, read it with nodes = P", sample(g.Nodes))
		if _, isText := v.object.(string); isText {
			if near, found := nearestLabel(v, g.Nodes); found {
				hint = "did you mean " + near + "?"
			}
		}
		c.fail(at, hint, "%s asks for the node %v, which the network does not have", c.text(at), v)
	}
	return position
}

// subset is the claim that every member of a set is one of some labels.
type subset struct {
	members *set
	labels  *network.Labels
}

func (c *compiler) within(members *set, labels *network.Labels) bool {
	holds, known := c.subsets[subset{members, labels}]
	if known {
		return holds
	}
	holds = true
	for k := 0; holds && members.labels != labels && k < members.size(); k++ {
		_, holds = members.at(k).positionIn(labels)
	}
	c.subsets[subset{members, labels}] = holds
	return holds
}

func (c *compiler) transposed(at *node, g *network.Network) *network.Network {
	if c.transposes[g] == nil {
		c.transposes[g] = c.transform(at, g, (*network.Network).Transpose)
	}
	return c.transposes[g]
}

func (c *compiler) remove(at *node) value {
	g := c.network(at.args[0])
	removed := c.nodeOf(at, g, at.args[1])
	return value{object: c.transform(at, g, func(g *network.Network) *network.Network { return g.Without(removed) })}
}

func (c *compiler) spectralRadius(at *node) value {
	ctx, g, radius := c.ctx, c.network(at.args[0]), 0.0
	c.await(at, func() (err error) {
		radius, err = network.SpectralRadius(ctx, g)
		return err
	})
	return c.finite(at, radius, radius)
}

// networkByFormula runs network G[i in P, j in P] = …. Like a sum, it visits only the pairs that can have a weight.
func (c *compiler) networkByFormula(d *dsl.Definition) *network.Network {
	rows, columns := c.bind(d.Domain[0], 0).args[0], c.bind(d.Domain[1], 1).args[0]
	nodes, weight := c.labels(rows), c.expand(d.Value, len(d.Domain))
	if columns.free == 0 && !c.labels(columns).Equal(nodes) {
		c.fail(d.Domain[1], "for a rectangle, write param in place of network", "a network is square, so both its indices run over the same set")
	}
	n := c.make(d, shape{kind: reduction, name: "sum", level: 1}, columns, c.literal(d, truth(true)), weight)
	n.index = indexName(d.Domain[1])
	l := c.newLoop(n, nil, []*node{weight})
	c.foreseeLoop(l, nodes.Len())
	enter := func(row int) { c.assign(0, indexName(d.Domain[0]), value{position: row, object: nodes}) }
	admit := func(arcs int) {
		if arcs > network.MaxArcs {
			c.active = 0
			c.fail(d.Symbol, "", "%s has more than %d arcs, which is the limit", d.Symbol.Name, network.MaxArcs)
		}
	}
	arcs := c.arcsOf(l, nodes.Len(), enter)
	admit(arcs.least)
	g := &network.Network{Nodes: nodes, Start: []int32{0}}
	g.Column, g.Weight = c.newArcs(d.Symbol, arcs)
	for row := range nodes.Len() {
		enter(row)
		c.visit(l, func(member value, w float64) {
			column, found := member.positionIn(nodes)
			if !found {
				c.failOutside(n, member, axis{c.text(d.Domain[0].Set), nodes})
			}
			admit(g.Arcs() + 1)
			g.Column, g.Weight = c.roomForArc(d.Symbol, g.Column, g.Weight)
			g.Column, g.Weight = append(g.Column, int32(column)), append(g.Weight, c.finite(weight, w, w).number)
		})
		sort.Sort(byColumn{g.Column[g.Start[row]:], g.Weight[g.Start[row]:]})
		g.Start = append(g.Start, int32(g.Arcs()))
	}
	return g
}
