package rowsearch

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/model"
)

// lifted is an objective of a frame as a function of the actions, so that its values are those of real profiles.
type lifted struct {
	*Frame           // an exact one, whose variables are the arguments
	relaxed   *Frame // the objective's
	objective *bnb.Objective
	floats    *autodiff.Floats    // the variables of the objective's frame, then their slopes
	intervals *autodiff.Intervals // those variables alone
	slopes    [][2]int            // of which variable, by which argument
	cost      int

	values, pulled []float64
}

func lift(from *Frame, objective *bnb.Objective) *lifted {
	l := &lifted{Frame: newFrame(from.model, from.focus, false), relaxed: from, objective: objective}
	var outputs []autodiff.Expr
	for _, v := range from.variables {
		outputs = append(outputs, l.define(v))
	}
	l.intervals, l.values, l.pulled = l.Compile(outputs...).Intervals(), make([]float64, len(outputs)), make([]float64, len(outputs))
	for k, e := range outputs[:len(outputs):len(outputs)] {
		for _, partial := range l.Gradient(e) {
			l.slopes, outputs = append(l.slopes, [2]int{k, partial.Input}), append(outputs, partial.Expr)
		}
	}
	tape := l.Compile(outputs...)
	// Floats are several times quicker than the intervals that work is counted in.
	l.floats, l.cost = tape.Floats(), (objective.Cost()+tape.Len()+len(outputs)+4*len(l.box))/3
	return l
}

func (l *lifted) define(v variable) autodiff.Expr {
	if family, member, isAggregate := l.aggregateOf(v); isAggregate {
		return l.writeOut(family, member, 0, l.focus)
	}
	if v.other {
		return l.Alternative(v.action)
	}
	return l.Action(v.action)
}

func (l *lifted) float(gradient, x []float64) float64 {
	return l.compose(l.objective.Float, gradient, x)
}

// compose evaluates a function of the objective's variables at the actions x.
func (l *lifted) compose(f bnb.Function, gradient, x []float64) float64 {
	l.floats.Run(x)
	for k := range l.values {
		l.values[k] = l.floats.Output(k)
	}
	value := f(l.pulled, l.values)
	clear(gradient)
	if math.IsInf(value, 0) {
		return math.Inf(-1)
	}
	for k, slope := range l.slopes {
		gradient[slope[1]] += l.pulled[slope[0]] * l.floats.Output(len(l.values)+k)
	}
	return value
}

// aim climbs from values of the objective's variables as if the aggregates were free, and returns a function
// of the actions that is greatest where they come nearest to that peak.
func (l *lifted) aim(from []float64) bnb.Function {
	peak, box := slices.Clone(from), l.relaxed.box
	bnb.Climb(l.objective.Float, peak, box, climbLength)
	nearness := func(gradient, values []float64) (sum float64) {
		for k, value := range values {
			width := box[k].Hi - box[k].Lo
			miss := model.Size(value-peak[k]) / width
			gradient[k] = 0
			if miss > 0 {
				sum, gradient[k] = sum-miss*miss, math.Copysign(2*miss/width, peak[k]-value)
			}
		}
		return sum
	}
	return func(gradient, x []float64) float64 { return l.compose(nearness, gradient, x) }
}

// prove returns a value that the objective is proven to reach at x, or -Inf.
func (l *lifted) prove(x []float64) float64 {
	l.intervals.Run(bnb.Points(x))
	box := make([]interval.Interval, len(l.values))
	for k := range box {
		box[k] = l.intervals.Output(k)
	}
	// At a singular point intervals take 0 × ∞ for 0, and floats do not.
	if value := l.objective.Enclose(box); value.Finite() && !math.IsInf(l.float(make([]float64, len(x)), x), 0) {
		return value.Lo
	}
	return math.Inf(-1)
}

// witness is a value that a row reaches, and where.
type witness struct {
	value     float64
	variables []variable
	at        []float64 // by variable; the actions that none stands for are at the centre
	whole     []float64 // a whole profile, in place of those two
}

func (w witness) profile(m *model.Model) []float64 {
	if w.whole != nil {
		return slices.Clone(w.whole)
	}
	profile := m.Centre()
	for k, v := range w.variables {
		if !v.other {
			profile[v.action] = w.at[k]
		}
	}
	return profile
}
