package dsl

import "slices"

func (c *checker) player(p *Player) {
	for _, action := range p.Actions {
		c.interval(action.Lower, action.Upper)
		c.declareAction(action.Symbol, p.Symbol, 0)
	}
	c.declare(&entity{symbol: p.Symbol, value: value{typ: typeWord}})
}

func (c *checker) action(a *Action) {
	before := len(c.errors)
	c.bindAll(a.Domain)
	owners := a.Domain[0].Set
	name, isName := owners.(*Name)
	group := groupOf(a.Domain[0])
	if group == nil && len(c.errors) == before && (!isName || name.Symbol != nil) {
		d := problem(owners, "the action %s has no owner: %s is not a group of players", a.Symbol.Name, c.excerpt(owners)).
			withHint("the first index says whose action it is: declare players P = … and then action %s[P] in […]", a.Symbol.Name)
		if k := slices.IndexFunc(a.Domain, func(b Binder) bool { return groupOf(b) != nil }); k >= 0 {
			d = d.withHint("the first index says whose action it is, so put %s first", c.excerpt(a.Domain[k]))
		}
		c.report(d)
	}
	c.filter(a.Filter)
	c.interval(a.Lower, a.Upper)
	c.closeScope(0)
	c.declareAction(a.Symbol, group, len(a.Domain))
}

// groupOf returns the group of players that a checked binder runs over, or nil.
func groupOf(binder Binder) *Symbol {
	if name, ok := binder.Set.(*Name); ok && name.Symbol != nil && name.Symbol.Kind == KindPlayers {
		return name.Symbol
	}
	return nil
}

func (c *checker) filter(condition Expr) {
	if condition != nil {
		c.expect(condition, TypeCondition, roleCondition)
	}
}

func (c *checker) declareAction(action, owner *Symbol, indices int) {
	c.declare(&entity{symbol: action, value: value{TypeNumber, dependence{action: action}}, indices: indices})
	if owner != nil {
		c.actions[owner] = action
	}
}

func (c *checker) interval(lower, upper Expr) {
	for _, end := range []Expr{lower, upper} {
		c.allowInfinity(end)
		c.constant(end, TypeNumber, roleBound)
	}
}

// allowInfinity notes the names that give an end of an interval its value with no arithmetic but a sign.
func (c *checker) allowInfinity(end Expr) {
	switch e := end.(type) {
	case *Name:
		c.intervalEnds[e] = true
	case *Unary:
		c.allowInfinity(e.X)
	case *If:
		c.allowInfinity(e.Then)
		c.allowInfinity(e.Else)
	}
}
