package gametext

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/base/text"
)

// binding says how tightly a piece of text holds together.
type binding int

const (
	sum binding = iota
	product
	power
	atom
)

type piece struct {
	text string
	binding
}

// within returns the piece for a place that needs at least some binding.
func (p piece) within(least binding) string {
	if p.binding < least {
		return "(" + p.text + ")"
	}
	return p.text
}

// term is a piece with its sign in a sum.
type term struct {
	negative bool
	text     string
}

// joined adds terms up, with a gap before each sign.
func joined(terms []term, gap string) string {
	if len(terms) == 0 {
		return "0"
	}
	var all strings.Builder
	for k, t := range terms {
		switch {
		case k > 0 && t.negative:
			all.WriteString(gap + "- ")
		case k > 0:
			all.WriteString(gap + "+ ")
		case t.negative:
			all.WriteString("-")
		}
		all.WriteString(t.text)
	}
	return all.String()
}

// formula spells one expression, and declares the parts that it repeats.
type formula struct {
	*script
	graph *autodiff.Graph
	input func(k int) piece
	// A let is declared with the domain, as in [i in P], and used with the index, as in [i].
	domain, index string

	uses   map[autodiff.Expr]int
	pieces map[autodiff.Expr]piece
}

// worthAName is the length from which a repeated part is easier to read by name.
const worthAName = 16

// spell returns the terms of an expression.
func (f formula) spell(e autodiff.Expr) []term {
	e = f.lower(e)
	f.uses, f.pieces = map[autodiff.Expr]int{}, map[autodiff.Expr]piece{}
	for _, part := range f.graph.Reachable(e) {
		op, x, y := f.graph.Node(part)
		for _, operand := range []autodiff.Expr{x, y}[:op.Arity()] {
			f.uses[operand]++
		}
	}
	if e == autodiff.Zero {
		return nil
	}
	return f.addends(nil, e, false)
}

// lower folds the constants, and leaves only operations that the language has.
func (f formula) lower(e autodiff.Expr) autodiff.Expr {
	g, lowered := f.graph, map[autodiff.Expr]autodiff.Expr{}
	for _, part := range g.Reachable(e) {
		op, x, y := g.Node(part)
		if op.Arity() == 0 {
			lowered[part] = f.leaf(part)
			continue
		}
		x, y = lowered[x], lowered[y]
		a, fixedX := g.Value(x)
		b, fixedY := g.Value(y)
		switch {
		case fixedX && (fixedY || op.Arity() == 1) && text.Finite(op.Value(a, b)):
			lowered[part] = g.Constant(op.Value(a, b))
		case op == autodiff.LogSumExp: // the compiler takes the logarithms again
			lowered[part] = g.Apply(autodiff.Log, g.Add(g.Apply(autodiff.Exp, x), g.Apply(autodiff.Exp, y)))
		case op == autodiff.Sech2:
			lowered[part] = g.Sub(autodiff.One, g.Apply(autodiff.Square, g.Apply(autodiff.Tanh, x)))
		default:
			lowered[part] = g.Apply(op, x, y)
		}
	}
	return lowered[e]
}

func (f formula) leaf(e autodiff.Expr) autodiff.Expr {
	switch op, _, _ := f.graph.Node(e); op {
	case autodiff.Pi:
		return f.graph.Constant(math.Pi)
	case autodiff.Rounded:
		nearest, _ := f.graph.Value(e)
		return f.graph.Constant(nearest)
	}
	return e
}

// addends appends the terms of e itself, whether or not it has a name.
func (f formula) addends(terms []term, e autodiff.Expr, negative bool) []term {
	switch op, x, y := f.graph.Node(e); op {
	case autodiff.Add, autodiff.Sub:
		return f.terms(f.terms(terms, x, negative), y, negative != (op == autodiff.Sub))
	case autodiff.Neg:
		return f.terms(terms, x, !negative)
	case autodiff.Constant:
		c, _ := f.graph.Value(e)
		return append(terms, term{negative != (c < 0), text.Exact(math.Abs(c))})
	}
	return append(terms, term{negative, f.piece(e).within(product)})
}

// terms is addends, but keeps a repeated sum whole.
func (f formula) terms(terms []term, e autodiff.Expr, negative bool) []term {
	if op, _, _ := f.graph.Node(e); f.uses[e] > 1 && (op == autodiff.Add || op == autodiff.Sub) && f.piece(e).binding == atom {
		return append(terms, term{negative, f.piece(e).text})
	}
	return f.addends(terms, e, negative)
}

func (f formula) piece(e autodiff.Expr) piece {
	p, known := f.pieces[e]
	if known {
		return p
	}
	p = f.operation(e)
	if op, _, _ := f.graph.Node(e); f.uses[e] > 1 && op.Arity() > 0 && len(p.text) >= worthAName {
		p = piece{f.declare("let", "", f.domain, p.text) + f.index, atom}
	}
	f.pieces[e] = p
	return p
}

func (f formula) operation(e autodiff.Expr) piece {
	if k, isInput := f.graph.Input(e); isInput {
		return f.input(k)
	}
	switch op, x, y := f.graph.Node(e); op {
	case autodiff.Constant:
		c, _ := f.graph.Value(e)
		return number(c)
	case autodiff.Add, autodiff.Sub, autodiff.Neg:
		return piece{joined(f.addends(nil, e, false), " "), sum}
	case autodiff.Mul:
		return piece{f.piece(x).within(product) + " * " + f.piece(y).within(product), product}
	case autodiff.Div:
		return piece{f.piece(x).within(product) + " / " + f.piece(y).within(power), product}
	case autodiff.Pow:
		return piece{f.piece(x).within(atom) + "^" + f.piece(y).within(atom), power}
	case autodiff.Square:
		return piece{f.piece(x).within(atom) + "^2", power}
	default:
		if !slices.Contains(autodiff.Functions(), op) {
			f.fail(errors.New("the language has no word for its " + op.String()))
		}
		arguments := f.piece(x).text
		if op.Arity() == 2 {
			arguments += ", " + f.piece(y).text
		}
		return piece{f.call(op.String(), arguments), atom}
	}
}

// number spells a constant so that it reads back as the same float.
func number(c float64) piece {
	if c < 0 {
		return piece{text.Exact(c), sum}
	}
	return piece{text.Exact(c), atom}
}
