package claims

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

type op int

const (
	opNumber      op = iota // a constant that the engine must take as it is
	opCoefficient           // a constant that the engine may multiply by another, and round
	opAction
	opSum
	opProduct
	opQuotient
	opPower // to a constant exponent
	opExp
	opLog
	opSin
	opCos
	opSigmoid
	opSoftplus
	opRamp
	opStep // the slope of opRamp, which is undefined at 0
)

// expr is a node of an expression. It never changes, so expressions may share it.
type expr struct {
	op     op
	args   []*expr
	value  float64 // a constant, or an exponent
	action int
	// format and shown give the text, as for fmt.Sprintf. It need not mirror args: one "sum(…)" shows many terms.
	format string
	shown  []*expr
}

var zero, one = number(0), number(1)

func literal(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

func number(x float64) *expr      { return &expr{op: opNumber, value: x} }
func coefficient(x float64) *expr { return &expr{op: opCoefficient, value: x} }

func variable(action int, name string) *expr {
	return &expr{op: opAction, action: action, format: name}
}

func node(op op, format string, args ...*expr) *expr {
	return &expr{op: op, args: args, format: format, shown: args}
}

// spelt returns an expression that means e and is written otherwise.
func spelt(e *expr, format string, shown ...*expr) *expr {
	return &expr{op: opSum, args: []*expr{e}, format: format, shown: shown}
}

func sum(terms ...*expr) *expr { return node(opSum, "", terms...) }
func neg(x *expr) *expr        { return spelt(mul(number(-1), x), "(-%s)", x) }
func sub(x, y *expr) *expr     { return spelt(sum(x, neg(y)), "(%s - %s)", x, y) }
func mul(x, y *expr) *expr     { return node(opProduct, "(%s * %s)", x, y) }
func div(x, y *expr) *expr     { return node(opQuotient, "(%s / %s)", x, y) }
func exp(x *expr) *expr        { return node(opExp, "exp(%s)", x) }
func log(x *expr) *expr        { return node(opLog, "log(%s)", x) }
func sin(x *expr) *expr        { return node(opSin, "sin(%s)", x) }
func cos(x *expr) *expr        { return node(opCos, "cos(%s)", x) }
func sigmoid(x *expr) *expr    { return node(opSigmoid, "sigmoid(%s)", x) }
func softplus(x *expr) *expr   { return node(opSoftplus, "softplus(%s)", x) }
func abs(x *expr) *expr        { return spelt(sum(ramp(x), ramp(neg(x))), "abs(%s)", x) }
func sqrt(x *expr) *expr       { return spelt(pow(x, 0.5), "sqrt(%s)", x) }
func log1p(x *expr) *expr      { return spelt(log(sum(one, x)), "log1p(%s)", x) }

func times(c float64, x *expr) *expr { return mul(coefficient(c), x) }

func pow(x *expr, exponent float64) *expr {
	return &expr{op: opPower, args: []*expr{x}, value: exponent, format: "(%s^%s)", shown: []*expr{x, number(exponent)}}
}

func tanh(x *expr) *expr {
	return spelt(sub(mul(number(2), sigmoid(mul(number(2), x))), one), "tanh(%s)", x)
}

// ramp is max(0, x).
func ramp(x *expr) *expr { return node(opRamp, "max(0, %s)", x) }

func least(x, y *expr) *expr { return spelt(sub(x, ramp(sub(x, y))), "min(%s, %s)", x, y) }

// text writes e as in a .game file, with every action less the shift.
func (e *expr) text(shift float64) string {
	switch {
	case e.op == opAction && shift != 0:
		return fmt.Sprintf("(%s - %s)", e.format, literal(shift))
	case e.op == opAction:
		return e.format
	case e.constant() && e.value < 0:
		return "(" + literal(e.value) + ")"
	case e.constant():
		return literal(e.value)
	}
	format := e.format
	if format == "" {
		format = "(" + strings.Join(slices.Repeat([]string{"%s"}, len(e.shown)), " + ") + ")"
	}
	parts := make([]any, len(e.shown))
	for k, part := range e.shown {
		parts[k] = part.text(shift)
	}
	return fmt.Sprintf(format, parts...)
}

func (e *expr) constant() bool { return e.op == opNumber || e.op == opCoefficient }

// uses reports whether e holds any of the actions.
func (e *expr) uses(actions []int) bool {
	if e.op == opAction {
		return slices.Contains(actions, e.action)
	}
	return slices.ContainsFunc(e.args, func(arg *expr) bool { return arg.uses(actions) })
}

// part returns e without the terms that hold none of the actions, and so cancel in their owner's gains.
func (e *expr) part(actions []int) *expr {
	switch {
	case !e.uses(actions):
		return zero
	case e.op == opSum:
		terms := make([]*expr, len(e.args))
		for k, term := range e.args {
			terms[k] = term.part(actions)
		}
		return total(terms)
	case e.op == opProduct && !e.args[0].uses(actions):
		return mul(e.args[0], e.args[1].part(actions))
	}
	return e
}
