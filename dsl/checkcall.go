package dsl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

func (e *entity) isFunction() bool {
	return e.arguments != nil || e.builtin != nil && (e.builtin.Parameters != nil || e.builtin.Reduces)
}

// usage shows how a function is called.
func (e *entity) usage() string {
	var names []string
	for _, a := range e.arguments {
		names = append(names, a.name)
	}
	if b := e.builtin; b != nil {
		if b.Parameters == nil {
			return b.Name + "(a[j] for j in P)"
		}
		for _, p := range b.Parameters {
			names = append(names, p.Name)
		}
		if b.Variadic {
			names = append(names, "…")
		}
	}
	return e.symbol.Name + "(" + strings.Join(names, ", ") + ")"
}

func (c *checker) call(call *Call) value {
	switch e := c.resolve(call.Function); {
	case e == nil:
	case !e.isFunction():
		c.notCallable(call.Function, e, call.Arguments)
	case e.builtin != nil:
		return c.builtinCall(call, e)
	case call.Options != nil:
		c.report(problem(call.Options[0], "%s takes no named arguments", e.symbol.Name).withHint("write %s", e.usage()))
	case c.hasArity(call, e, len(e.arguments), len(e.arguments)):
		return c.functionCall(call, e)
	}
	return value{}
}

func (c *checker) notCallable(name *Name, e *entity, arguments []Expr) {
	d := problem(name, "%s is %s, not a function", name.Name, kindNouns[e.symbol.Kind])
	switch {
	case e.hidden != nil && e.hidden.builtin != nil && e.hidden.isFunction():
		d = d.withHint("the declaration on line %d hides the built-in %s; rename it", c.line(e.symbol), name.Name)
	case e.indices > 0 && e.indices == len(arguments):
		span := Span{arguments[0].Where().Start, arguments[len(arguments)-1].Where().End}
		d = d.withHint("write indices in square brackets: %s[%s]", name.Name, c.excerpt(span))
	case e.indices > 0:
		d = d.withHint("write indices in square brackets: %s", indexed(name.Name, e.indices))
	case e.typ.fits(TypeNumber):
		d = d.withHint("to multiply, write %s * (…)", name.Name)
	}
	c.report(d)
}

// hasArity reports a call with fewer than least or more than most arguments. A negative most is no limit.
func (c *checker) hasArity(call *Call, e *entity, least, most int) bool {
	n := len(call.Arguments)
	if n >= least && (n <= most || most < 0) {
		return true
	}
	wanted := text.Count(least, "argument")
	if most < 0 {
		wanted = "at least " + wanted
	} else if most > least {
		wanted = fmt.Sprintf("%d to %d arguments", least, most)
	}
	d := problem(call, "%s takes %s, not %d", e.symbol.Name, wanted, n).withHint("write %s", e.usage())
	if e.builtin != nil && e.builtin.Reduces {
		d.Hint += ", or " + e.symbol.Name + "(a[j] for j in P)"
	}
	c.report(d)
	return false
}

func (c *checker) functionCall(call *Call, e *entity) value {
	result := e.use(call.Function)
	flows := result.arguments
	result.arguments = 0
	for i, expr := range call.Arguments {
		formal := e.arguments[i]
		v := c.expr(expr)
		if formal.numeric {
			v = c.asNumber(v)
		}
		switch {
		case !v.typ.fits(TypeLabel):
			c.report(problem(expr, "an argument of %s must be a number or a label, but %s is %s",
				e.symbol.Name, c.excerpt(expr), typeNouns[v.typ]))
		case formal.fixedAs != "" && v.action != nil:
			c.report(problem(v.through, "the argument %s of %s cannot depend on the action %s", formal.name, e.symbol.Name, v.action.Name).
				withHint("%s uses it in %s, on line %d", e.symbol.Name, formal.fixedAs, c.line(e.symbol)))
		case formal.fixedAs != "":
			c.fix(v, formal.fixedAs)
		case flows&(1<<i) != 0:
			result.dependence = result.join(v.dependence)
		}
	}
	return result
}

func (c *checker) builtinCall(call *Call, e *entity) value {
	b := e.builtin
	if b.Parameters == nil {
		c.report(problem(call, "%s needs an index to run over", b.Name).withHint("write %s", e.usage()))
		return value{}
	}
	if b.Random && !c.mayDraw() {
		c.report(problem(call, "%s can be used only in a param or network statement", b.Name).
			withHint("give it a statement of its own, and use that name here"))
	}
	most := len(b.Parameters)
	if b.Variadic {
		most = -1
	}
	if !c.options(call, e) || !c.hasArity(call, e, len(b.Parameters)-b.Optional, most) {
		return value{}
	}
	result := value{typ: b.Result}
	for i, expr := range call.Arguments {
		v := c.builtinArgument(expr, b, b.Parameters[min(i, len(b.Parameters)-1)].Type, "an argument of "+b.Name)
		result.dependence = result.join(v.dependence)
	}
	result.tables = nil // size(neighbors(G, firm[e])) is no entry of firm
	return result
}

func (c *checker) mayDraw() bool {
	d, ok := c.statement.(*Definition)
	return ok && (d.Symbol.Kind == KindParam || d.Symbol.Kind == KindNetwork)
}

func (c *checker) builtinArgument(expr Expr, b *Builtin, want Type, role string) value {
	switch want {
	case TypeLabel:
		c.inLabel = expr
	case TypeText:
		c.inText = expr
	}
	v := c.expr(expr)
	// A generator may take a list for a number, as in block_model([10, 20], 0.5, 0.1).
	if v.typ != typeList || want != TypeNumber || b.Result != TypeNetwork {
		v = c.demand(expr, v, want, role)
	}
	if b.Smooth {
		return v
	}
	return c.fix(v, role)
}

// options checks the named arguments of a call, and reports whether the built-in has them all.
func (c *checker) options(call *Call, e *entity) bool {
	b := e.builtin
	var names, given []string
	for _, option := range b.Options {
		names = append(names, option.Name)
	}
	for _, option := range call.Options {
		i := slices.Index(names, option.Name)
		switch {
		case names == nil:
			c.report(problem(option, "%s takes no named arguments", b.Name).withHint("write %s", e.usage()))
			return false
		case i < 0:
			d := problem(option, "%s has no option %s", b.Name, option.Name).withHint("its options are %s", text.List(names))
			if nearest, ok := text.Nearest(option.Name, names); ok {
				d.Hint = "did you mean " + nearest + "?"
			}
			c.report(d)
			return false
		case slices.Contains(given, option.Name):
			c.report(problem(option, "the option %s is given twice", option.Name))
			return false
		}
		given = append(given, option.Name)
		c.option(option, b, b.Options[i].Type)
	}
	return true
}

func (c *checker) option(option Option, b *Builtin, want Type) {
	role := "the option " + option.Name
	switch want {
	case TypeRecord:
		c.record(option.Value, b, role)
	case TypeTexts:
		items := []Expr{option.Value}
		if list, isList := option.Value.(*List); isList && len(list.Items) > 0 {
			items = list.Items
		}
		for _, item := range items {
			c.builtinArgument(item, b, TypeText, role)
		}
	default:
		c.builtinArgument(option.Value, b, want, role)
	}
}

func (c *checker) record(e Expr, b *Builtin, role string) {
	record, isRecord := e.(*Record)
	if !isRecord {
		c.report(problem(e, "%s pairs columns with values", role).withHint(`write {village: v, "survey year": 2020}`))
		return
	}
	given := map[string]bool{}
	for _, field := range record.Fields {
		if given[field.Name] {
			c.report(problem(field, "the key %s is given twice", field.Name))
		}
		given[field.Name] = true
		c.builtinArgument(field.Value, b, TypeLabel, "a value in "+role)
	}
}

func (c *checker) reduction(r *Reduction) value {
	e := c.resolve(r.Function)
	switch {
	case e == nil:
	case !e.isFunction():
		c.notCallable(r.Function, e, nil)
	case e.builtin == nil || !e.builtin.Reduces:
		c.report(problem(r.Function, "%s cannot run over a set", r.Function.Name).
			withHint("put it inside a sum, as in sum(%s for j in P)", e.usage()))
	}
	mark := len(c.locals)
	c.bindAll(r.Binders)
	c.filter(r.Filter)
	body := c.expect(r.Body, TypeNumber, "a number")
	for _, index := range c.locals[mark:] {
		if !index.used && body.action != nil {
			c.warn(problem(index.symbol, "the terms of this %s do not use %s", r.Function.Name, index.symbol.Name).
				withHint("they are all alike; is an index mistaken?"))
		}
	}
	c.closeScope(mark)
	return value{TypeNumber, body.dependence}
}
