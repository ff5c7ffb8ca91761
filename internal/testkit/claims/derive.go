package claims

import "slices"

// derive returns the partial derivative of e in an action. It is undefined on a kink.
func (e *expr) derive(action int) *expr {
	switch {
	case e.op == opAction && e.action == action:
		return one
	case len(e.args) == 0:
		return zero
	}
	slopes := make([]*expr, len(e.args))
	for k, arg := range e.args {
		slopes[k] = arg.derive(action)
	}
	switch {
	case !slices.ContainsFunc(slopes, func(slope *expr) bool { return slope != zero }):
		return zero
	case e.op == opSum:
		return total(slopes)
	case e.op == opProduct:
		return total([]*expr{product(slopes[0], e.args[1]), product(e.args[0], slopes[1])})
	case e.op == opQuotient:
		return div(sub(slopes[0], product(e, slopes[1])), e.args[1])
	}
	return product(e.outerSlope(), slopes[0])
}

// outerSlope is the derivative of a function of one argument, in that argument.
func (e *expr) outerSlope() *expr {
	x := e.args[0]
	switch e.op {
	case opPower:
		if e.value == 1 {
			return one
		}
		if e.value-1+1 != e.value {
			return mul(number(e.value), div(e, x)) // the lower exponent is no float64
		}
		return mul(number(e.value), pow(x, e.value-1))
	case opExp:
		return e
	case opLog:
		return div(one, x)
	case opSin:
		return cos(x)
	case opCos:
		return neg(sin(x))
	case opSigmoid:
		return mul(e, sigmoid(neg(x)))
	case opSoftplus:
		return sigmoid(x)
	case opRamp:
		return node(opStep, "", x)
	}
	return mul(number(0), e) // a step is flat where it is defined
}

// total is sum without the terms that are known to vanish.
func total(terms []*expr) *expr {
	terms = slices.DeleteFunc(terms, func(term *expr) bool { return term == zero })
	switch len(terms) {
	case 0:
		return zero
	case 1:
		return terms[0]
	}
	return sum(terms...)
}

// product is mul without the factors that are known to be 0 or 1.
func product(x, y *expr) *expr {
	switch {
	case x == zero || y == zero:
		return zero
	case x == one:
		return y
	case y == one:
		return x
	}
	return mul(x, y)
}
