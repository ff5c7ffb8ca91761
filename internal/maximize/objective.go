// Package maximize encloses the maximum of a function over a box, by branch and bound on intervals.
package maximize

import (
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// Objective is a compiled function of Variables: one expression, or a weighted sum of absolute values.
// It serves one goroutine at a time.
type Objective struct {
	weights  []interval.Interval
	absolute bool
	partials []partial // the outputs of slopes that follow the terms
	repeated []bool    // by variable: whether it occurs more than once, so that intervals overstate

	values, slopes *autodiff.Intervals
	floats         *autodiff.Floats
	cost           int
}

type partial struct{ term, variable int }

// Of returns the objective e.
func Of(g *autodiff.Graph, e autodiff.Expr) *Objective {
	o := SumOfMagnitudes(g, []autodiff.Expr{e}, []interval.Interval{interval.Point(1)})
	o.absolute = false
	return o
}

// SumOfMagnitudes returns the objective Σ weights[k] |terms[k]|, for weights that are not negative.
func SumOfMagnitudes(g *autodiff.Graph, terms []autodiff.Expr, weights []interval.Interval) *Objective {
	o := &Objective{weights: weights, absolute: true}
	outputs := append([]autodiff.Expr(nil), terms...)
	for k, term := range terms {
		for _, p := range g.Gradient(term) {
			o.partials, outputs = append(o.partials, partial{k, p.Input}), append(outputs, p.Expr)
		}
	}
	values, slopes := g.Compile(terms...), g.Compile(outputs...)
	o.values, o.slopes, o.floats = values.Intervals(), slopes.Intervals(), slopes.Floats()
	o.cost = values.Len() + slopes.Len() + 2*len(outputs)
	o.repeated = repeatedInputs(g, terms)
	return o
}

func repeatedInputs(g *autodiff.Graph, terms []autodiff.Expr) (repeated []bool) {
	paths, parts := map[autodiff.Expr]int{}, g.Reachable(terms...)
	for _, term := range terms {
		paths[term]++
	}
	for k := len(parts) - 1; k >= 0; k-- {
		count := min(paths[parts[k]], 2)
		if input, found := g.Input(parts[k]); found {
			repeated = append(repeated, make([]bool, max(0, input+1-len(repeated)))...)
			repeated[input] = count > 1
		} else if op, x, y := g.Node(parts[k]); op.Arity() > 0 {
			paths[x] += count
			paths[y] += count
		}
	}
	return repeated
}

// Cost measures one evaluation, in instructions.
func (o *Objective) Cost() int { return o.cost }

// Float returns the value at x, and sets gradient. Where there is no value it returns -Inf.
func (o *Objective) Float(gradient, x []float64) float64 {
	o.floats.Run(x)
	clear(gradient)
	for k, p := range o.partials {
		weight := o.weights[p.term].Hi
		if o.absolute && o.floats.Output(p.term) < 0 {
			weight = -weight
		}
		gradient[p.variable] += weight * o.floats.Output(len(o.weights)+k)
	}
	sum := 0.0
	for k, weight := range o.weights {
		if value := o.floats.Output(k); o.absolute {
			sum += weight.Hi * math.Abs(value)
		} else {
			sum += value
		}
	}
	if math.IsNaN(sum) {
		return math.Inf(-1)
	}
	return sum
}

// Enclose encloses the objective on a box.
func (o *Objective) Enclose(box []interval.Interval) (sum interval.Interval) {
	o.values.Run(box)
	for k := range o.weights {
		sum = sum.Add(o.weigh(k, o.values.Output(k)))
	}
	return sum
}

// Term returns the weighted enclosure of one term from the last call of Enclose.
func (o *Objective) Term(k int) interval.Interval { return o.weigh(k, o.values.Output(k)) }

func (o *Objective) weigh(k int, term interval.Interval) interval.Interval {
	if !o.absolute {
		return term
	}
	return term.Abs().Mul(o.weights[k])
}

// Points returns the box that holds x alone.
func Points(x []float64) []interval.Interval {
	box := make([]interval.Interval, len(x))
	for k, value := range x {
		box[k] = interval.Point(value)
	}
	return box
}
