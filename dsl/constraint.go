package dsl

const relationHint = "write <=, >= or == between two numbers, as in x + y <= 1"

func (b builder) constraint(span Span, rule *constraintRule) *Constraint {
	c := &Constraint{Span: span, Symbol: b.symbol(rule.Name, KindConstraint)}
	if rule.Domain != nil {
		c.Domain, c.Filter = b.domain(c.Symbol, rule.Domain)
	}
	if rule.On != nil {
		c.On = b.expression(rule.On)
	}
	if second, found := b.secondComparison(rule.Relation); found {
		b.report(problem(second, "a constraint makes one comparison").
			withHint("give each its own constraint; fixed limits on one action belong in its interval"))
		return c
	}
	switch e := b.expression(rule.Relation).(type) {
	case *If:
		b.report(problem(e, "a constraint cannot start with if").
			withHint("write (if … then … else …) <= …, or choose its entries with a filter, as in %s[i in P if i > 1]", c.Symbol.Name))
	case *Binary:
		c.Left, c.Op, c.Right = e.X, e.Op, e.Y
		b.checkRelation(e, e.Op)
	default:
		b.checkRelation(e, "")
	}
	return c
}

// secondComparison finds the operator that makes a chain, as in 0 <= x <= 1.
func (b builder) secondComparison(rule *expressionRule) (second token, found bool) {
	compared := false
	for _, link := range rule.Links {
		operator := b.tokens[link.Pos.Offset]
		if precedence(operator.value) != precedenceComparison {
			continue
		}
		if compared {
			return operator, true
		}
		compared = true
	}
	return token{}, false
}

func (b builder) checkRelation(e Expr, op string) {
	switch op {
	case "<=", ">=", "==":
	case "<", ">":
		b.report(problem(e, "a constraint cannot be strict").
			withHint("write %s=, with a small margin if the limit itself must not be reached", op))
	default:
		b.report(problem(e, "a constraint needs <=, >= or ==").withHint(relationHint))
	}
}

func (c *checker) constraint(s *Constraint) {
	const side = "each side of a constraint"
	name := s.Symbol.Name
	if earlier := c.constraints[name]; earlier != nil {
		c.report(problem(s.Symbol, "there is already a constraint called %s", name).
			withHint("it is on line %d; choose another name", c.line(earlier)))
	}
	c.constraints[name] = s.Symbol
	c.bindAll(s.Domain)
	c.filter(s.Filter)
	if s.On != nil {
		c.inLabel = s.On
		c.constant(s.On, TypeLabel, roleBoundPlayer)
	}
	c.expect(s.Left, TypeNumber, side)
	c.expect(s.Right, TypeNumber, side)
	c.closeScope(0)
}
