package dsl

import "slices"

// Parts returns the expressions directly within e.
func Parts(e Expr) (parts []Expr) {
	values := func(options []Option) (all []Expr) {
		for _, option := range options {
			all = append(all, option.Value)
		}
		return all
	}
	switch e := e.(type) {
	case *Index:
		parts = append([]Expr{e.Base}, e.Indices...)
	case *Call:
		parts = slices.Concat([]Expr{e.Function}, e.Arguments, values(e.Options))
	case *Reduction:
		parts = append(sets(e.Binders), e.Body)
		if e.Filter != nil {
			parts = append(parts, e.Filter)
		}
	case *Unary:
		parts = []Expr{e.X}
	case *Binary:
		parts = []Expr{e.X, e.Y}
	case *If:
		parts = []Expr{e.Condition, e.Then, e.Else}
	case *List:
		parts = e.Items
	case *Braces:
		parts = e.Items
	case *Record:
		parts = values(e.Fields)
	}
	return parts
}

func sets(binders []Binder) (all []Expr) {
	for _, binder := range binders {
		all = append(all, binder.Set)
	}
	return all
}

// Holds reports whether some expression in a checked definition, or in its entries, passes a test.
func (d *Definition) Holds(test func(Expr) bool) bool {
	var holds func(Expr) bool
	holds = func(e Expr) bool { return test(e) || slices.ContainsFunc(Parts(e), holds) }
	return slices.ContainsFunc(append(sets(d.Domain), d.Value), holds) ||
		slices.ContainsFunc(d.Entries, func(entry *Definition) bool { return entry.Holds(test) })
}

// Shaped finds a place in a checked file where a parameter decides something that cannot change by a little, such as
// a set or a condition, and says what that is. It follows the utilities, constraints, bounds and welfare, and the
// named lets. The place is nil if there is none.
func Shaped(file *File, builtins []Builtin, parameter *Symbol, lets []*Definition) (place Node, what string) {
	f := &flow{builtins: builtins, definitions: map[*Symbol]*Definition{}, carries: map[carrier]bool{{parameter, 0}: true}}
	for _, statement := range file.Statements {
		switch s := statement.(type) {
		case *Definition:
			f.definitions[s.Symbol] = s
			if s.Symbol.Kind == KindPlayers {
				f.fixed("a set", s.Value)
			}
		case *Player:
			for _, choice := range s.Actions {
				f.any(choice.Lower, choice.Upper)
			}
		case *Action:
			f.domain(s.Domain, s.Filter)
			f.any(s.Lower, s.Upper)
		case *Constraint:
			f.domain(s.Domain, s.Filter)
			f.fixed("an index", s.On)
			f.any(s.Left, s.Right)
		case *Utility:
			if s.Domain != nil {
				f.fixed("a set", s.Domain.Set)
			}
			f.fixed("an index", s.Who)
			f.any(s.Value)
		case *Welfare:
			lets = append(slices.Clip(lets), &Definition{Symbol: &Symbol{}, Value: s.Value})
		}
	}
	for _, let := range lets {
		f.definition(let, 0)
	}
	return f.place, f.what
}

// flow follows a parameter through the expressions that use it.
type flow struct {
	builtins    []Builtin
	definitions map[*Symbol]*Definition
	carries     map[carrier]bool
	place       Node
	what        string
}

// carrier is a name, with a bit for each of its arguments that carries the parameter.
type carrier struct {
	*Symbol
	arguments uint64
}

func (f *flow) any(exprs ...Expr) (carries bool) {
	for _, e := range exprs {
		carries = f.expr(e) || carries
	}
	return carries
}

func (f *flow) fixed(what string, exprs ...Expr) {
	for _, e := range exprs {
		if f.expr(e) && f.place == nil {
			f.place, f.what = e, what
		}
	}
}

func (f *flow) domain(binders []Binder, filter Expr) {
	f.fixed("a set", sets(binders)...)
	f.fixed("a condition", filter)
}

func (f *flow) definition(d *Definition, arguments uint64) bool {
	key := carrier{d.Symbol, arguments}
	if carries, known := f.carries[key]; known {
		return carries
	}
	f.carries[key] = false // for a family that uses itself
	for k, argument := range d.Arguments {
		f.carries[carrier{argument, 0}] = arguments&(1<<k) != 0
	}
	f.domain(d.Domain, nil)
	carries := f.expr(d.Value)
	for _, entry := range d.Entries {
		carries = f.definition(entry, 0) || carries
	}
	f.carries[key] = carries
	if carries && d.Recursive {
		f.expr(d.Value)
	}
	return carries
}

func (f *flow) expr(e Expr) bool {
	switch e := e.(type) {
	case *Name:
		if d := f.definitions[e.Symbol]; d != nil {
			return f.definition(d, 0)
		}
		return f.carries[carrier{e.Symbol, 0}]
	case *Index:
		f.fixed("an index", e.Indices...)
		return f.expr(e.Base)
	case *Call:
		return f.call(e)
	case *Reduction:
		f.domain(e.Binders, e.Filter)
		return f.expr(e.Body)
	case *If:
		f.fixed("a condition", e.Condition)
		return f.any(e.Then, e.Else)
	case *Braces:
		f.fixed("a set", e.Items...)
	case *Binary:
		if e.Op == ".." {
			f.fixed("a set", e.X, e.Y)
		} else if !slices.Contains([]string{"+", "-", "*", "/", "^"}, e.Op) {
			f.fixed("a condition", e.X, e.Y)
		}
	}
	return f.any(Parts(e)...)
}

func (f *flow) call(e *Call) bool {
	if d := f.definitions[e.Function.Symbol]; d != nil {
		var arguments uint64
		for k, argument := range e.Arguments {
			if f.expr(argument) {
				arguments |= 1 << k
			}
		}
		return f.definition(d, arguments)
	}
	b := f.builtins[slices.IndexFunc(f.builtins, func(b Builtin) bool { return b.Name == e.Function.Name })]
	switch {
	case b.Random && b.Result == TypeNetwork:
		f.fixed("a generated network", e.Arguments...)
	case b.Result == TypeData:
		f.fixed("what is read", Parts(e)...)
	case b.Steps:
		f.fixed("a whole number", e.Arguments...)
	}
	carries := false
	for k, argument := range e.Arguments {
		if b.Parameters[min(k, len(b.Parameters)-1)].Type == TypeLabel {
			f.fixed("an index", argument)
		} else {
			carries = f.expr(argument) || carries
		}
	}
	return carries && b.Result != TypeSet // weights change, and the arcs stay
}
