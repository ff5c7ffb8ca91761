package dsl

// chain groups a flat run of operands and operators by precedence climbing.
type chain struct {
	builder
	operand *operandRule // the one being read
	links   []*linkRule  // those after it
	next    int          // the index of the first token not yet used
}

// climb reads an operand and every following operator that binds at least as tightly as loosest.
func (c *chain) climb(loosest int) Expr {
	start := c.tokens[c.next].Start
	left := c.prefixed()
	compared := false
	for len(c.links) > 0 {
		operator := c.tokens[c.links[0].Pos.Offset]
		negated := operator.is("not")
		if negated {
			operator.value = "in"
		}
		strength := precedence(operator.value)
		if strength < loosest {
			break
		}
		if compared && strength == precedenceComparison {
			c.report(problem(operator, "comparisons cannot be chained").withHint("join them with and, as in 1 < i and i < n"))
		}
		compared = strength == precedenceComparison

		c.operand, c.links = c.links[0].Operand, c.links[1:]
		c.next = c.operand.Pos.Offset
		right := c.climb(min(strength+1, precedencePower)) // ^ groups to the right
		left = &Binary{c.since(start), operator.value, left, right}
		if negated {
			left = &Unary{c.since(start), "not", left}
		}
	}
	return left
}

func (c *chain) prefixed() Expr {
	t := c.tokens[c.next]
	if !t.is("-", "+", "not") {
		first := c.next
		c.next = c.operand.EndPos.Offset
		return c.primary(c.operand, first)
	}
	c.next++
	strength := precedenceSign
	if t.is("not") {
		strength = precedenceNot
	}
	x := c.climb(strength)
	if t.is("+") {
		return x
	}
	return &Unary{c.since(t.Start), t.value, x}
}

// since returns the span from start to the last token used, so it takes in the parentheses of operands.
func (c *chain) since(start int) Span { return Span{start, c.tokens[c.next-1].End} }
