package dsl

import "slices"

// The types that only the checker needs.
const (
	typeUnknown Type = 0  // of an expression whose error is already reported; it fits everywhere
	typeWord    Type = -1 // a label known to be no number, such as north
	typeList    Type = -2
)

// value is what the checker knows of an expression.
type value struct {
	typ Type
	dependence
}

// dependence says why a value may vary with the actions. Only numbers and function arguments have one,
// since whatever makes any other type demands constants.
type dependence struct {
	action    *Symbol // one of the actions it depends on
	through   *Name   // the name in the expression that brings that action in
	arguments uint32  // a bit for each argument of the enclosing function that it depends on

	// The tables from files that it may be an entry of. Their use tells whether they hold numbers or labels.
	tables []*Definition
}

func (d dependence) join(other dependence) dependence {
	if d.action == nil {
		d.action, d.through = other.action, other.through
	}
	d.arguments |= other.arguments
	for _, table := range other.tables {
		if !slices.Contains(d.tables, table) {
			d.tables = append(slices.Clip(d.tables), table)
		}
	}
	return d
}

// asNumber notes that v is used as a number.
func (c *checker) asNumber(v value) value {
	for i := range c.arguments {
		c.arguments[i].numeric = c.arguments[i].numeric || v.arguments&(1<<i) != 0
	}
	for _, table := range v.tables {
		table.Numeric = true
	}
	v.tables = nil
	return v
}

// fits reports whether a value of type t may stand where want is needed.
// Whether an index is a number, and whether a file holds a network, is known only when the game is compiled.
func (t Type) fits(want Type) bool {
	switch {
	case t == want || t == typeUnknown:
		return true
	case want == TypeNumber:
		return t == TypeLabel
	case want == TypeLabel:
		return t == TypeNumber || t == TypeText || t == typeWord
	case want == TypeSet || want == TypeNetwork:
		return t == TypeData
	}
	return false
}

// expect checks e, and reports it unless it has the type that its role, such as "an index", needs.
func (c *checker) expect(e Expr, want Type, role string) value {
	return c.demand(e, c.expr(e), want, role)
}

func (c *checker) demand(e Expr, v value, want Type, role string) value {
	if want == TypeNumber {
		v = c.asNumber(v)
	}
	if v.typ.fits(want) {
		return v
	}
	c.mismatch(e, v.typ, want, role)
	return value{}
}

// set checks that e is a set. It does not look into a list, whose words would all be unknown names.
func (c *checker) set(e Expr) {
	list, isList := e.(*List)
	if !isList {
		c.expect(e, TypeSet, "a set")
		return
	}
	c.report(problem(e, "expected a set, but %s is a list", c.excerpt(e)).
		withHint("write a set in braces, as in {north, south}, or as a range, as in 1..3"))
	for _, item := range list.Items {
		if name, ok := item.(*Name); ok {
			c.unknown[name.Name] = true
		}
	}
}

// constant is expect for a role that must not depend on an action.
func (c *checker) constant(e Expr, want Type, role string) value {
	return c.fix(c.expect(e, want, role), role)
}

// fix reports v if it depends on an action. If it depends on arguments, every call will have to pass constants.
func (c *checker) fix(v value, role string) value {
	if v.action != nil && !c.faulted[role] {
		d := problem(v.through, "%s cannot depend on the action %s", role, v.action.Name)
		if v.through.Symbol != v.action {
			d = problem(v.through, "%s cannot depend on an action, but %s depends on %s", role, v.through.Name, v.action.Name)
		}
		d.Hint = constantHints[role]
		c.report(d)
		c.faulted[role] = true
	}
	for i := range c.arguments {
		if v.arguments&(1<<i) != 0 && c.arguments[i].fixedAs == "" {
			c.arguments[i].fixedAs = role
		}
	}
	return value{v.typ, dependence{tables: v.tables}}
}

// The roles that have hints of their own.
const (
	roleCondition   = "a condition"
	roleParameter   = "a parameter"
	roleBound       = "a bound"
	roleMember      = "a member of a set"
	roleOwner       = "the owner of a utility"
	roleBoundPlayer = "the player that a constraint binds"
)

var constantHints = map[string]string{
	roleCondition:   "a jump has no derivative: write a smooth step such as sigmoid(k * (x - y)), or use min, max or abs",
	roleParameter:   "name an expression of the actions with let",
	roleOwner:       "name the player and not its action: write utility[alice] or utility[i in P]",
	roleBoundPlayer: "name the player and not its action: write on alice, or on i",
	roleBound:       "each player's interval is fixed, whatever the others do",
}

func (c *checker) mismatch(e Expr, got, want Type, role string) {
	text := c.excerpt(e)
	d := problem(e, "%s must be %s, but %s is %s", role, typeNouns[want], text, typeNouns[got])
	if role == typeNouns[want] {
		d = problem(e, "expected %s, but %s is %s", role, text, typeNouns[got])
	}
	_, isName := e.(*Name)
	_, isBraces := e.(*Braces)
	switch {
	case want == TypeCondition && got.fits(TypeNumber):
		d = d.withHint("compare it with something, as in %s != 0", text)
	case want == TypeCondition && got == TypeText:
		d.Hint = "write true or false, without quotes"
	case want == TypeNumber && got == TypeCondition:
		d = d.withHint("write (if %s then 1 else 0)", text)
	case want == TypeNumber && got == TypeNetwork && isName:
		d = d.withHint("one entry is %s[i, j], and a product with the actions is sum(%[1]s[i, j] * a[j] for j in P)", text)
	case want == TypeNumber && isBraces:
		d.Hint = "braces make a set; group terms with ( ), as in x^(n + 1)"
	case want == TypeLabel && got == TypeSet && role == roleMember:
		d = d.withHint("write %s without braces", text)
	case want == TypeNumber && got == TypeSet:
		d = d.withHint("size(%s) counts its members", text)
	case want == TypeNumber && got == typeList:
		d.Hint = "group terms with ( ); a list stands alone in a table, as in param c[P] = [1, 2, 3]"
	case want == TypeNumber && got == typeWord:
		d.Hint = c.labelHint(e)
	case want == TypeNumber && (got == TypeData || got == TypeNetwork):
		d.Hint = `give the data a statement of its own: param c[P] = read("f.csv", column = "cost"), or network G = …`
	case want == TypeSet && got == TypeNetwork:
		d = d.withHint("its nodes are nodes(%s)", text)
	case want == TypeSet && got.fits(TypeNumber):
		d = d.withHint("the whole numbers up to it are 1..%s", text)
	case (want == TypeSet || want == TypeNetwork) && got == TypeText:
		d = d.withHint("to load a file, write read(%s)", text)
	case want == TypeNetwork && got == typeList:
		d.Hint = "a matrix is a list of rows, as in [[0, 1], [1, 0]]"
	case want == TypeText:
		d.Hint = "put text in quotes"
	}
	c.report(d)
}

// labelHint helps someone who wrote a player where its action belongs.
func (c *checker) labelHint(e Expr) string {
	name, ok := e.(*Name)
	if !ok {
		return ""
	}
	if action := c.actions[name.Symbol]; action != nil {
		return "the action of " + name.Name + " is " + action.Name
	}
	return "a label picks an entry, as in a[" + name.Name + "]"
}
