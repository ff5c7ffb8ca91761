package interp

import "github.com/alphagame/alphagame/autodiff"

var reductionOps = map[string]autodiff.Op{"sum": autodiff.Add, "prod": autodiff.Mul, "min": autodiff.Min, "max": autodiff.Max}

// longSet is the size from which a constant sum that leaves one member out is taken from the whole sum.
const longSet = 1000

// reduce evaluates a reduction of constants.
func (c *compiler) reduce(n *node) value {
	body, op := n.args[2], reductionOps[n.name]
	if result, done := c.sumOfAllButOne(n); done {
		return result
	}
	var weights []*node
	if op == autodiff.Add {
		weights = []*node{body}
	}
	l := c.newLoop(n, conjuncts(n.args[1]), weights)
	if n.args[0].free == 0 && body.kind == reduction && body.holds(n.level) {
		c.foreseeLoop(c.newLoop(body, conjuncts(body.args[1]), body.args[2:]), c.set(n.args[0]).size())
	}
	result, terms := 0.0, 0
	c.visit(l, func(_ value, x float64) {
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

func (c *compiler) sumOfAllButOne(n *node) (result value, done bool) {
	members, body, left := n.args[0], n.args[2], excluded(n.args[1], n.level)
	if n.name != "sum" || left == nil || members.free != 0 || body.free&^(1<<n.level) != 0 || n.random || body.partial || c.set(members).size() < longSet {
		return result, false
	}
	always := c.literal(n, truth(true))
	only := c.operate(n, "==", c.make(n, shape{kind: index, level: n.level}, members), left)
	return c.evaluate(c.apply(n, autodiff.Sub, c.over(n, "sum", always, body), c.over(n, "sum", only, body))), true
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
