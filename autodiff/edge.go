package autodiff

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// Edge is what an operation does where its side, which [Graph.Side] gives, is zero or negative.
type Edge int

// The edges.
const (
	NoEdge    Edge = iota // it is smooth everywhere
	Corner                // it is defined on both sides, with a kink between
	Root                  // it is defined at zero, but not below
	Logarithm             // it is infinite at zero, and undefined below
	Pole                  // it is infinite at zero, and defined on both sides
)

// Edge returns the edge of an operation. That of Pow depends on the exponent, and NaN stands for any.
func (op Op) Edge(exponent float64) Edge {
	switch whole := exponent == math.Trunc(exponent); {
	case op != Pow:
		return rules[op].edge
	case whole && exponent >= 0:
		return NoEdge
	case whole:
		return Pole
	case exponent > 0:
		return Root
	}
	return Logarithm
}

// Side returns the expression at whose zero the operation of e is not smooth, and its edge there.
func (g *Graph) Side(e Expr) (Expr, Edge) {
	n := g.nodes[e]
	if n.op.Arity() == 0 {
		return Zero, NoEdge // an input keeps its number where an operand would be
	}
	exponent, known := g.Value(n.y)
	if !known {
		exponent = math.NaN()
	}
	if side := rules[n.op].side; side != nil {
		return side(g, n.x, n.y), n.op.Edge(exponent)
	}
	return n.x, n.op.Edge(exponent)
}

// Continuous reports whether an operation with this edge is defined and continuous while its side stays in a range.
func (e Edge) Continuous(side interval.Interval) bool {
	switch e {
	case Root:
		return side.Lo >= 0
	case Logarithm:
		return side.Lo > 0
	case Pole:
		return !side.Contains(0)
	}
	return true
}
