package dsl

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// builder turns the matched rules of one statement into the tree.
type builder struct {
	*reporter
	tokens []token
}

var definitionKinds = map[string]Kind{
	"param": KindParam, "set": KindSet, "network": KindNetwork, "players": KindPlayers, "let": KindLet,
}

func (b builder) statement(rule *statementRule) Statement {
	span := Span{b.tokens[0].Start, b.tokens[len(b.tokens)-1].End}
	switch {
	case rule.Definition != nil:
		return b.definition(span, rule.Definition)
	case rule.Player != nil:
		return b.player(span, rule.Player)
	case rule.Action != nil:
		r := rule.Action
		a := &Action{Span: span, Symbol: b.symbol(r.Name, KindAction)}
		a.Domain, a.Filter = b.domain(a.Symbol, r.Domain)
		a.Lower, a.Upper = b.expression(r.Interval.Lower), b.expression(r.Interval.Upper)
		return a
	case rule.Constraint != nil:
		return b.constraint(span, rule.Constraint)
	case rule.Utility != nil:
		who := b.binder(rule.Utility.Who.Index, rule.Utility.Who.Set)
		u := &Utility{Span: span, Cost: b.tokens[0].is("cost"), Value: b.expression(rule.Utility.Value)}
		if who.Index == nil {
			u.Who = who.Set // Check tells utility[P] from utility[alice]
		} else {
			u.Domain = &who
		}
		return u
	}
	if b.tokens[0].is("potential") {
		return &Potential{Span: span, Value: b.expression(rule.Measure)}
	}
	return &Welfare{Span: span, Value: b.expression(rule.Measure)}
}

func (b builder) player(span Span, rule *playerRule) *Player {
	p := &Player{Span: span, Symbol: b.symbol(rule.Name, KindPlayer)}
	for _, r := range rule.Actions {
		p.Actions = append(p.Actions, Choice{
			Span: b.span(r.Pos, r.EndPos), Symbol: b.symbol(r.Name, KindAction),
			Lower: b.expression(r.Interval.Lower), Upper: b.expression(r.Interval.Upper),
		})
	}
	return p
}

func (b builder) domain(name *Symbol, rule *domainRule) (binders []Binder, filter Expr) {
	for _, binder := range rule.Binders {
		binders = append(binders, b.binder(binder.Index, binder.Set))
	}
	b.limitLocals(name, len(binders))
	if rule.Filter != nil {
		filter = b.expression(rule.Filter)
	}
	return binders, filter
}

func (b builder) definition(span Span, rule *definitionRule) *Definition {
	d := &Definition{Span: span, Symbol: b.symbol(rule.Name, definitionKinds[rule.Keyword])}
	for _, binder := range rule.Domain {
		d.Domain = append(d.Domain, b.binder(binder.Index, binder.Set))
	}
	for _, argument := range rule.Arguments {
		d.Arguments = append(d.Arguments, b.symbol(argument.Name, KindArgument))
	}
	b.limitLocals(d.Symbol, len(d.Domain)+len(d.Arguments))
	d.Value = b.expression(rule.Value)
	return d
}

func (b builder) limitLocals(at Node, count int) {
	if count > maxLocals {
		b.report(problem(at, "%s has too many indices or arguments: the limit is %d", b.excerpt(at), maxLocals))
	}
}

func (b builder) symbol(name lexer.Token, kind Kind) *Symbol {
	return &Symbol{Span: b.tokens[name.Pos.Offset].Span, Name: name.Value, Kind: kind}
}

func (b builder) span(start, end lexer.Position) Span {
	return Span{b.tokens[start.Offset].Start, b.tokens[end.Offset-1].End}
}

func (b builder) binder(index *nameRule, set *expressionRule) Binder {
	binder := Binder{Span: b.span(set.Pos, set.EndPos), Set: b.expression(set)}
	if index != nil {
		binder.Index = b.symbol(index.Name, KindIndex)
		binder.Start = binder.Index.Start
	}
	return binder
}

func (b builder) expressions(rules []*expressionRule) []Expr {
	exprs := make([]Expr, len(rules))
	for i, rule := range rules {
		exprs[i] = b.expression(rule)
	}
	return exprs
}

func (b builder) expression(rule *expressionRule) Expr {
	if r := rule.If; r != nil {
		return &If{b.span(rule.Pos, rule.EndPos), b.expression(r.Condition), b.expression(r.Then), b.expression(r.Else)}
	}
	c := chain{builder: b, operand: rule.First, links: rule.Links, next: rule.Pos.Offset}
	return c.climb(precedenceOr)
}

// primary builds the operand whose first token after the prefixes has the index first.
func (b builder) primary(rule *operandRule, first int) Expr {
	t := b.tokens[first]
	span := Span{t.Start, b.tokens[rule.EndPos.Offset-1].End}
	switch {
	case t.kind == tokenNumber:
		return b.number(t)
	case t.kind == tokenText:
		return &Text{span, unquote(t.value)}
	case t.kind == tokenRow:
		return b.row(t)
	case t.is("("):
		return b.expression(rule.Group)
	case t.is("["):
		return &List{span, b.expressions(rule.List)}
	case t.is("{"):
		return b.braces(span, rule.Braces)
	}
	name := &Name{Span: t.Span, Name: t.value}
	switch {
	case span == t.Span:
		return name
	case rule.Indices != nil:
		return &Index{span, name, b.expressions(rule.Indices)}
	case len(rule.Arguments) == 1 && rule.Arguments[0].Binders != nil && rule.Arguments[0].Option == nil:
		return b.reduction(span, name, rule.Arguments[0])
	}
	return b.call(span, name, rule.Arguments)
}

// braces builds a record if the first member has a key, and otherwise a set.
func (b builder) braces(span Span, members []*memberRule) Expr {
	set, record := &Braces{Span: span}, &Record{Span: span}
	for _, member := range members {
		value := b.expression(member.Value)
		switch {
		case (member.Key == nil) != (members[0].Key == nil):
			b.report(problem(value, "either every item in braces has a key, or none has").
				withHint(`write a set as {north, south}, and a record as {village: v, "survey year": 2020}`))
		case member.Key == nil:
			set.Items = append(set.Items, value)
		default:
			key := b.tokens[member.Key.Key.Pos.Offset]
			field := Option{Span{key.Start, b.span(member.Value.Pos, member.Value.EndPos).End}, key.value, value}
			if key.kind == tokenText {
				field.Name = unquote(key.value)
			}
			record.Fields = append(record.Fields, field)
		}
	}
	if record.Fields != nil {
		return record
	}
	return set
}

func (b builder) call(span Span, function *Name, arguments []*argumentRule) *Call {
	call := &Call{Span: span, Function: function}
	for _, argument := range arguments {
		value := b.expression(argument.Value)
		switch {
		case argument.Binders != nil:
			b.report(problem(b.tokens[argument.Value.EndPos.Offset], "an expression with for must be the only argument").
				withHint("give it a call of its own, as in max(0, max(a[j] for j in P))"))
		case argument.Option != nil:
			name := argument.Option.Name
			call.Options = append(call.Options, Option{b.span(name.Pos, argument.Value.EndPos), name.Value, value})
		case call.Options != nil:
			b.report(problem(value, "an argument without a name cannot follow a named one").
				withHint("move it before %s", b.excerpt(call.Options[0])))
		default:
			call.Arguments = append(call.Arguments, value)
		}
	}
	return call
}

func (b builder) reduction(span Span, function *Name, rule *argumentRule) *Reduction {
	r := &Reduction{Span: span, Function: function, Body: b.expression(rule.Value)}
	for _, loop := range rule.Binders {
		r.Binders = append(r.Binders, b.binder(loop.Index, loop.Set))
	}
	b.limitLocals(function, len(r.Binders))
	if rule.Filter != nil {
		r.Filter = b.expression(rule.Filter)
	}
	return r
}

func (b builder) row(row token) *List {
	list := &List{Span: row.Span, Items: make([]Expr, 0, strings.Count(row.value, ",")+1)}
	var previous token
	var cell Expr
	for t := range scanRow(b.source.Text, row) {
		switch {
		case t.is(",", "]"):
			list.Items = append(list.Items, cell)
		case t.kind != tokenNumber:
		case previous.is("-"):
			cell = &Unary{Span{previous.Start, t.End}, "-", b.number(t)}
		case previous.is("/"):
			cell = &Binary{Span{cell.Where().Start, t.End}, "/", cell, b.number(t)}
		default:
			cell = b.number(t)
		}
		previous = t
	}
	return list
}

func (b builder) number(t token) *Number {
	value, err := strconv.ParseFloat(strings.Replace(t.value, "−", "-", 1), 64)
	if err != nil {
		b.report(problem(t, "the number %s is too large", b.excerpt(t)).withHint("the largest is about 1.8e308"))
	}
	return &Number{t.Span, value}
}

// unquote drops the quotation marks. There are no escapes, so a Windows path means what it says.
func unquote(text string) string {
	_, opening := utf8.DecodeRuneInString(text)
	_, closing := utf8.DecodeLastRuneInString(text)
	return text[opening : len(text)-closing]
}
