package dsl

import "github.com/alphagame/alphagame/internal/base/text"

func (c *checker) expr(expr Expr) value {
	if c.full() {
		return value{}
	}
	c.depth++
	defer func() { c.depth-- }()
	c.deepest = max(c.deepest, c.depth)
	switch e := expr.(type) {
	case *Number:
		return value{typ: TypeNumber}
	case *Text:
		return value{typ: TypeText}
	case *Name:
		return c.name(e)
	case *Index:
		return c.index(e)
	case *Call:
		return c.call(e)
	case *Reduction:
		return c.reduction(e)
	case *Unary:
		return c.unary(e)
	case *Binary:
		return c.binary(e)
	case *If:
		return c.choice(e)
	case *List:
		return c.list(e)
	case *Braces:
		return c.braces(e)
	case *Record:
		c.report(problem(e, "a record can only be the option where of read").
			withHint("write a set as {north, south} or 1..n, and a table as param c[P] = [1, 2]"))
	}
	return value{}
}

// use returns the value of e as name brings it into an expression.
func (e *entity) use(name *Name) value {
	v := e.value
	v.through = name
	return v
}

func (c *checker) name(name *Name) value {
	e := c.resolve(name)
	switch {
	case e == nil:
	case e.isFunction():
		c.report(problem(name, "%s is a function and needs arguments", name.Name).withHint("write %s", e.usage()))
	case e.indices > 0 && e.typ != TypeNetwork:
		c.report(problem(name, "%s needs %s", name.Name, text.CountOf(e.indices, "index", "indices")).
			withHint("write %s", indexed(name.Name, e.indices)))
	case e.builtin != nil && e.builtin.Infinite && !c.intervalEnds[name]:
		c.report(problem(name, "%s can only be an end of an interval", name.Name).
			withHint("write [0, %s] or [-%[1]s, %[1]s]; it takes no arithmetic", name.Name))
	default:
		return e.use(name)
	}
	return value{}
}

func (c *checker) index(index *Index) value {
	const role = "an index"
	name := index.Base.Name
	if c.refersToUtility(index) {
		return c.utilityOf(index)
	}
	switch e := c.resolveIndexed(index.Base); {
	case e == nil:
	case e.isFunction():
		c.report(problem(index, "%s is a function and takes round brackets", name).withHint("write %s", e.usage()))
	case e.indices == 0:
		d := problem(index, "%s takes no index", name)
		if kind := e.symbol.Kind; kind == KindParam || kind == KindLet {
			d = d.withHint("to give it an entry for each player, declare it as %s[i in P] on line %d", name, c.line(e.symbol))
		} else {
			d = d.withHint("it is %s", kindNouns[kind])
		}
		c.report(d)
	case e.indices != len(index.Indices):
		d := problem(index, "%s takes %s, not %d", name, text.CountOf(e.indices, "index", "indices"), len(index.Indices)).
			withHint("write %s", indexed(name, e.indices))
		if e.typ == TypeNetwork {
			d.Hint += " for a weight, or neighbors(" + name + ", i) for the nodes in a row"
		}
		c.report(d)
	default:
		for _, i := range index.Indices {
			c.inLabel = i
			c.constant(i, TypeLabel, role)
		}
		v := e.use(index.Base)
		if v.typ == TypeNetwork {
			v.typ = TypeNumber
		}
		return v
	}
	return value{}
}

func (c *checker) unary(u *Unary) value {
	if u.Op == "not" {
		c.expect(u.X, TypeCondition, roleCondition)
		return value{typ: TypeCondition}
	}
	x := c.expr(u.X)
	if x.isNetwork() {
		return value{typ: TypeNetwork}
	}
	if x = c.demand(u.X, x, TypeNumber, "a number"); x.typ != typeUnknown {
		x.typ = TypeNumber
	}
	return x
}

func (v value) isNetwork() bool { return v.typ == TypeNetwork || v.typ == TypeData }

func (c *checker) binary(b *Binary) value {
	switch b.Op {
	case "and", "or":
		c.expect(b.X, TypeCondition, roleCondition)
		c.expect(b.Y, TypeCondition, roleCondition)
	case "==", "!=":
		c.equality(b)
	case "<", "<=", ">", ">=":
		c.fix(c.expect(b.X, TypeNumber, "a number"), roleCondition)
		c.fix(c.expect(b.Y, TypeNumber, "a number"), roleCondition)
	case "in":
		c.inLabel = b.X
		c.fix(c.expect(b.X, TypeLabel, "a label"), roleCondition)
		c.set(b.Y)
	case "..":
		c.constant(b.X, TypeNumber, "the start of a range")
		c.constant(b.Y, TypeNumber, "the end of a range")
		return value{typ: TypeSet}
	default:
		return c.arithmetic(b)
	}
	return value{typ: TypeCondition}
}

func (c *checker) equality(b *Binary) {
	var sides [2]value
	for k, side := range []Expr{b.X, b.Y} {
		v := c.expr(side)
		c.fix(v, roleCondition)
		if !v.typ.fits(TypeLabel) {
			c.report(problem(side, "%s compares numbers and labels, but %s is %s", b.Op, c.excerpt(side), typeNouns[v.typ]))
			return
		}
		if v.typ == TypeLabel {
			c.inLabel = b.Y
		}
		sides[k] = v
	}
	for k, v := range sides {
		if v.typ == TypeNumber && v.tables == nil {
			c.asNumber(sides[1-k]) // so that "no" in a file does not pass sells[i] != 0
		}
	}
}

func (c *checker) arithmetic(b *Binary) value {
	const factor = "the factor of a network"
	x, y := c.expr(b.X), c.expr(b.Y)
	switch {
	case x.typ == typeUnknown && y.isNetwork(), x.isNetwork() && y.typ == typeUnknown:
		return value{}
	case x.typ == TypeSet && y.typ == TypeSet:
		c.report(problem(b, "sets cannot be combined with %s", b.Op).
			withHint("to leave members out of a sum, write for j in P if j != i, or if j not in S"))
		return value{}
	case x.isNetwork() && y.isNetwork() && (b.Op == "+" || b.Op == "-"):
		return value{typ: TypeNetwork}
	case x.isNetwork() && y.isNetwork():
		c.report(problem(b, "networks can be added, subtracted and scaled, but not combined with %s", b.Op))
		return value{}
	case x.isNetwork() && y.typ.fits(TypeNumber) && y.action == nil && (b.Op == "*" || b.Op == "/"):
		c.fix(y, factor)
		return value{typ: TypeNetwork}
	case y.isNetwork() && x.typ.fits(TypeNumber) && x.action == nil && b.Op == "*":
		c.fix(x, factor)
		return value{typ: TypeNetwork}
	}
	x, y = c.demand(b.X, x, TypeNumber, "a number"), c.demand(b.Y, y, TypeNumber, "a number")
	if x.typ == typeUnknown || y.typ == typeUnknown {
		return value{} // it may have been meant as a network
	}
	return value{TypeNumber, x.join(y.dependence)}
}

func (c *checker) choice(e *If) value {
	c.expect(e.Condition, TypeCondition, roleCondition)
	x, y := c.expr(e.Then), c.expr(e.Else)
	v := value{dependence: x.join(y.dependence)}
	switch {
	case x.typ == typeUnknown || y.typ == typeUnknown:
	case x.typ == typeList || y.typ == typeList:
		c.report(problem(e, "an if cannot choose between lists").withHint("put the if inside the list, or write a formula"))
	case x.typ.fits(TypeLabel) && y.typ.fits(TypeLabel) && x.typ != y.typ && v.action == nil:
		v.typ = TypeLabel
	case x.typ.fits(y.typ) && y.typ != TypeLabel:
		v.typ = y.typ
	case y.typ.fits(x.typ) && x.typ != TypeLabel || x.typ == y.typ:
		v.typ = x.typ
	default:
		c.report(problem(e.Else, "the branches of an if must be alike, but one is %s and the other %s",
			typeNouns[x.typ], typeNouns[y.typ]))
	}
	return v
}

// list checks a list outside a table, where a list of lists is a network.
func (c *checker) list(list *List) value {
	const role = "an entry of a list"
	if len(list.Items) > 0 {
		if _, nested := list.Items[0].(*List); nested {
			c.nestedList(list, 2, TypeNumber, role)
			return value{typ: TypeNetwork}
		}
	}
	// The dependence is passed on, so that [x + y] * 2 is blamed for its brackets and not for its actions.
	v := value{typ: typeList}
	for _, item := range list.Items {
		entry := c.expect(item, TypeNumber, role)
		if entry.typ == typeUnknown {
			return value{}
		}
		v.dependence = v.join(entry.dependence)
	}
	return v
}

// nestedList checks that e is numbers, or also labels if they are wanted, within the given number of lists. It returns
// the value of an entry, and stops at the first that is at fault.
func (c *checker) nestedList(e Expr, levels int, want Type, role string) value {
	list, isList := e.(*List)
	switch {
	case levels == 0 && isList:
		c.report(problem(e, "expected a number, but this is a list").withHint("a table has one level of brackets for each index"))
		return value{}
	case levels == 0:
		v := c.expr(e)
		if want != TypeLabel || !v.typ.fits(TypeLabel) {
			v = c.demand(e, v, TypeNumber, "a number")
		}
		return c.fix(v, role)
	case !isList:
		c.report(problem(e, "expected a row in square brackets, found %s", c.excerpt(e)).
			withHint("a matrix is a list of rows, as in [[0, 1], [1, 0]]"))
		return value{}
	}
	all := value{typ: TypeNumber}
	for k, item := range list.Items {
		entry := c.nestedList(item, levels-1, want, role)
		switch {
		case entry.typ == typeUnknown:
			return value{}
		case k > 0 && entry.typ != all.typ:
			entry.typ = TypeLabel
		}
		all = value{entry.typ, all.join(entry.dependence)}
	}
	return all
}

func (c *checker) braces(braces *Braces) value {
	for _, item := range braces.Items {
		if name, ok := item.(*Name); ok && !c.declareLabel(name) {
			continue
		}
		c.constant(item, TypeLabel, roleMember)
	}
	return value{typ: TypeSet}
}

// declareLabel makes a new bare word in braces a label. It reports whether the word may stand there.
func (c *checker) declareLabel(name *Name) bool {
	e := c.names[name.Name]
	if e == nil || e.builtin != nil {
		c.declare(&entity{symbol: &Symbol{name.Span, name.Name, KindLabel}, value: value{typ: typeWord}})
		return true
	}
	switch e.symbol.Kind {
	case KindLabel, KindPlayer, KindIndex, KindArgument:
		return true
	}
	c.report(problem(name, "a word in braces is a label, but %s is already %s", name.Name, kindNouns[e.symbol.Kind]).
		withHint(`rename one of them, or write the label as "%s"`, name.Name))
	return false
}
