package autodiff

import "math"

// The constructors drop what is plainly idle, such as x + 0, and keep signs and constant factors
// outermost. That is what keeps repeated derivatives small.

// Apply returns op on its operands.
func (g *Graph) Apply(op Op, operands ...Expr) Expr {
	x, y := operands[0], Zero
	if op.Arity() == 2 {
		y = operands[1]
	}
	switch op {
	case Add:
		return g.Add(x, y)
	case Sub:
		return g.Sub(x, y)
	case Mul:
		return g.Mul(x, y)
	case Div:
		return g.Div(x, y)
	case Pow:
		return g.Pow(x, y)
	case Neg:
		return g.Neg(x)
	case Square:
		return g.Mul(x, x)
	case Min, Max:
		if x == y {
			return x
		}
		return g.operate(op, min(x, y), max(x, y))
	}
	return g.operate(op, x, y)
}

// Neg returns -x.
func (g *Graph) Neg(x Expr) Expr {
	if n := g.nodes[x]; n.op == Neg {
		return n.x
	}
	return g.operate(Neg, x, Zero)
}

// Add returns x + y.
func (g *Graph) Add(x, y Expr) Expr {
	switch {
	case x == Zero:
		return y
	case y == Zero:
		return x
	case g.nodes[y].op == Neg:
		return g.Sub(x, g.nodes[y].x)
	case g.nodes[x].op == Neg:
		return g.Sub(y, g.nodes[x].x)
	}
	if rest, found := g.without(min(x, y), max(x, y), true, cancelDepth); found {
		return rest
	}
	return g.operate(Add, min(x, y), max(x, y))
}

// Sub returns x - y.
func (g *Graph) Sub(x, y Expr) Expr {
	switch {
	case x == y:
		return Zero
	case y == Zero:
		return x
	case x == Zero:
		return g.Neg(y)
	case g.nodes[y].op == Neg:
		return g.Add(x, g.nodes[y].x)
	}
	if rest, found := g.without(y, x, false, cancelDepth); found {
		return rest
	}
	return g.operate(Sub, x, y)
}

// cancelDepth is how far into a sum a term is sought that cancels, as the own action does in 1 + total - own.
const cancelDepth = 3

// without takes a term out of a sum that adds it, or if negative, out of one that subtracts it.
func (g *Graph) without(term, sum Expr, negative bool, depth int) (rest Expr, found bool) {
	n := g.nodes[sum]
	if sum <= term || depth == 0 || n.op != Add && n.op != Sub {
		return Zero, sum == term && !negative
	}
	if rest, found = g.without(term, n.x, negative, depth-1); found {
		return g.Apply(n.op, rest, n.y), true
	}
	if rest, found = g.without(term, n.y, negative != (n.op == Sub), depth-1); found {
		return g.Apply(n.op, n.x, rest), true
	}
	return Zero, false
}

// Scale returns c × x.
func (g *Graph) Scale(c float64, x Expr) Expr { return g.Mul(g.Constant(c), x) }

// Mul returns x × y.
func (g *Graph) Mul(x, y Expr) Expr {
	if g.nodes[y].op == Constant || g.nodes[x].op != Constant && y < x {
		x, y = y, x
	}
	a, b := g.nodes[x], g.nodes[y]
	switch {
	case x == Zero || y == Zero:
		return Zero
	case x == One:
		return y
	case y == One:
		return x
	case a.op == Neg:
		return g.Neg(g.Mul(a.x, y))
	case b.op == Neg:
		return g.Neg(g.Mul(x, b.x))
	case x == y && a.op == Abs:
		return g.Mul(a.x, a.x)
	case x == y:
		return g.operate(Square, x, Zero)
	case a.op == Constant && a.value < 0:
		return g.Neg(g.Scale(-a.value, y))
	case b.op == Mul:
		if c, exact := g.fold(Mul, x, b.x); exact {
			return g.Scale(c, b.y)
		}
	}
	return g.operate(Mul, x, y)
}

// Div returns x / y.
func (g *Graph) Div(x, y Expr) Expr {
	if x == Zero && y != Zero {
		return Zero
	}
	if c, exact := g.fold(Div, One, y); exact {
		return g.Scale(c, x)
	}
	if n := g.nodes[x]; n.op == Neg {
		return g.Neg(g.Div(n.x, y))
	}
	return g.operate(Div, x, y)
}

// Pow returns x to the power p. Derivatives are exact at 0 and below when p is a whole Constant.
// If p holds a Variable, x must be positive.
func (g *Graph) Pow(x, p Expr) Expr {
	if g.varies[p] {
		return g.Apply(Exp, g.Mul(p, g.Apply(Log, x)))
	}
	if c, known := g.Value(p); known {
		if base := g.nodes[x]; base.op == Abs && math.Mod(c, 2) == 0 {
			x = base.x // an even power has no kink
		}
		switch c {
		case 0:
			return One
		case 1:
			return x
		case 2:
			return g.Mul(x, x)
		case 0.5:
			return g.Apply(Sqrt, x)
		case -1:
			return g.Div(One, x)
		}
	}
	return g.operate(Pow, x, p)
}

// Sum adds terms pairwise, which keeps rounding errors and gradients short.
func (g *Graph) Sum(terms []Expr) Expr {
	if len(terms) == 0 {
		return Zero
	}
	return g.Fold(Add, terms)
}

// Fold combines one or more terms pairwise with an associative operation.
func (g *Graph) Fold(op Op, terms []Expr) Expr {
	if len(terms) == 1 {
		return terms[0]
	}
	half := len(terms) / 2
	return g.Apply(op, g.Fold(op, terms[:half]), g.Fold(op, terms[half:]))
}

// Rewrite rebuilds e from its leaves up. At each part it asks replace, whose answer stands for all of that part.
func (g *Graph) Rewrite(e Expr, replace func(Expr) (Expr, bool)) Expr {
	done := map[Expr]Expr{}
	var visit func(Expr) Expr
	visit = func(e Expr) Expr {
		if result, known := done[e]; known {
			return result
		}
		result, replaced := replace(e)
		if n := g.nodes[e]; !replaced && n.op.Arity() == 0 {
			result = e
		} else if !replaced {
			x, y := visit(n.x), n.y
			if n.op.Arity() == 2 {
				y = visit(y)
			}
			g.Origin = g.origins[e]
			result = g.Apply(n.op, x, y)
		}
		done[e] = result
		return result
	}
	return visit(e)
}
