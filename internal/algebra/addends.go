package algebra

import "github.com/alphagame/alphagame/autodiff"

// maxAddends stops a sum that shares its parts from being listed at exponential length.
const maxAddends = 1 << 16

// Addends returns terms that add up to e. It multiplies out a product or quotient only if open says so.
func Addends(g *autodiff.Graph, e autodiff.Expr, open func(autodiff.Expr) bool) []autodiff.Expr {
	budget := maxAddends
	var split func(autodiff.Expr) []autodiff.Expr
	each := func(terms []autodiff.Expr, op autodiff.Op, y autodiff.Expr) []autodiff.Expr {
		changed := make([]autodiff.Expr, len(terms))
		for k, term := range terms {
			changed[k] = g.Apply(op, term, y)
		}
		return changed
	}
	split = func(e autodiff.Expr) []autodiff.Expr {
		op, x, y := g.Node(e)
		budget--
		switch {
		case budget < 0:
		case op == autodiff.Add:
			return append(split(x), split(y)...)
		case op == autodiff.Sub:
			return append(split(x), each(split(y), autodiff.Neg, autodiff.Zero)...)
		case op == autodiff.Neg:
			return each(split(x), autodiff.Neg, autodiff.Zero)
		case op == autodiff.Div && open(e):
			return each(split(x), autodiff.Div, y)
		case op == autodiff.Mul && open(e):
			left, right := split(x), split(y)
			if budget -= len(left) * len(right); budget < 0 {
				break
			}
			var terms []autodiff.Expr
			for _, factor := range right {
				terms = append(terms, each(left, autodiff.Mul, factor)...)
			}
			return terms
		}
		return []autodiff.Expr{e}
	}
	return split(e)
}

// Marks returns a test of whether an expression has a part, or is one, that marked accepts.
func Marks(g *autodiff.Graph, marked func(autodiff.Expr) bool) func(autodiff.Expr) bool {
	known := map[autodiff.Expr]bool{}
	var holds func(autodiff.Expr) bool
	holds = func(e autodiff.Expr) bool {
		result, seen := known[e]
		if !seen {
			op, x, y := g.Node(e)
			result = marked(e) || op.Arity() > 0 && holds(x) || op.Arity() > 1 && holds(y)
			known[e] = result
		}
		return result
	}
	return holds
}

// Holds returns a test of whether an expression holds Variable k.
func Holds(g *autodiff.Graph, k int) func(autodiff.Expr) bool {
	variable := g.Variable(k)
	return Marks(g, func(e autodiff.Expr) bool { return e == variable })
}
