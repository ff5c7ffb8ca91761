package autodiff

// Partial is a derivative by one Variable.
type Partial struct {
	Input int
	Expr  Expr
}

// Gradient returns the derivatives of e that are not plainly zero, by ascending input. It carries a
// sparse vector of tangents forward, so it costs what it returns and not a pass for each Variable.
// The caller must not change the slice.
func (g *Graph) Gradient(e Expr) []Partial {
	if !g.varies[e] {
		return nil
	}
	if int(e) >= len(g.gradients) {
		g.gradients = append(g.gradients, make([][]Partial, int(e)+1-len(g.gradients))...)
	}
	gradient := g.gradients[e]
	if gradient != nil {
		return gradient
	}
	n := g.nodes[e]
	if n.op == Variable {
		gradient = []Partial{{int(n.x), One}}
	} else {
		gradient = g.mergeTangents(e, g.Gradient(n.x), g.Gradient(n.y))
	}
	g.gradients[e] = gradient
	return gradient
}

func (g *Graph) mergeTangents(e Expr, left, right []Partial) []Partial {
	merged := make([]Partial, 0, max(len(left), len(right)))
	for len(left) > 0 || len(right) > 0 {
		var input int
		dx, dy := Zero, Zero
		takeLeft := len(right) == 0 || len(left) > 0 && left[0].Input <= right[0].Input
		takeRight := len(left) == 0 || len(right) > 0 && right[0].Input <= left[0].Input
		if takeLeft {
			input, dx, left = left[0].Input, left[0].Expr, left[1:]
		}
		if takeRight {
			input, dy, right = right[0].Input, right[0].Expr, right[1:]
		}
		if d := g.tangent(e, dx, dy); d != Zero {
			merged = append(merged, Partial{input, d})
		}
	}
	return merged
}

// Derivative returns the derivative of e by Variable k.
func (g *Graph) Derivative(e Expr, k int) Expr {
	parts, notes := g.Reachable(e), g.borrowNotes()
	defer notes.giveBack(parts)
	tangents := notes.of
	for _, part := range parts {
		switch n := g.nodes[part]; {
		case n.op == Variable && int(n.x) == k:
			tangents[part] = One
		case n.op.Arity() > 0 && (tangents[n.x] != Zero || tangents[n.y] != Zero):
			tangents[part] = g.tangent(part, tangents[n.x], tangents[n.y])
		}
	}
	return tangents[e]
}

// tangent is the chain rule at e, given the tangents of its operands.
func (g *Graph) tangent(e, dx, dy Expr) Expr {
	n := g.nodes[e]
	g.Origin = g.origins[e]
	if n.op.Arity() == 2 {
		return rules[n.op].tangent(g, e, n.x, n.y, dx, dy)
	}
	return g.Mul(rules[n.op].slope(g, e, n.x), dx)
}
