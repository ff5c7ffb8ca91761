package interp_test

import (
	"cmp"
	"math"
	"slices"
)

// jet is a number with its derivatives by two actions, and by both.
type jet struct{ value, first, second, both float64 }

func (x jet) plus(y jet) jet {
	return jet{x.value + y.value, x.first + y.first, x.second + y.second, x.both + y.both}
}

func (x jet) times(y jet) jet {
	return jet{
		x.value * y.value, x.first*y.value + x.value*y.first, x.second*y.value + x.value*y.second,
		x.both*y.value + x.first*y.second + x.second*y.first + x.value*y.both,
	}
}

func (x jet) scale(c float64) jet { return x.times(jet{value: c}) }

func (x jet) over(y jet) jet {
	quotient := x.times(y.power(jet{value: -1}))
	quotient.value = x.value / y.value
	return quotient
}

// through applies a function, given its value and two derivatives at x.
func (x jet) through(value, slope, bend float64) jet {
	if math.IsNaN(value - value) {
		panic(undefined("not finite"))
	}
	if x == (jet{value: x.value}) {
		return jet{value: value}
	}
	return jet{value, slope * x.first, slope * x.second, slope*x.both + bend*x.first*x.second}
}

func (x jet) power(y jet) jet {
	if y != (jet{value: y.value}) {
		return x.apply("log").times(y).apply("exp")
	}
	p := y.value
	derivative := func(factor, order float64) float64 {
		if factor == 0 {
			return 0
		}
		return factor * math.Pow(x.value, p-order)
	}
	return x.through(derivative(1, 0), derivative(p, 1), derivative(p*(p-1), 2))
}

func (x jet) apply(function string) jet {
	v := x.value
	switch function {
	case "exp":
		return x.through(math.Exp(v), math.Exp(v), math.Exp(v))
	case "log":
		return x.through(math.Log(v), 1/v, -1/(v*v))
	case "sqrt":
		return x.power(jet{value: 0.5})
	case "sin":
		return x.through(math.Sin(v), math.Cos(v), -math.Sin(v))
	case "cos":
		return x.through(math.Cos(v), -math.Sin(v), -math.Cos(v))
	case "tanh":
		t := math.Tanh(v)
		return x.through(t, 1-t*t, -2*t*(1-t*t))
	case "abs":
		return x.scale(math.Copysign(1, v))
	}
	panic("the naive evaluator lacks " + function)
}

func reduceJets(function string, terms []jet) (result jet) {
	byValue := func(x, y jet) int { return cmp.Compare(x.value, y.value) }
	switch {
	case function == "sum":
		for _, term := range terms {
			result = result.plus(term)
		}
		return result
	case function == "prod":
		result.value = 1
		for _, term := range terms {
			result = result.times(term)
		}
		return result
	case len(terms) == 0:
		panic(undefined("no terms"))
	case function == "mean":
		return reduceJets("sum", terms).over(jet{value: float64(len(terms))})
	case function == "min":
		return slices.MinFunc(terms, byValue)
	}
	return slices.MaxFunc(terms, byValue)
}
