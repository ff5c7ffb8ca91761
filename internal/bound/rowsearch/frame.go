package rowsearch

import (
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/affine"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// Frame is the graph in which one row is written. An exact frame has only actions for variables.
// A relaxed one gives each long aggregate a variable of its own, as if it could vary freely in its range.
type Frame struct {
	model.Writer
	model      *model.Model
	focus      int // the row's action
	relaxed    bool
	linked     bool // it relaxes only the totals
	variables  []variable
	box        []interval.Interval
	known      map[variable]autodiff.Expr
	simplifier *simplify.Simplifier
	rewritten  int // by the simplifiers that were dropped
	allowance  int // of work
	terms      int // of the aggregates that were written out
	hidden     int // and of those that are variables

	upper  float64 // a bound on the row, from writing it
	enough float64 // a bound under which the row needs no search
}

// variable is an action, another value for one, or a member's Sum or a Total without the focus's term.
type variable struct {
	action  int
	other   bool
	input   *model.Input
	holder  *model.Family // of input
	member  int
	feature *model.Feature
}

// shortSum is the most terms that a relaxed frame writes out.
const shortSum = 2

func newFrame(m *model.Model, focus int, relaxed bool) *Frame {
	f := &Frame{model: m, focus: focus, relaxed: relaxed, known: map[variable]autodiff.Expr{}, upper: math.Inf(1), enough: math.Inf(-1)}
	f.Writer = model.NewWriter(f.action, f.aggregate)
	f.dropForms()
	return f
}

// dropForms frees the canonical forms made so far, which can dwarf the graph.
func (f *Frame) dropForms() {
	if f.simplifier != nil {
		f.rewritten += f.simplifier.Work()
	}
	f.simplifier = simplify.New(f.Graph, func(k int) interval.Interval { return f.box[k] })
}

// NewFrame returns a relaxed frame that may grow to an amount of work.
func NewFrame(m *model.Model, focus, work int) *Frame {
	f := newFrame(m, focus, true)
	f.allowance = work
	return f
}

// NewLinkedFrame is NewFrame with every weighted sum written out.
func NewLinkedFrame(m *model.Model, focus, work int) *Frame {
	f := NewFrame(m, focus, work)
	f.linked = true
	return f
}

// affineWork bounds the variables times the expressions for which Range uses affine arithmetic.
const affineWork = 4_000_000

// Range encloses an expression over the frame's box, without splitting it.
func (f *Frame) Range(e autodiff.Expr) interval.Interval {
	if len(f.box)*f.Len() > affineWork {
		return f.Enclose(e, func(k int) interval.Interval { return f.box[k] }, map[autodiff.Expr]interval.Interval{})
	}
	machine := affine.New(f.Graph, []autodiff.Expr{e}, f.Compile(e).Inputs())
	machine.Run(f.box)
	return machine.Output(0).Range
}

// Sample returns the value of an expression at a point of no special place in the frame's box.
func (f *Frame) Sample(e autodiff.Expr) float64 {
	at := func(k int) interval.Interval {
		span := f.box[k]
		return interval.Point(span.Clamp(span.Lo + (2*model.Irregular(k)-1)*model.Size(span.Width())))
	}
	return f.Enclose(e, at, map[autodiff.Expr]interval.Interval{}).Mid()
}

// What each step of writing a frame costs, in instructions of a tape, so that one budget covers writing and searching.
const frameWork, expressionWork, termWork, hiddenWork, rewriteWork = 2000, 80, 10, 2, 30

// work measures what writing the frame has cost, in instructions.
func (f *Frame) work() int {
	return frameWork + expressionWork*f.Len() + termWork*f.terms + hiddenWork*f.hidden + rewriteWork*(f.rewritten+f.simplifier.Work())
}

// expressionBytes is the memory that an expression takes, with its share of the tapes that are compiled from it.
const expressionBytes = 120

// Full reports whether the frame has grown too large to go on with, in work or in memory.
func (f *Frame) Full() bool { return f.exceeds(1) }

func (f *Frame) exceeds(times int) bool {
	return f.work()/times > f.allowance || expressionBytes*f.Len()/times > room(frameShare*f.allowance)
}

// SumOfMagnitudes returns a row as an objective. It returns nil if the row's plain enclosure is low enough, or if
// the gradients would take too much work or memory. That enclosure then stands.
func (f *Frame) SumOfMagnitudes(terms []autodiff.Expr, weights []interval.Interval) *bnb.Objective {
	const gradientGrowth = 3
	f.upper = 0
	known := map[autodiff.Expr]interval.Interval{}
	for k, term := range terms {
		size := f.Enclose(term, func(k int) interval.Interval { return f.box[k] }, known).Magnitude()
		f.upper = interval.AddUp(f.upper, interval.MulUp(size, weights[k].Hi))
	}
	if f.upper <= f.enough {
		return nil
	}
	for _, term := range terms {
		if f.Gradient(term); f.exceeds(gradientGrowth) {
			return nil
		}
	}
	return bnb.SumOfMagnitudes(f.Graph, terms, weights)
}

// Simplify returns the form of e that suits intervals best, or e itself once half the allowance is spent.
func (f *Frame) Simplify(e autodiff.Expr) autodiff.Expr {
	if f.work() > f.allowance/2 {
		return e
	}
	if f.simplifier.Work() > keptForms {
		f.dropForms()
	}
	return f.simplifier.Simplify(e)
}

// keptForms is the terms that a simplifier may have handled before it starts afresh. Each can leave a monomial behind.
const keptForms = 50_000

func (f *Frame) variable(v variable, enclose func() interval.Interval) autodiff.Expr {
	e, known := f.known[v]
	if !known {
		e = f.Variable(len(f.variables))
		f.known[v], f.variables, f.box = e, append(f.variables, v), append(f.box, enclose())
	}
	return e
}

func (f *Frame) action(action int) autodiff.Expr {
	return f.variable(variable{action: action}, func() interval.Interval { return f.model.Interval(action) })
}

// Alternative returns a second value for an action, which no aggregate holds.
func (f *Frame) Alternative(action int) autodiff.Expr {
	return f.variable(variable{action: action, other: true}, func() interval.Interval { return f.model.Interval(action) })
}

// aggregate writes input k of a member out, or makes it a variable.
func (f *Frame) aggregate(family *model.Family, member, k int) autodiff.Expr {
	input, action := &family.Inputs[k], int(family.Actions[member])
	switch {
	case !f.relaxed || family.TermCount(member, k) <= shortSum, f.linked && input.Kind == model.Sum:
		return f.writeOut(family, member, k, model.Nobody)
	case input.Kind != model.Total:
		return f.relaxSum(family, member, k)
	}
	// Everyone's total is written in the focus's, so that what they share can cancel.
	feature := input.Feature
	total := f.variable(variable{action: f.focus, feature: feature}, func() interval.Interval {
		f.hidden += feature.Count
		return f.model.Ranges().Others(feature, f.focus)
	})
	return f.Add(total, f.Sub(f.Feature(feature, model.Value, f.focus), f.Feature(feature, model.Value, action)))
}

// relaxSum keeps the focus's term out of the variable, since the rest of the row holds that action too.
func (f *Frame) relaxSum(family *model.Family, member, k int) autodiff.Expr {
	input, ranges, weight := &family.Inputs[k], f.model.Ranges(), family.Weight(member, k, f.focus)
	rest := f.variable(variable{action: int(family.Actions[member]), input: input, holder: family, member: member}, func() interval.Interval {
		f.hidden += family.TermCount(member, k)
		if weight == 0 {
			return ranges.Input(family, member, k)
		}
		return model.Without(ranges.Input(family, member, k), ranges.Feature(input.Feature, f.focus).Scale(weight))
	})
	if weight == 0 {
		return rest
	}
	return f.Add(rest, f.Scale(weight, f.Feature(input.Feature, model.Value, f.focus)))
}

// writeOut returns an aggregate without the term of one action.
func (f *Frame) writeOut(family *model.Family, member, k, without int) autodiff.Expr {
	key := variable{action: int(family.Actions[member]), input: &family.Inputs[k]}
	sum, known := f.known[key]
	if !known {
		terms := f.Terms(family, member, k, without)
		sum, f.terms = f.Sum(terms), f.terms+len(terms)
		f.known[key] = sum
	}
	return sum
}

// hasAggregates reports whether the frame holds more than the actions allow.
func (f *Frame) hasAggregates() bool { return f.hidden > 0 }

// ties says how the focus's own aggregates follow from the actions that are variables too.
func (f *Frame) ties() (ties []bnb.Tie) {
	for sum, v := range f.variables {
		family, member, isAggregate := f.aggregateOf(v)
		if !isAggregate || v.action != f.focus || family.Inputs[0].Feature.Joint != nil {
			continue
		}
		tie, feature := bnb.Tie{Sum: sum, Parts: map[int]autodiff.Expr{}}, family.Inputs[0].Feature
		for other, weight := range family.Terms(member, 0) {
			if e, known := f.known[variable{action: other}]; known {
				k, _ := f.Input(e)
				tie.Parts[k] = f.Scale(weight, f.Feature(feature, model.Value, other))
			} else {
				tie.Rest = tie.Rest.Add(f.model.Ranges().Feature(feature, other).Scale(weight))
			}
		}
		ties = append(ties, tie)
	}
	return ties
}

// aggregateOf returns a family whose only input is the aggregate that a variable stands for.
func (f *Frame) aggregateOf(v variable) (family *model.Family, member int, isAggregate bool) {
	switch {
	case v.feature != nil:
		return &model.Family{Actions: []int32{int32(v.action)}, Inputs: []model.Input{{Kind: model.Total, Feature: v.feature}}}, 0, true
	case v.input != nil:
		return &model.Family{Actions: v.holder.Actions, Inputs: []model.Input{*v.input}}, v.member, true
	}
	return nil, 0, false
}
