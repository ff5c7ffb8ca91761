package interp

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp/network"
)

// evaluate returns the value of a node that holds no action.
func (c *compiler) evaluate(n *node) value {
	switch n.kind {
	case literal:
		return n.value
	case index:
		return c.bindings[n.level].value
	}
	if stamp := c.stampOf(n); n.stamp != stamp {
		n.cached = c.compute(n)
		n.stamp = stamp
	}
	return n.cached
}

func (c *compiler) compute(n *node) value {
	switch n.kind {
	case member:
		s, v := c.set(n.args[0]), c.evaluate(n.args[1])
		position, found := s.find(v)
		if !found {
			c.failOutside(n, v, axis{n.name, c.labels(n.args[0])})
		}
		return value{position: position, object: s.labels}
	case lookup:
		return c.lookUp(n)
	case action: // an entry of a lifted table, in the end of an interval
		return numeric(c.lifting.values[c.entryOf(n)])
	case arithmetic:
		return c.calculate(n)
	case operator:
		return c.applyOperator(n)
	case call:
		return n.function.run(c, n)
	case branch:
		if c.holds(n.args[0]) {
			return c.evaluate(n.args[1])
		}
		return c.evaluate(n.args[2])
	case reduction:
		return c.reduce(n)
	case recurring:
		return c.recur(n)
	}
	labels, err := network.NewLabels(names(len(n.args), func(k int) string { return c.label(n, n.args[k]) }))
	if err != nil {
		c.fail(n, "", "%v", err)
	}
	return wholeSet(labels)
}

func (c *compiler) label(at, n *node) string {
	v := c.evaluate(n)
	if v.object == nil && !isWhole(v.number) {
		c.fail(at, "put it in quotes to make it text", "a label is a whole number or text, and %v is neither", v)
	}
	return v.String()
}

func (c *compiler) holds(condition *node) bool { return c.evaluate(condition).number != 0 }

func (c *compiler) number(n *node) float64 { return c.numberAt(n, c.evaluate(n)) }

func (c *compiler) numberAt(at dsl.Node, v value) float64 {
	x, isNumber := v.asNumber()
	if !isNumber {
		hint := "only labels that are whole numbers work in arithmetic; give the others a number with a param"
		if _, isList := v.object.(*list); isList {
			hint = "say what the list is indexed by, as in param cost[P] = [1, 2, 3]"
		}
		c.fail(at, hint, "%v is not a number", v)
	}
	return x
}

func (c *compiler) numbersOf(at *node, l *list) []float64 {
	numbers := make([]float64, len(l.items))
	for k, item := range l.items {
		numbers[k] = c.numberAt(at, item)
	}
	return numbers
}

func (c *compiler) set(n *node) *set {
	v := c.evaluate(n)
	s, isSet := v.object.(*set)
	if !isSet {
		c.fail(n, "", "%v is not a set", v)
	}
	return s
}

func (c *compiler) labels(n *node) *network.Labels {
	labels, err := c.set(n).ownLabels()
	if err != nil {
		c.fail(n, "", "%v", err)
	}
	return labels
}

func (c *compiler) finite(at *node, x float64, operands ...float64) value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		values := names(len(operands), func(k int) string { return numeric(operands[k]).String() })
		c.fail(at, "", "%s has no finite value: it is applied to %s", c.text(at), strings.Join(values, " and "))
	}
	return numeric(x)
}

func (c *compiler) calculate(n *node) value {
	left := c.evaluate(n.args[0])
	right := left
	if len(n.args) > 1 {
		right = c.evaluate(n.args[1])
	}
	if left.isMatrix() || right.isMatrix() {
		return value{object: c.calculateNetwork(n, left, right)}
	}
	x, y := c.numberAt(n, left), c.numberAt(n, right)
	if n.op == autodiff.Div && y == 0 {
		c.failDivision(n)
	}
	if result := n.op.Value(x, y); math.Abs(result) <= math.MaxFloat64 || n.op == autodiff.Neg {
		return numeric(result)
	}
	return c.finite(n, math.NaN(), []float64{x, y}[:len(n.args)]...)
}

func (c *compiler) failDivision(n *node) {
	c.fail(n, "guard the division with a condition, as in if d == 0 then 0 else x / d", "%s divides by zero", c.text(n))
}

func (c *compiler) applyOperator(n *node) value {
	x, y := n.args[0], n.args[len(n.args)-1]
	switch n.name {
	case "and":
		return truth(c.holds(x) && c.holds(y))
	case "or":
		return truth(c.holds(x) || c.holds(y))
	case "not":
		return truth(!c.holds(x))
	case "==", "!=":
		return truth(c.evaluate(x).equals(c.evaluate(y)) == (n.name == "=="))
	case "in":
		_, found := c.set(y).find(c.evaluate(x))
		return truth(found)
	case "nonempty":
		if c.number(x) == 0 {
			c.failEmpty(n, "mean")
		}
		return c.evaluate(x)
	}
	left, right := c.numberAt(n, c.evaluate(x)), c.numberAt(n, c.evaluate(y))
	if n.name == ".." {
		return c.integers(n, left, right)
	}
	return truth(comparisons[n.name](left, right))
}

var comparisons = map[string]func(x, y float64) bool{
	"==": func(x, y float64) bool { return x == y },
	"!=": func(x, y float64) bool { return x != y },
	"<":  func(x, y float64) bool { return x < y },
	"<=": func(x, y float64) bool { return x <= y },
	">":  func(x, y float64) bool { return x > y },
	">=": func(x, y float64) bool { return x >= y },
}

func (c *compiler) integers(at *node, first, last float64) value {
	if last-first >= maxLabels {
		c.fail(at, "", "%s has %g members, and the limit is %d", c.text(at), last-first+1, maxLabels)
	}
	if !isWhole(first) || !isWhole(last) {
		c.fail(at, "use floor or ceil", "a range runs between whole numbers, not from %g to %g", first, last)
	}
	return wholeSet(network.Range(int64(first), int(max(last-first+1, 0))))
}

func (c *compiler) lookUp(n *node) value {
	t, isTable := c.evaluate(n.args[0]).object.(*table)
	if !isTable {
		g := c.network(n.args[0])
		row, column := c.nodeOf(n, g, n.args[1]), c.nodeOf(n, g, n.args[2])
		if n.args[1].innermost() > n.args[2].innermost() && c.transposes[g] != nil {
			return numeric(c.transposes[g].At(column, row)) // a loop then stays in one row, and in cache
		}
		return numeric(g.At(row, column))
	}
	place := 0
	for k, along := range t.axes {
		place = place*along.labels.Len() + c.positionOn(n, along, n.args[k+1])
	}
	return t.at(place)
}

func (c *compiler) positionOn(at *node, along axis, label *node) int {
	v := c.evaluate(label)
	position, found := v.positionIn(along.labels)
	if !found {
		c.failOutside(at, v, along)
	}
	return position
}

func (c *compiler) failOutside(at *node, v value, along axis) {
	hint := fmt.Sprintf("%s is {%s}", along.name, sample(along.labels))
	x, isNumber := v.asNumber()
	_, hasOne := along.labels.FindInt(1)
	computed := func(op autodiff.Op) bool {
		return at.free != 0 && slices.ContainsFunc(at.args, func(arg *node) bool { return arg.is(op) })
	}
	switch near, found := text.Nearest(v.String(), names(min(along.labels.Len(), 1000), along.labels.Text)); {
	case computed(autodiff.Neg):
		hint += "; for the others' actions, write sum(a[j] for j in P if j != i)"
	case computed(autodiff.Add) || computed(autodiff.Sub):
		hint += "; guard the ends with a condition, or wrap round with mod"
	case isNumber && x == 0 && hasOne:
		hint += "; an index is a label, so counting starts at 1 here, not 0"
	case !isNumber && found:
		hint += "; did you mean " + near + "?"
	case at.free != 0:
		hint += "; does the index run over the right set?"
	}
	c.fail(at, hint, "%s has no entry %v, since that is not in %s", c.text(at), v, along.name)
}
