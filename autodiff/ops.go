package autodiff

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// Op is an operation. Encoded tapes hold these numbers, so to renumber them takes a new version of the model.
type Op uint8

// The operations.
const (
	Constant  Op = iota
	Rounded      // a constant known only to lie next to a float
	Pi           // the true π, which no float is
	Variable     // an input that derivatives are taken by
	Parameter    // an input that is held fixed
	Add
	Sub
	Mul
	Div
	Pow // its exponent holds no Variable
	Min
	Max
	LogSumExp // log(eˣ + eʸ)

	Neg
	Square
	Step    // the slope of max(x, 0)
	Impulse // the slope of Step
	Sech2   // the slope of tanh
	Sqrt
	Exp
	Log
	Log1p
	Sin
	Cos
	Tan
	Atan
	Sinh
	Cosh
	Tanh
	Erf
	Sigmoid
	Softplus
	Abs
	NormCDF
	opCount
)

// Parity says whether f(-x) is -f(x), f(x) or neither.
type Parity int

// The parities.
const (
	Neither Parity = iota
	Odd
	Even
)

// rule is all that is known of one operation. One of one operand has value, enclose and slope;
// one of two has value2, enclose2 and tangent; a leaf has none.
type rule struct {
	name     string
	function bool // users call it by name
	parity   Parity
	edge     Edge
	side     func(g *Graph, x, y Expr) Expr // whose zero the edge is at, if that is not x

	value   func(x float64) float64
	enclose func(x interval.Interval) interval.Interval
	slope   func(g *Graph, self, x Expr) Expr

	value2   func(x, y float64) float64
	enclose2 func(x, y interval.Interval) interval.Interval
	tangent  func(g *Graph, self, x, y, dx, dy Expr) Expr
}

var rules [opCount]rule

// The table is filled here because its derivative rules build expressions, which reads the table.
func init() {
	type span = interval.Interval
	rules = [opCount]rule{
		Constant:  {name: "constant"},
		Rounded:   {name: "rounded"},
		Pi:        {name: "pi"},
		Variable:  {name: "variable"},
		Parameter: {name: "parameter"},

		Add: {name: "add", value2: func(x, y float64) float64 { return x + y }, enclose2: span.Add,
			tangent: func(g *Graph, _, _, _, dx, dy Expr) Expr { return g.Add(dx, dy) }},
		Sub: {name: "sub", value2: func(x, y float64) float64 { return x - y }, enclose2: span.Sub,
			tangent: func(g *Graph, _, _, _, dx, dy Expr) Expr { return g.Sub(dx, dy) }},
		Mul: {name: "mul", value2: func(x, y float64) float64 { return x * y }, enclose2: span.Mul,
			tangent: func(g *Graph, _, x, y, dx, dy Expr) Expr { return g.Add(g.Mul(dx, y), g.Mul(x, dy)) }},
		Div: {name: "div", value2: func(x, y float64) float64 { return x / y }, enclose2: span.Div,
			edge: Pole, side: func(_ *Graph, _, y Expr) Expr { return y },
			tangent: func(g *Graph, self, _, y, dx, dy Expr) Expr { return g.Div(g.Sub(dx, g.Mul(self, dy)), y) }},
		Pow: {name: "pow", value2: power, enclose2: span.Pow,
			tangent: func(g *Graph, _, x, p, dx, _ Expr) Expr { return g.Mul(g.Mul(p, g.Pow(x, g.Sub(p, One))), dx) }},
		Min: {name: "min", function: true, value2: math.Min, enclose2: span.Min,
			edge: Corner, side: func(g *Graph, x, y Expr) Expr { return g.Sub(y, x) },
			tangent: func(g *Graph, _, x, y, dx, dy Expr) Expr { return g.blend(g.Sub(y, x), dx, dy) }},
		Max: {name: "max", function: true, value2: math.Max, enclose2: span.Max,
			edge: Corner, side: func(g *Graph, x, y Expr) Expr { return g.Sub(x, y) },
			tangent: func(g *Graph, _, x, y, dx, dy Expr) Expr { return g.blend(g.Sub(x, y), dx, dy) }},

		LogSumExp: {name: "logsumexp", value2: logSumExp, enclose2: span.LogSumExp,
			tangent: func(g *Graph, _, x, y, dx, dy Expr) Expr {
				return g.Add(g.Mul(g.Apply(Sigmoid, g.Sub(x, y)), dx), g.Mul(g.Apply(Sigmoid, g.Sub(y, x)), dy))
			}},

		Neg: {name: "neg", parity: Odd, value: func(x float64) float64 { return -x }, enclose: span.Neg,
			slope: func(g *Graph, _, _ Expr) Expr { return g.Constant(-1) }},
		Square: {name: "square", parity: Even, value: func(x float64) float64 { return x * x }, enclose: span.Square,
			slope: func(g *Graph, _, x Expr) Expr { return g.Scale(2, x) }},
		Step: {name: "step", value: step, enclose: span.Step,
			slope: func(g *Graph, _, x Expr) Expr { return g.Apply(Impulse, x) }},
		Impulse: {name: "impulse", parity: Even, value: func(float64) float64 { return 0 }, enclose: span.Impulse,
			slope: func(g *Graph, self, x Expr) Expr { return g.Mul(self, g.blend(x, One, g.Constant(-1))) }}, // unbounded both ways at 0
		Sech2: {name: "sech2", parity: Even, value: sech2, enclose: span.Sech2,
			slope: func(g *Graph, self, x Expr) Expr { return g.Scale(-2, g.Mul(self, g.Apply(Tanh, x))) }},

		Sqrt: {name: "sqrt", function: true, value: math.Sqrt, enclose: span.Sqrt, edge: Root,
			slope: func(g *Graph, _, x Expr) Expr { return g.Scale(0.5, g.Pow(x, g.Constant(-0.5))) }},
		Exp: {name: "exp", function: true, value: exp, enclose: span.Exp,
			slope: func(_ *Graph, self, _ Expr) Expr { return self }},
		Log: {name: "log", function: true, value: log, enclose: span.Log, edge: Logarithm,
			slope: func(g *Graph, _, x Expr) Expr { return g.Div(One, x) }},
		Log1p: {name: "log1p", function: true, value: math.Log1p, enclose: span.Log1p,
			edge: Logarithm, side: func(g *Graph, x, _ Expr) Expr { return g.Add(One, x) },
			slope: func(g *Graph, _, x Expr) Expr { return g.Div(One, g.Add(One, x)) }},
		Sin: {name: "sin", function: true, parity: Odd, value: math.Sin, enclose: span.Sin,
			slope: func(g *Graph, _, x Expr) Expr { return g.Apply(Cos, x) }},
		Cos: {name: "cos", function: true, parity: Even, value: math.Cos, enclose: span.Cos,
			slope: func(g *Graph, _, x Expr) Expr { return g.Neg(g.Apply(Sin, x)) }},
		Tan: {name: "tan", function: true, parity: Odd, value: math.Tan, enclose: span.Tan,
			edge: Pole, side: func(g *Graph, x, _ Expr) Expr { return g.Apply(Cos, x) },
			slope: func(g *Graph, self, _ Expr) Expr { return g.Add(One, g.Mul(self, self)) }},
		Atan: {name: "atan", function: true, parity: Odd, value: math.Atan, enclose: span.Atan,
			slope: func(g *Graph, _, x Expr) Expr { return g.Div(One, g.Add(One, g.Mul(x, x))) }},
		Sinh: {name: "sinh", function: true, parity: Odd, value: sinh, enclose: span.Sinh,
			slope: func(g *Graph, _, x Expr) Expr { return g.Apply(Cosh, x) }},
		Cosh: {name: "cosh", function: true, parity: Even, value: cosh, enclose: span.Cosh,
			slope: func(g *Graph, _, x Expr) Expr { return g.Apply(Sinh, x) }},
		Tanh: {name: "tanh", function: true, parity: Odd, value: math.Tanh, enclose: span.Tanh,
			slope: func(g *Graph, _, x Expr) Expr { return g.Apply(Sech2, x) }},
		Erf: {name: "erf", function: true, parity: Odd, value: math.Erf, enclose: span.Erf,
			slope: func(g *Graph, _, x Expr) Expr {
				height := g.Div(g.Constant(2), g.Apply(Sqrt, g.intern(node{op: Pi})))
				return g.Mul(height, g.Apply(Exp, g.Neg(g.Mul(x, x))))
			}},
		Sigmoid: {name: "sigmoid", function: true, value: sigmoid, enclose: span.Sigmoid,
			slope: func(g *Graph, _, x Expr) Expr { return g.Scale(0.25, g.Apply(Sech2, g.Scale(0.5, x))) }},
		Softplus: {name: "softplus", function: true, value: softplus, enclose: span.Softplus,
			slope: func(g *Graph, _, x Expr) Expr { return g.Apply(Sigmoid, x) }},
		Abs: {name: "abs", function: true, parity: Even, value: math.Abs, enclose: span.Abs, edge: Corner,
			slope: func(g *Graph, _, x Expr) Expr { return g.blend(x, One, g.Constant(-1)) }},
		NormCDF: {name: "normcdf", function: true, value: func(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }, enclose: span.NormCDF,
			slope: func(g *Graph, _, x Expr) Expr {
				return g.Div(g.Apply(Exp, g.Scale(-0.5, g.Mul(x, x))), g.Apply(Sqrt, g.Scale(2, g.intern(node{op: Pi}))))
			}},
	}
}

// blend is above where side > 0 and below where side < 0.
func (g *Graph) blend(side, above, below Expr) Expr {
	return g.Add(below, g.Mul(g.Apply(Step, side), g.Sub(above, below)))
}

// Functions returns the operations that users call by name.
func Functions() []Op {
	var ops []Op
	for op := range opCount {
		if rules[op].function {
			ops = append(ops, op)
		}
	}
	return ops
}

func (op Op) String() string { return rules[op].name }

// Parity returns the symmetry of an operation of one operand.
func (op Op) Parity() Parity { return rules[op].parity }

// Arity returns the number of operands.
func (op Op) Arity() int {
	switch {
	case op < Add:
		return 0
	case op < Neg:
		return 2
	}
	return 1
}

// Value applies an operation that has operands to floats. With one operand, y is ignored.
func (op Op) Value(x, y float64) float64 {
	if op.Arity() == 2 {
		return rules[op].value2(x, y)
	}
	return rules[op].value(x)
}

// Enclose applies an operation that has operands to intervals. With one operand, y is ignored.
func (op Op) Enclose(x, y interval.Interval) interval.Interval {
	if op.Arity() == 2 {
		return rules[op].enclose2(x, y)
	}
	return rules[op].enclose(x)
}
