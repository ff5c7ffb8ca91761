// Package bnb encloses the maximum of a function over a box, by branch and bound on intervals.
//
// To audit a bound, read this file and frontier.go, then bounds.go for a [Search]. For a [Separable], read
// lagrangian.go, piece.go and branch.go, and for a market band.go and market.go too. The other files only choose where to work.
package bnb

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/affine"
)

// Objective is a compiled function of Variables: one expression, or a weighted sum of absolute values.
// It serves one goroutine at a time.
type Objective struct {
	graph    *autodiff.Graph
	terms    []autodiff.Expr
	weights  []interval.Interval
	absolute bool
	partials []partial       // the outputs of slopes that follow the terms
	edges    []autodiff.Edge // of the sides, which are the outputs after those
	uses     []use           // by input

	values, slopes *autodiff.Intervals
	floats         *autodiff.Floats
	cost           int
	affine         *affine.Machine
	dimensions     []int // of affine; nil until compileAffine has run
}

type partial struct{ term, variable int }

// use is how an input occurs.
type use uint8

const (
	unused use = iota
	held       // as a Parameter
	once       // so intervals do not overstate on its account
	repeated
)

func (o *Objective) use(input int) use {
	if input >= len(o.uses) {
		return unused
	}
	return o.uses[input]
}

// boxCost is the cost of keeping a box, in instructions. Charging it also bounds the memory of a search.
const boxCost = 100

// Of returns the objective e.
func Of(g *autodiff.Graph, e autodiff.Expr) *Objective {
	o := SumOfMagnitudes(g, []autodiff.Expr{e}, []interval.Interval{interval.Point(1)})
	o.absolute = false
	return o
}

// SumOfMagnitudes returns the objective Σ weights[k] |terms[k]|, for weights that are not negative.
func SumOfMagnitudes(g *autodiff.Graph, terms []autodiff.Expr, weights []interval.Interval) *Objective {
	o := &Objective{graph: g, terms: terms, weights: weights, absolute: true}
	outputs := append([]autodiff.Expr(nil), terms...)
	for k, term := range terms {
		for _, p := range g.Gradient(term) {
			o.partials = append(o.partials, partial{k, p.Input})
			outputs = append(outputs, p.Expr)
		}
	}
	parts := g.Reachable(terms...)
	for _, part := range parts {
		if side, edge := g.Side(part); edge > autodiff.Corner {
			o.edges = append(o.edges, edge)
			outputs = append(outputs, side)
		}
	}
	values, slopes := g.Compile(terms...), g.Compile(outputs...)
	o.values, o.slopes = values.Intervals(), slopes.Intervals()
	o.floats = slopes.Floats()
	o.cost = values.Len() + slopes.Len() + 2*len(outputs) + boxCost
	o.uses = countUses(g, terms, parts)
	return o
}

func countUses(g *autodiff.Graph, terms, parts []autodiff.Expr) (uses []use) {
	paths := map[autodiff.Expr]int{}
	for _, term := range terms {
		paths[term]++
	}
	for _, part := range slices.Backward(parts) {
		count := min(paths[part], 2)
		if input, found := g.Input(part); found {
			uses = append(uses, make([]use, max(0, input+1-len(uses)))...)
			uses[input] = held
			if g.Varies(part) {
				uses[input] += use(count)
			}
		} else if op, x, y := g.Node(part); op.Arity() > 0 {
			paths[x] += count
			paths[y] += count
		}
	}
	return uses
}

// maxDimensions is the most variables for which affine arithmetic is worth its cost.
const maxDimensions = 48

// compileAffine sets o.affine, unless there are too many variables.
func (o *Objective) compileAffine() {
	if o.dimensions != nil {
		return
	}
	o.dimensions = []int{}
	for input, use := range o.uses {
		if use >= once {
			o.dimensions = append(o.dimensions, input)
		}
	}
	if len(o.dimensions) <= maxDimensions {
		o.affine = affine.New(o.graph, o.terms, o.dimensions)
	}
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

// partial encloses o.partials[k] on the box of the last run of slopes.
func (o *Objective) partial(k int) interval.Interval { return o.slopes.Output(len(o.terms) + k) }

// continuous reports whether the box of the last run of slopes is free of poles and of the edges of domains,
// across which slopes say nothing.
func (o *Objective) continuous() bool {
	for k, edge := range o.edges {
		if side := o.slopes.Output(len(o.terms) + len(o.partials) + k); !edge.Continuous(side) {
			return false
		}
	}
	for k := range o.terms {
		if !o.slopes.Output(k).Finite() {
			return false
		}
	}
	return true
}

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
