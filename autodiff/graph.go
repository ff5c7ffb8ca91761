// Package autodiff is forward-mode differentiation as a transformation of programs.
//
// Expressions are built in a [Graph], which stores each distinct one once. A derivative is another
// expression of the same graph, so it can be differentiated again. [Graph.Compile] freezes expressions
// into a [Tape], which runs on floats, on blocks of floats, and on outward-rounded intervals.
//
// A graph never rounds: it folds constants only when the result is exact. So two equal Exprs are equal as
// real functions, and intervals enclose the function as it was written.
package autodiff

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// Expr is an expression of one Graph. Its operands are smaller Exprs.
type Expr int32

// Zero and One are these constants in every Graph.
const (
	Zero Expr = iota
	One
)

// node is an operation on x and y. An input keeps its number in x.
type node struct {
	op    Op
	x, y  Expr
	value float64
}

// Graph builds expressions. It serves one goroutine at a time.
type Graph struct {
	// Origin is a number of the caller's, such as a source position, that new expressions remember.
	Origin int32

	nodes     []node
	origins   []int32
	varies    []bool
	index     []Expr
	gradients [][]Partial // nil where one is not yet known
}

// NewGraph returns a graph that holds Zero and One.
func NewGraph() *Graph {
	g := &Graph{}
	g.Constant(0)
	g.Constant(1)
	return g
}

// Len returns the number of expressions so far.
func (g *Graph) Len() int { return len(g.nodes) }

// Node returns the operation of e and its operands, if it has any.
func (g *Graph) Node(e Expr) (op Op, x, y Expr) {
	n := g.nodes[e]
	return n.op, n.x, n.y
}

// Input returns the number of e if it is a Variable or a Parameter.
func (g *Graph) Input(e Expr) (int, bool) {
	n := g.nodes[e]
	return int(n.x), n.op == Variable || n.op == Parameter
}

// Value returns the value of e if it is a Constant.
func (g *Graph) Value(e Expr) (float64, bool) { return g.nodes[e].value, g.nodes[e].op == Constant }

// Varies reports whether e holds a Variable.
func (g *Graph) Varies(e Expr) bool { return g.varies[e] }

// OriginOf returns what Origin was when e was first built.
func (g *Graph) OriginOf(e Expr) int32 { return g.origins[e] }

// Constant returns the finite number c.
func (g *Graph) Constant(c float64) Expr {
	if c == 0 {
		c = 0 // not -0
	}
	return g.intern(node{op: Constant, value: c})
}

// Rounded returns an unknown constant whose nearest float is c. It equals no other expression.
func (g *Graph) Rounded(c float64) Expr { return g.push(node{op: Rounded, value: c}) }

// Variable returns input k, as one that derivatives are taken by.
func (g *Graph) Variable(k int) Expr { return g.intern(node{op: Variable, x: Expr(k)}) }

// Parameter returns input k, as one that is held fixed.
func (g *Graph) Parameter(k int) Expr { return g.intern(node{op: Parameter, x: Expr(k)}) }

func (g *Graph) push(n node) Expr {
	g.nodes = append(g.nodes, n)
	g.origins = append(g.origins, g.Origin)
	g.varies = append(g.varies, n.op == Variable || n.op.Arity() > 0 && (g.varies[n.x] || g.varies[n.y]))
	return Expr(len(g.nodes) - 1)
}

// operate returns op on x and y, as a Constant if it is exactly one. With one operand, y is Zero.
func (g *Graph) operate(op Op, x, y Expr) Expr {
	if c, exact := g.fold(op, x, y); exact {
		return g.Constant(c)
	}
	return g.intern(node{op: op, x: x, y: y})
}

func (g *Graph) fold(op Op, x, y Expr) (float64, bool) {
	a, b := g.nodes[x], g.nodes[y]
	if a.op != Constant || b.op != Constant {
		return 0, false
	}
	result := op.Enclose(interval.Point(a.value), interval.Point(b.value))
	return result.Lo, result.Lo == result.Hi
}

// leafRange encloses a leaf that is not an input.
func (n node) leafRange() interval.Interval {
	switch n.op {
	case Pi:
		return interval.Pi()
	case Rounded:
		return interval.Interval{Lo: math.Nextafter(n.value, math.Inf(-1)), Hi: math.Nextafter(n.value, math.Inf(1))}
	}
	return interval.Point(n.value)
}

// Reachable lists the expressions that roots are built from, themselves included, operands first.
func (g *Graph) Reachable(roots ...Expr) []Expr {
	var order []Expr
	seen := g.borrowNotes()
	var visit func(Expr)
	visit = func(e Expr) {
		if seen.of[e] == One {
			return
		}
		seen.of[e] = One
		n := g.nodes[e]
		if n.op.Arity() > 0 {
			visit(n.x)
		}
		if n.op.Arity() > 1 {
			visit(n.y)
		}
		order = append(order, e)
	}
	for _, root := range roots {
		visit(root)
	}
	seen.giveBack(order)
	return order
}
