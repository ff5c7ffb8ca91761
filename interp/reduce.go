package interp

import "github.com/alphagame/alphagame/autodiff"

var reductionOps = map[string]autodiff.Op{"sum": autodiff.Add, "prod": autodiff.Mul, "min": autodiff.Min, "max": autodiff.Max}

// longSet is the size from which a constant sum that leaves one member out is taken from the whole sum.
const longSet = 1000

// reduce evaluates a reduction of constants.
func (c *compiler) reduce(n *node) value {
	if difference := c.allButOne(n); difference != nil {
		return c.evaluate(difference)
	}
	if n.free == 0 {
		c.foreseeLoop(c.loopOf(n), 1)
	}
	body, op := n.args[2], reductionOps[n.name]
	result, terms := 0.0, 0
	c.visit(c.loopOf(n), func(_ value, x float64) {
		if op != autodiff.Add {
			x = c.number(body)
		}
		if terms++; terms > 1 {
			x = op.Value(result, x)
		}
		result = x
	})
	if terms == 0 {
		return numeric(c.ofNothing(n))
	}
	return c.finite(n, result, result)
}

// loopOf returns the loop of a reduction of constants.
func (c *compiler) loopOf(n *node) *loop {
	if n.loop == nil && n.name == "sum" {
		n.loop = c.newLoop(n, conjuncts(n.args[1]), n.args[2:])
	} else if n.loop == nil {
		n.loop = c.newLoop(n, conjuncts(n.args[1]), nil)
	}
	return n.loop
}

// allButOne writes a long sum that leaves one member out as the whole sum less that term. Otherwise it returns nil.
func (c *compiler) allButOne(n *node) *node {
	members, body, left := n.args[0], n.args[2], excluded(n.args[1], n.level)
	if n.name != "sum" || left == nil || left.free == 0 || members.free != 0 || body.free&^(1<<n.level) != 0 {
		return nil
	}
	if !n.planned {
		n.planned = true
		whole := c.over(n, "sum", c.literal(n, truth(true)), body)
		only := c.operate(n, "==", c.make(n, shape{kind: index, level: n.level}, members), left)
		if c.set(members).size() >= longSet && c.succeeds(func() { c.evaluate(whole) }) {
			n.difference = c.apply(n, autodiff.Sub, whole, c.over(n, "sum", only, body))
		}
	}
	return n.difference
}

// ofNothing returns the value of a reduction that has no terms.
func (c *compiler) ofNothing(n *node) float64 {
	switch n.name {
	case "sum":
		return 0
	case "prod":
		return 1
	}
	c.failEmpty(n, n.name)
	return 0
}

func (c *compiler) failEmpty(at *node, function string) {
	c.fail(at, "say what it should be then; for an isolated node: if size(neighbors(G, i)) == 0 then 0 else "+function+"(…)",
		"this %s has no terms", function)
}
