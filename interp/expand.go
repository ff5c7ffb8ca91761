package interp

import (
	"fmt"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/dsl"
)

// expander is the state for turning syntax into nodes.
type expander struct {
	nodes       map[nodeKey]*node
	meanings    map[*dsl.Symbol]*node // of constants, and of the indices and arguments in force
	lets        map[*dsl.Symbol]*dsl.Definition
	groups      map[*dsl.Symbol]*group
	arrays      map[*dsl.Symbol]*array
	recurrences map[*dsl.Definition]*recurrence
	expansions  map[expansion]*node
	wanted      dsl.Type // what read gives here
	listLevel   int      // the first level that is bound within the innermost list
	draws       int
}

type expansion struct {
	let  *dsl.Symbol
	args string
}

func newExpander() expander {
	return expander{
		nodes: map[nodeKey]*node{}, meanings: map[*dsl.Symbol]*node{}, lets: map[*dsl.Symbol]*dsl.Definition{},
		groups: map[*dsl.Symbol]*group{}, arrays: map[*dsl.Symbol]*array{}, recurrences: map[*dsl.Definition]*recurrence{}, expansions: map[expansion]*node{},
	}
}

var arithmeticOps = map[string]autodiff.Op{
	"+": autodiff.Add, "-": autodiff.Sub, "*": autodiff.Mul, "/": autodiff.Div, "^": autodiff.Pow,
}

// expand returns the node of e, where level is the first that no index has.
func (c *compiler) expand(e dsl.Expr, level int) *node {
	if c.used.expansions++; c.used.expansions > maxExpansions {
		c.failTooManyNodes(e)
	}
	switch e := e.(type) {
	case *dsl.Number:
		return c.literal(e, numeric(e.Value))
	case *dsl.Text:
		return c.literal(e, value{object: e.Value})
	case *dsl.Name:
		return c.use(e, e, nil)
	case *dsl.Index:
		return c.use(e, e.Base, c.expandAll(e.Indices, level))
	case *dsl.Call:
		if e.Function.Symbol.Kind == dsl.KindBuiltin {
			return c.expandCall(e, level)
		}
		return c.use(e, e.Function, c.expandAll(e.Arguments, level))
	case *dsl.Reduction:
		return c.expandReduction(e, e.Function.Name, e.Binders, level)
	case *dsl.Unary:
		if e.Op == "-" {
			return c.apply(e, autodiff.Neg, c.expand(e.X, level))
		}
		return c.operate(e, e.Op, c.expand(e.X, level))
	case *dsl.Binary:
		if op, found := arithmeticOps[e.Op]; found {
			return c.apply(e, op, c.expand(e.X, level), c.expand(e.Y, level))
		}
		return c.operate(e, e.Op, c.expand(e.X, level), c.expand(e.Y, level))
	case *dsl.If:
		return c.make(e, shape{kind: branch}, c.expandAll([]dsl.Expr{e.Condition, e.Then, e.Else}, level)...)
	case *dsl.Braces:
		return c.make(e, shape{kind: braces}, c.expandAll(e.Items, level)...)
	case *dsl.List:
		defer func(outer int) { c.listLevel = outer }(c.listLevel)
		c.listLevel = level
		return c.literal(e, c.listItem(e, level))
	}
	panic(fmt.Sprintf("interp: unknown expression %T", e))
}

func (c *compiler) expandAll(exprs []dsl.Expr, level int) []*node {
	nodes := make([]*node, len(exprs))
	for k, e := range exprs {
		nodes[k] = c.expand(e, level)
	}
	return nodes
}

// expandAs expands e in a place that wants a type, which decides what read means there.
func (c *compiler) expandAs(wanted dsl.Type, e dsl.Expr, level int) *node {
	defer func(outer dsl.Type) { c.wanted = outer }(c.wanted)
	c.wanted = wanted
	return c.expand(e, level)
}

// listItem evaluates a list at once, sparing a long one a node for each number.
func (c *compiler) listItem(e dsl.Expr, level int) value {
	switch e := e.(type) {
	case *dsl.Number:
		return numeric(e.Value)
	case *dsl.Unary:
		if x, isNumber := e.X.(*dsl.Number); isNumber && e.Op == "-" {
			return numeric(-x.Value)
		}
	case *dsl.List:
		items := make([]value, len(e.Items))
		for k, item := range e.Items {
			items[k] = c.listItem(item, level)
		}
		return value{object: &list{items}}
	}
	n := c.expand(e, level)
	if n.free != 0 || n.varies {
		c.fail(e, "write a formula in place of the list", "an item of a list cannot depend on an index")
	}
	return c.evaluate(n)
}

// use returns the node of a name with its indices or arguments.
func (c *compiler) use(at dsl.Node, name *dsl.Name, args []*node) *node {
	symbol := name.Symbol
	switch symbol.Kind {
	case dsl.KindLabel, dsl.KindPlayer:
		return c.literal(at, value{object: symbol.Name})
	case dsl.KindBuiltin:
		return c.make(at, shape{kind: call, function: functions()[symbol.Name]})
	case dsl.KindUtility:
		return c.expandUtility(at, args[0])
	case dsl.KindLet, dsl.KindAction, dsl.KindParam: // a lifted table is an action, and what is made from it a let
		if let := c.lets[symbol]; let != nil {
			return c.expandLet(at, let, args)
		}
		if a := c.arrays[symbol]; a != nil {
			return c.make(at, shape{kind: action, array: a}, args...)
		}
	}
	meaning := c.meanings[symbol]
	if meaning == nil {
		panic(fault{}) // its declaration failed
	}
	if len(args) == 0 {
		if meaning.kind == index || meaning.kind == literal {
			meaning.Span = at.Where() // every statement shares it, and an error must point into this one
		}
		return meaning
	}
	return c.make(at, shape{kind: lookup, name: symbol.Name}, append([]*node{meaning}, args...)...)
}

func (c *compiler) expandLet(at dsl.Node, let *dsl.Definition, args []*node) *node {
	key, level := expansion{let: let.Symbol}, 0
	for _, arg := range args {
		key.args, level = key.args+fmt.Sprint(arg.id, " "), max(level, arg.innermost()+1)
	}
	if let.Recursive {
		r := c.recurrenceOf(let)
		outer := make([]*node, len(let.Domain)) // the use may stand in the family's own body
		for k, binder := range let.Domain {
			outer[k] = c.meanings[binder.Index]
		}
		n := c.make(at, shape{kind: recurring, recurrence: r, acts: r.varies}, c.bindArguments(at, let, args, level)...)
		for k, binder := range let.Domain {
			c.meanings[binder.Index] = outer[k]
		}
		return n
	}
	if n, known := c.expansions[key]; known {
		return n
	}
	for k, symbol := range let.Arguments {
		c.meanings[symbol] = args[k]
	}
	c.bindArguments(at, let, args, level)
	c.expansions[key] = c.expand(let.Value, level)
	return c.expansions[key]
}

// bindArguments gives a family's indices their arguments, each checked against its set, and returns those.
func (c *compiler) bindArguments(at dsl.Node, let *dsl.Definition, args []*node, level int) (checked []*node) {
	for k, binder := range let.Domain {
		arg, set := args[k], c.expandAs(dsl.TypeSet, binder.Set, level)
		if arg.kind != index || arg.args[0] != set {
			arg = c.make(at, shape{kind: member, name: c.text(binder.Set)}, set, arg)
		}
		c.meanings[binder.Index], checked = arg, append(checked, arg)
	}
	return checked
}

// bind brings a binder's index into force, and returns it.
func (c *compiler) bind(binder dsl.Binder, level int) *node {
	if level >= maxLevels {
		c.fail(binder, "", "more than %d indices are in force here, which is the limit", maxLevels)
	}
	n := c.make(binder, shape{kind: index, level: level}, c.expandAs(dsl.TypeSet, binder.Set, level))
	c.meanings[binder.Index] = n
	return n
}

func indexName(binder dsl.Binder) string {
	if binder.Index == nil {
		return ""
	}
	return binder.Index.Name
}

// count is the reduction that counts its terms.
const count = "count"

func (c *compiler) expandReduction(e *dsl.Reduction, function string, binders []dsl.Binder, level int) *node {
	if function == "mean" {
		terms := c.operate(e, "nonempty", c.expandReduction(e, count, binders, level))
		return c.apply(e, autodiff.Div, c.expandReduction(e, "sum", binders, level), terms)
	}
	set := c.bind(binders[0], level).args[0]
	filter, body := c.literal(e, truth(true)), c.literal(e, numeric(1))
	if len(binders) > 1 {
		if function == "min" || function == "max" {
			filter = c.operate(e, ">", c.expandReduction(e, count, binders[1:], level+1), c.literal(e, numeric(0)))
		}
		body = c.expandReduction(e, function, binders[1:], level+1)
	} else {
		if e.Filter != nil {
			filter = c.expand(e.Filter, level+1)
		}
		if function != count {
			body = c.expand(e.Body, level+1)
		}
	}
	if function == count {
		function = "sum"
	}
	n := c.make(e, shape{kind: reduction, name: function, level: level}, set, filter, body)
	n.index = indexName(binders[0])
	return n
}

func (c *compiler) expandCall(e *dsl.Call, level int) *node {
	f := functions()[e.Function.Name]
	args := make([]*node, len(e.Arguments))
	for k, argument := range e.Arguments {
		wanted := f.Parameters[min(k, len(f.Parameters)-1)].Type
		if wanted == dsl.TypeNumber {
			wanted = c.wanted
		}
		args[k] = c.expandAs(wanted, argument, level)
	}
	switch {
	case f.Result == dsl.TypeData:
		return c.expandRead(e, args[0], level)
	case f.Random:
		return c.expandDraw(e, f, args, level)
	case !f.Smooth:
		return c.make(e, shape{kind: call, function: f}, args...)
	case f.op.Arity() == 1:
		return c.apply(e, f.op, args...)
	}
	result := args[0]
	for _, arg := range args[1:] {
		result = c.apply(e, f.op, result, arg)
	}
	return result
}

// expandDraw returns a random call. A number is drawn once for each value of the indices in force, however often
// a function then uses it. A network is drawn once.
func (c *compiler) expandDraw(e *dsl.Call, f *function, args []*node, level int) *node {
	c.draws++
	s := shape{kind: call, function: f, draw: c.draws}
	if f.Result == dsl.TypeNumber {
		s.redrawn = 1<<level - 1<<c.listLevel
	}
	return c.make(e, s, args...)
}
