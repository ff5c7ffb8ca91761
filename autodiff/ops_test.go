package autodiff

import (
	"math"
	"testing"

	"github.com/alphagame/alphagame/autodiff/interval"
)

func TestEveryOperationHasItsRules(t *testing.T) {
	names := map[string]bool{"": true}
	for op := range opCount {
		r := rules[op]
		if names[r.name] {
			t.Errorf("operation %d is called %q", op, r.name)
		}
		names[r.name] = true
		for arity, present := range map[int][]bool{
			1: {r.value != nil, r.enclose != nil, r.slope != nil},
			2: {r.value2 != nil, r.enclose2 != nil, r.tangent != nil},
		} {
			for k, has := range present {
				if has != (arity == op.Arity()) {
					t.Errorf("%v has %d operands, and rule %d for %d is present: %v", op, op.Arity(), k, arity, has)
				}
			}
		}
	}
}

func TestValuesAgreeWithEnclosuresAndParities(t *testing.T) {
	for op := Add; op < opCount; op++ {
		for _, x := range []float64{0.3, 0.9, 2.5, 30, -0.7, -800, 800, 1e-310} {
			value, enclosure := op.Value(x, 3), op.Enclose(interval.Point(x), interval.Point(3))
			if math.IsNaN(value - value) {
				continue
			}
			if math.Abs(enclosure.Clamp(value)-value) > 1e-15*math.Abs(value) || enclosure.Width() > 1e-12*(1+math.Abs(value)) {
				t.Errorf("%v(%v) is %v, and its enclosure %v", op, x, value, enclosure)
			}
			if sign := map[Parity]float64{Odd: -1, Even: 1}[op.Parity()]; sign != 0 && op.Value(-x, 0) != sign*value {
				t.Errorf("%v lacks its parity at %v", op, x)
			}
		}
	}
}

func TestWholePowersAreExactAtZeroAndBelow(t *testing.T) {
	for _, test := range []struct {
		power, x float64
		want     [4]float64 // the value and three derivatives
	}{
		{0, 0, [4]float64{1}}, {0, -3, [4]float64{1}}, {1, 0, [4]float64{0, 1}}, {1, -3, [4]float64{-3, 1}},
		{2, 0, [4]float64{0, 0, 2}}, {2, -3, [4]float64{9, -6, 2}}, {3, 0, [4]float64{0, 0, 0, 6}},
		{5, -2, [4]float64{-32, 80, -160, 240}}, {-1, -2, [4]float64{-0.5, -0.25, -0.25, -0.375}},
	} {
		g := NewGraph()
		e := g.Pow(g.Variable(0), g.Constant(test.power))
		for order, want := range test.want {
			tape := g.Compile(e)
			floats, intervals := tape.Floats(), tape.Intervals()
			floats.Run([]float64{test.x})
			intervals.Run([]interval.Interval{interval.Point(test.x)})
			if floats.Output(0) != want || intervals.Output(0) != interval.Point(want) {
				t.Errorf("derivative %d of x^%v at %v is %v in %v, want %v", order, test.power, test.x, floats.Output(0), intervals.Output(0), want)
			}
			e = g.Derivative(e, 0)
		}
	}
}

func TestAKinkMakesTheSecondDerivativeUnbounded(t *testing.T) {
	for _, op := range []Op{Abs, Min, Max} {
		g := NewGraph()
		e := g.Derivative(g.Derivative(g.Apply(op, g.Variable(0), Zero), 0), 0)
		on := func(lo, hi float64) interval.Interval {
			return g.Enclose(e, func(int) interval.Interval { return interval.Interval{Lo: lo, Hi: hi} }, map[Expr]interval.Interval{})
		}
		if on(-1, 1).Finite() || on(0.1, 1) != interval.Point(0) {
			t.Errorf("%v bends by %v across its kink and by %v beside it", op, on(-1, 1), on(0.1, 1))
		}
	}
}

func TestConstantsFoldOnlyIfExact(t *testing.T) {
	g := NewGraph()
	if e := g.Add(g.Constant(0.5), g.Apply(Sqrt, g.Constant(4))); e != g.Constant(2.5) {
		t.Errorf("0.5 + sqrt(4) is\n%v", g.Compile(e))
	}
	for _, e := range []Expr{g.Add(g.Constant(0.1), g.Constant(0.2)), g.Div(One, g.Constant(3)), g.Apply(Exp, One), g.Div(Zero, Zero)} {
		if value, folded := g.Value(e); folded {
			t.Errorf("%v is taken for exact", value)
		}
	}
}

func TestATermCancelsInsideASum(t *testing.T) {
	g := NewGraph()
	own, others := g.Variable(0), g.Variable(1)
	total := g.Add(own, others)
	for got, want := range map[Expr]Expr{
		g.Sub(total, own):             others,
		g.Sub(g.Add(One, total), own): g.Add(One, others),
		g.Add(g.Sub(One, total), own): g.Sub(One, others),
	} {
		if got != want {
			t.Errorf("got\n%vwant\n%v", g.Compile(got), g.Compile(want))
		}
	}
}
