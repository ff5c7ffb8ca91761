package interp

import (
	"encoding/binary"
	"math/bits"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/dsl"
)

// node is an expression with every let written out. Equal nodes are one node.
//
// An index is known by its level: the number of indices in force where it is bound. A let's own indices
// start just above those that its arguments hold, so equal uses of a let give equal nodes.
type node struct {
	dsl.Span // of its first use
	shape
	args []*node

	index       string // the name of the index that a reduction binds
	id          uint32
	free        uint64 // the levels of the indices that it holds
	varies      bool   // it holds an action
	partial     bool   // it can fail or be infinite
	reduces     bool   // it holds a reduction over actions
	exponential bool   // it holds an exponential of an action
	depth       int
	origin      int32 // its number among the sources of instructions, once it is one

	cached value
	stamp  int // of its innermost index when it was cached; 0 if it never was

	plan *plan // of a reduction of constants, once it has been evaluated
}

// shape is what tells nodes with the same arguments apart.
type shape struct {
	kind       kind
	op         autodiff.Op // of an arithmetic node
	name       string      // of an operator, a reduction or a lookup
	level      int         // of an index or a reduction
	value      value       // of a literal
	array      *array      // of an action
	recurrence *recurrence // of an entry
	acts       bool        // and whether that holds an action
	function   *function   // of a call
	draw       int         // of a random call: its number, so that no two are one
	redrawn    uint64      // and the levels of the indices that it is drawn afresh for
}

type kind int

const (
	literal    kind = iota
	index           // its argument is the set that it runs over
	member          // set, label: the label, which must be in the set
	lookup          // table or network, then indices
	action          // indices, unless it is a single player's
	recurring       // an entry of a recurrence: indices
	arithmetic      // operands
	operator        // operands of a comparison, and, or, not, in or ..
	call            // arguments, then options
	branch          // condition, then, else
	reduction       // set, filter, body
	braces          // labels
)

type nodeKey struct {
	shape
	args string
}

// make returns the node of a shape and arguments.
func (c *compiler) make(at dsl.Node, s shape, args ...*node) *node {
	ids := make([]byte, 0, 4*len(args))
	for _, arg := range args {
		ids = binary.LittleEndian.AppendUint32(ids, arg.id)
	}
	key := nodeKey{s, string(ids)}
	if n, known := c.nodes[key]; known {
		return n
	}
	n := &node{Span: at.Where(), shape: s, args: args, id: uint32(len(c.nodes))}
	n.inherit()
	if len(c.nodes)+len(c.expansions) > maxNodes || n.depth > maxDepth {
		c.failTooManyNodes(at)
	}
	c.nodes[key] = n
	return n
}

func (c *compiler) failTooManyNodes(at dsl.Node) {
	c.fail(at, "look for a let that uses another several times over, level upon level",
		"with every let written out, the game passes the limit of %d expressions, or %d deep", maxNodes, maxDepth)
}

func (n *node) inherit() {
	if n.kind == index {
		n.free = 1 << n.level
		return
	}
	n.free = n.redrawn
	for k, arg := range n.args {
		free := arg.free
		if n.kind == reduction && k > 0 {
			free &^= 1 << n.level
		}
		n.free, n.depth = n.free|free, max(n.depth, arg.depth+1)
		n.varies, n.partial = n.varies || arg.varies, n.partial || arg.partial
		n.reduces = n.reduces || arg.reduces || arg.varies && n.kind == reduction
		n.exponential = n.exponential || arg.exponential || arg.varies && (n.is(autodiff.Exp) || n.is(autodiff.Pow) && k == 1)
	}
	switch n.kind {
	case action, lookup:
		n.varies = n.varies || n.kind == action
		for _, arg := range n.args {
			n.partial = n.partial || arg.kind == arithmetic
		}
	case arithmetic:
		n.partial = n.partial || n.op != autodiff.Add && n.op != autodiff.Sub && n.op != autodiff.Mul && n.op != autodiff.Neg
	case recurring:
		n.varies, n.partial = n.acts, true
	case call, reduction, member:
		n.partial = true
	}
	n.partial = n.partial && (n.free != 0 || n.varies)
}

func (n *node) holds(level int) bool { return n.free&(1<<level) != 0 }

// holdsOnly reports whether n holds no index but perhaps that of a level.
func (n *node) holdsOnly(level int) bool { return n.free&^(1<<level) == 0 }

// innermost returns the highest level that n holds, or -1.
func (n *node) innermost() int { return bits.Len64(n.free) - 1 }

// isIndex reports whether n is the index of a level, perhaps checked against a set.
func (n *node) isIndex(level int) bool {
	for n.kind == member {
		n = n.args[1]
	}
	return n.kind == index && n.level == level
}

func (n *node) is(op autodiff.Op) bool { return n.kind == arithmetic && n.op == op }

func (n *node) isOperator(name string) bool { return n.kind == operator && n.name == name }

// isZero reports whether n is written as 0 or false.
func (n *node) isZero() bool { return n.kind == literal && n.value == numeric(0) }

func (c *compiler) literal(at dsl.Node, v value) *node {
	return c.make(at, shape{kind: literal, value: v})
}

func (c *compiler) apply(at dsl.Node, op autodiff.Op, operands ...*node) *node {
	return c.make(at, shape{kind: arithmetic, op: op}, operands...)
}

var opposites = map[string]string{"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}

// operate writes a negated comparison as its opposite, so that sums need know only one spelling.
func (c *compiler) operate(at dsl.Node, name string, operands ...*node) *node {
	if x := operands[0]; name == "not" && x.kind == operator && opposites[x.name] != "" {
		name, operands = opposites[x.name], x.args
	}
	return c.make(at, shape{kind: operator, name: name}, operands...)
}

// over returns the reduction of another body by another function, with the set and index of loop.
func (c *compiler) over(loop *node, function string, filter, body *node) *node {
	n := c.make(loop, shape{kind: reduction, name: function, level: loop.level}, loop.args[0], filter, body)
	n.index = loop.index
	return n
}
