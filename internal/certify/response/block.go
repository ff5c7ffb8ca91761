package response

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// blockProgram is a part of several actions. Its Variable k is action slots[k], and the family's input k is its
// Parameter len(slots) + k.
type blockProgram struct {
	family *model.Family
	slots  []int
	inputs []int // those of the family that it reads, but for the actions

	slopes *autodiff.Tape // the value, then the gradient
	// seconds holds the entries of the Hessian that are not plainly zero, term by term.
	seconds     *autodiff.Tape
	entries     []hessianEntry
	edges       []autodiff.Edge // whose sides follow those entries
	linearSides []bool
	ridges      int
}

// hessianEntry is a second derivative of one ridge, or of all the other terms if that is -1.
// A ridge is a function of one linear combination of several actions. Its Hessian has rank one, so it is concave
// if its diagonal is nowhere positive, however wide the enclosures of the rest.
type hessianEntry struct{ ridge, row, column int }

func newBlockProgram(f *model.Family, terms *autodiff.Tape, slots []int) *blockProgram {
	p, g := &blockProgram{family: f, slots: slots}, autodiff.NewGraph()
	written := g.Inline(terms, func(k int) autodiff.Expr {
		if k <= f.Siblings {
			return g.Variable(slices.Index(slots, k))
		}
		p.inputs = append(p.inputs, k)
		return g.Parameter(len(slots) + k)
	})
	utility := g.Sum(written)
	outputs := append([]autodiff.Expr{utility}, make([]autodiff.Expr, len(slots))...)
	for _, partial := range g.Gradient(utility) {
		outputs[1+partial.Input] = partial.Expr
	}
	p.slopes = g.Compile(outputs...)

	outputs = nil
	addHessian := func(ridge int, e autodiff.Expr) {
		for _, first := range g.Gradient(e) {
			for _, second := range g.Gradient(first.Expr) {
				if second.Input <= first.Input {
					p.entries, outputs = append(p.entries, hessianEntry{ridge, first.Input, second.Input}), append(outputs, second.Expr)
				}
			}
		}
	}
	var rest []autodiff.Expr
	for _, term := range written {
		if _, isRidge := combination(g, term); isRidge && len(g.Gradient(term)) > 1 {
			addHessian(p.ridges, term)
			p.ridges++
		} else {
			rest = append(rest, term)
		}
	}
	addHessian(-1, g.Sum(rest))
	for _, e := range g.Reachable(utility) {
		if side, edge := g.Side(e); f.Singular && edge > autodiff.Root && g.Varies(side) {
			p.edges, outputs = append(p.edges, edge), append(outputs, side)
			p.linearSides = append(p.linearSides, simplify.Degree(g, side, func(int) int { return 1 }) <= 1)
		}
	}
	p.seconds = g.Compile(outputs...)
	return p
}

// combination returns the one linear combination of the Variables that e depends on, if there is one.
func combination(g *autodiff.Graph, e autodiff.Expr) (linear autodiff.Expr, found bool) {
	if simplify.Degree(g, e, func(int) int { return 1 }) <= 1 {
		return e, true
	}
	op, x, y := g.Node(e)
	if op.Arity() == 1 || !g.Varies(y) || x == y {
		return combination(g, x)
	}
	if !g.Varies(x) {
		return combination(g, y)
	}
	if len(g.Reachable(e)) > simplifiable {
		return 0, false // both operands would be searched, at a cost that doubles with each level
	}
	left, leftFound := combination(g, x)
	right, rightFound := combination(g, y)
	return left, leftFound && rightFound && left == right
}

// block maximises a part of several actions, for one member at a time.
type block struct {
	*blockProgram
	member, first int
	box           []interval.Interval // of the actions

	// The inputs of the tapes, and the same memory from the family's inputs on.
	point, values      []float64
	ranges, enclosed   []interval.Interval
	floats             *autodiff.Floats
	intervals, hessian *autodiff.Intervals
	objective          func() *bnb.Objective

	here, response []float64
}

func newBlock(p *blockProgram) *block {
	n, size := len(p.slots), len(p.slots)+len(p.family.Inputs)
	b := &block{
		blockProgram: p, box: make([]interval.Interval, n), here: make([]float64, n), response: make([]float64, n),
		point: make([]float64, size), ranges: make([]interval.Interval, size),
		floats: p.slopes.Floats(), intervals: p.slopes.Intervals(), hessian: p.seconds.Intervals(),
	}
	b.values, b.enclosed = b.point[n:], b.ranges[n:]
	b.objective = sync.OnceValue(func() *bnb.Objective {
		g := autodiff.NewGraph()
		return bnb.Of(g, g.Inline(p.slopes, nil)[0])
	})
	return b
}

func (b *block) turnTo(m *model.Model, member, first int) {
	b.member, b.first = member, first
	for k, slot := range b.slots {
		b.box[k] = m.Interval(first + slot)
	}
}

func (b *block) write(responses []float64) {
	for k, slot := range b.slots {
		if responses != nil {
			responses[b.first+slot] = b.response[k]
		}
	}
}

// load reads the others' aggregates.
func (b *block) load(source Source) { source.Inputs(b.values, b.family, b.member, b.inputs) }

// value is a bnb.Function.
func (b *block) value(gradient, x []float64) float64 {
	copy(b.point, x)
	b.floats.Run(b.point)
	for k := range gradient {
		gradient[k] = b.floats.Output(1 + k)
	}
	if value := b.floats.Output(0); finite(value) {
		return value
	}
	return math.Inf(-1)
}

// change returns what a move adds to the utility, from the slopes if the values would cancel.
func (b *block) change(from, to []float64) float64 {
	slopes, bySlopes := make([]float64, len(from)), 0.0
	var values [2]float64
	for end, x := range [2][]float64{from, to} {
		values[end] = b.value(slopes, x)
		for k, slope := range slopes {
			if from[k] != to[k] {
				bySlopes += slope * (to[k] - from[k]) / 2
			}
		}
	}
	return betterChange(values[0], values[1], bySlopes)
}

// ascentSteps lets a climb reach full precision on all but badly scaled blocks.
const ascentSteps = 400

// climb moves x to a local maximum. A start where the utility has no value or slope is left for the centre.
func (b *block) climb(x []float64) {
	if slopes := make([]float64, len(x)); !finite(b.value(slopes, x) + floats.Sum(slopes)) {
		for k, span := range b.box {
			x[k] = span.Mid()
		}
	}
	bnb.Ascend(context.Background(), b.value, x, b.box, ascentSteps)
}

// best finds the response in floating point, and returns its gain.
func (b *block) best(source Source) float64 {
	source.Inputs(b.values, b.family, b.member, b.slots)
	for k, slot := range b.slots {
		b.here[k] = b.values[slot]
	}
	b.load(source)
	copy(b.response, b.here)
	for _, k := range b.inputs {
		if !finite(b.values[k]) {
			return math.Inf(1)
		}
		b.enclosed[k] = interval.Point(b.values[k])
	}
	b.climb(b.response)
	if bends, _ := b.curvature(b.box); bends == nil || b.family.Rough {
		b.maximise(0, estimateWork)
	}
	if math.IsInf(b.value(nil, b.here), -1) {
		return math.Inf(1)
	}
	gain := b.change(b.here, b.response)
	if !(gain > 0) {
		copy(b.response, b.here)
		return 0
	}
	return gain
}
