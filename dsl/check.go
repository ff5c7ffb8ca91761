package dsl

// Check resolves every name in file and checks its types, in one pass. It returns errors and warnings in source
// order. If there is no error, every [Name] has its Symbol, and utility[P] has a Domain in place of Who.
//
// What depends on values, such as the length of a list or a missing utility, is left to the compiler.
func Check(file *File, builtins []Builtin) Diagnostics {
	c := &checker{
		reporter:     &reporter{source: file.Source},
		file:         file,
		names:        map[string]*entity{},
		unknown:      map[string]bool{},
		faulted:      map[string]bool{},
		actions:      map[*Symbol]*Symbol{},
		constraints:  map[string]*Symbol{},
		intervalEnds: map[*Name]bool{},
		measures:     map[string]Statement{},
	}
	for i, b := range builtins {
		c.names[b.Name] = &entity{symbol: &Symbol{Name: b.Name, Kind: KindBuiltin}, value: value{typ: b.Result}, builtin: &builtins[i]}
	}
	for _, statement := range file.Statements {
		if !c.full() {
			c.check(statement)
		}
	}
	// After an error, these would mostly be its echo.
	if len(c.errors) == 0 {
		c.checkUses()
	}
	return c.diagnostics()
}

type checker struct {
	*reporter
	file         *File
	names        map[string]*entity
	locals       []*entity            // the indices and arguments in scope, outermost first
	unknown      map[string]bool      // names already reported
	actions      map[*Symbol]*Symbol  // the latest of each group or single player
	constraints  map[string]*Symbol   // their names are apart from all others
	intervalEnds map[*Name]bool       // the names that may be infinite
	measures     map[string]Statement // the welfare and the potential
	lastTable    *Definition          // the statement that an entry would follow
	hasUtility   bool                 // an earlier statement gives one
	tooDeep      bool                 // already reported

	// The state of the current statement.
	statement       Statement
	arguments       []argument
	family          *entity         // the let family being defined, as its own body sees it
	faulted         map[string]bool // roles already reported for depending on an action
	depth, deepest  int             // of the expression, with every name expanded
	inLabel, inText Expr            // the expression last checked in such a role, for hints
}

func (c *checker) check(statement Statement) {
	c.statement, c.arguments, c.deepest = statement, nil, 0
	clear(c.faulted)
	switch s := statement.(type) {
	case *Definition:
		if !c.entry(s) {
			c.definition(s)
			c.lastTable = s
		}
	case *Player:
		c.player(s)
	case *Constraint:
		c.constraint(s)
	case *Action:
		c.action(s)
	case *Utility:
		c.utility(s)
		c.hasUtility = true
	case *Welfare:
		c.measure("welfare", s, s.Value)
	case *Potential:
		c.measure("potential", s, s.Value)
	}
	if _, defines := statement.(*Definition); !defines {
		c.lastTable = nil
	}
	if c.deepest > maxExpandedDepth && !c.tooDeep {
		c.tooDeep = true
		c.report(problem(statement, "definitions are nested too deeply: the limit is %d levels", maxExpandedDepth))
	}
}

func (c *checker) measure(name string, s Statement, value Expr) {
	if earlier := c.measures[name]; earlier != nil {
		c.report(problem(s, "%s is already defined", name).withHint("keep this or the one on line %d", c.line(earlier)))
	}
	c.measures[name] = s
	c.expect(value, TypeNumber, name)
}

func (c *checker) definition(d *Definition) {
	e := &entity{symbol: d.Symbol, indices: len(d.Domain)}
	kind, name := d.Symbol.Kind, d.Symbol.Name
	c.bindAll(d.Domain)
	for i, symbol := range d.Arguments {
		c.bind(symbol, dependence{arguments: 1 << i}, 0)
		c.arguments = append(c.arguments, argument{name: symbol.Name})
	}
	switch {
	case d.Arguments != nil && kind != KindLet:
		c.report(problem(d.Symbol, "%s cannot have arguments", kindNouns[kind]).
			withHint("write a function as let %s(x) = …, and a table as param %[1]s[i in P] = …", name))
	case d.Domain != nil && kind == KindNetwork:
		if len(d.Domain) != 2 {
			c.report(problem(d.Domain[0], "a network by formula has two indices").withHint("write network %s[i in P, j in P] = …", name))
		}
		c.constant(d.Value, TypeNumber, "a weight of a network")
		e.typ, e.indices = TypeNetwork, 2
	case d.Domain != nil && kind != KindLet && kind != KindParam:
		c.report(problem(d.Domain[0], "%s cannot be declared with indices", kindNouns[kind]).
			withHint("for a table, write param %s[i in P, j in P] = …", name))
	case kind == KindLet && d.Domain != nil:
		e.value = c.letFamily(d)
	case kind == KindLet:
		e.value = c.scalar(d, c.expr(d.Value))
	case kind == KindParam && d.Domain != nil:
		e.value = c.table(d)
	case kind == KindParam:
		e.value = c.scalar(d, c.fix(c.expr(d.Value), roleParameter))
	case kind == KindNetwork:
		c.expect(d.Value, TypeNetwork, "a network")
		e.typ, e.indices = TypeNetwork, 2
	default:
		c.set(d.Value)
		e.typ = TypeSet
	}
	c.closeScope(0)
	e.arguments, e.depth = c.arguments, c.deepest
	c.declare(e)
}

// letFamily checks the body of a family. Its own entries are followed like an argument, since whether they depend
// on an action is known only at the end.
func (c *checker) letFamily(d *Definition) value {
	name := d.Symbol.Name
	c.family = &entity{symbol: d.Symbol, value: value{TypeNumber, dependence{arguments: 1}}, indices: len(d.Domain)}
	c.arguments = []argument{{name: name}}
	v := c.expr(d.Value)
	role := c.arguments[0].fixedAs
	d.Recursive = c.family.used
	c.family, c.arguments, v.arguments = nil, nil, 0
	if !d.Recursive {
		return c.scalar(d, v)
	}
	if role != "" && v.action != nil {
		c.report(problem(d.Symbol, "%s cannot depend on an action, but %s uses its own entries there and depends on %s",
			role, name, v.action.Name).withHint("%s", constantHints[role]))
	}
	v = c.demand(d.Value, v, TypeNumber, "an entry of a family that uses itself")
	if v.typ != typeUnknown {
		v.typ = TypeNumber
	}
	return v
}

// scalar returns v, the value of a param or let, unless it needs another kind of statement.
func (c *checker) scalar(d *Definition, v value) value {
	t := v.typ
	if t == TypeCondition || t.fits(TypeLabel) {
		return v
	}
	hints := map[Type]string{
		TypeSet:     "write set %s = … or players %[1]s = …",
		TypeNetwork: "write network %s = …, or param %[1]s[P, P] = … for a table",
		TypeData:    "write param %s[P] = … for a column, or network %[1]s = … for a network",
		typeList:    "say which set the entries belong to: param %s[P] = …",
	}
	hint := hints[t]
	if t == TypeSet && (d.Domain != nil || d.Arguments != nil) {
		hint = "write the set where it is used, in place of %s"
	}
	c.report(problem(d.Value, "%s cannot be %s", kindNouns[d.Symbol.Kind], typeNouns[t]).withHint(hint, d.Symbol.Name))
	return value{}
}

// table returns the value of an entry.
func (c *checker) table(d *Definition) value {
	var v value
	if list, ok := d.Value.(*List); ok {
		v = c.nestedList(list, len(d.Domain), TypeLabel, roleParameter)
	} else {
		v = c.expr(d.Value)
	}
	switch {
	case v.typ == TypeData:
		return value{TypeNumber, dependence{tables: []*Definition{d}}}
	case v.typ == TypeNetwork && len(d.Domain) == 2:
	case v.typ == TypeText || v.typ == typeWord:
		return value{typ: typeWord}
	case v.typ == TypeLabel || v.typ == TypeNumber:
		return c.fix(v, roleParameter)
	default:
		c.demand(d.Value, v, TypeNumber, "an entry of "+d.Symbol.Name)
	}
	return value{typ: TypeNumber}
}

func (c *checker) utility(u *Utility) {
	if u.Domain != nil {
		c.bindAll([]Binder{*u.Domain})
	} else {
		c.inLabel = u.Who
		if who := c.expr(u.Who); who.typ != typeUnknown && who.typ.fits(TypeSet) {
			u.Domain, u.Who = &Binder{Span: u.Who.Where(), Set: u.Who}, nil
		} else {
			c.fix(c.demand(u.Who, who, TypeLabel, roleOwner), roleOwner)
		}
	}
	c.expect(u.Value, TypeNumber, "a "+u.keyword())
	c.closeScope(0)
}

// checkUses looks for what was declared and then forgotten.
func (c *checker) checkUses() {
	for _, symbol := range declaredSymbols(c.file) {
		switch {
		case symbol.Kind == KindParam && !c.names[symbol.Name].used:
			c.warn(problem(symbol, "the parameter %s is never used", symbol.Name))
		case symbol.Kind == KindPlayers && c.actions[symbol] == nil:
			c.report(problem(symbol, "the players of %s have no action", symbol.Name).
				withHint("add action a[%s] in [0, 1], or write set %[1]s = … if they are only indices", symbol.Name))
		}
	}
}
