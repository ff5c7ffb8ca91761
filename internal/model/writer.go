package model

import (
	"github.com/alphagame/alphagame/autodiff"
)

// Writer writes the formulas of single members into a graph. Its maker says what stands for an action,
// and what for an aggregate.
type Writer struct {
	*autodiff.Graph
	// Action returns an action as an expression.
	Action func(action int) autodiff.Expr

	aggregate func(f *Family, member, k int) autodiff.Expr
}

// NewWriter returns a Writer with an empty graph.
func NewWriter(action func(action int) autodiff.Expr, aggregate func(f *Family, member, k int) autodiff.Expr) Writer {
	return Writer{autodiff.NewGraph(), action, aggregate}
}

// InputOf returns input k of a member.
func (w Writer) InputOf(f *Family, member, k int) autodiff.Expr {
	switch input := &f.Inputs[k]; input.Kind {
	case Own:
		return w.Action(int(f.Actions[member]))
	case Column:
		return w.Constant(input.Values[member])
	}
	return w.aggregate(f, member, k)
}

// Tape returns the outputs of a tape over the inputs of a family, for one member.
func (w Writer) Tape(tape *autodiff.Tape, f *Family, member int) []autodiff.Expr {
	return w.Inline(tape, func(k int) autodiff.Expr { return w.InputOf(f, member, k) })
}

// Formula returns the first output of a program for one action, or Zero if it has no formula.
func (w Writer) Formula(formulas *Formulas, which Program, action int) autodiff.Expr {
	f, member := formulas.Locate(action)
	if f == nil {
		return autodiff.Zero
	}
	return w.Tape(f.Program(which), f, member)[0]
}

// Feature returns the Value or Slope of a feature of one action.
func (w Writer) Feature(feature *Feature, which Program, action int) autodiff.Expr {
	switch {
	case !feature.Identity() || !feature.covers(action):
		return w.Formula(feature.For(which), which, action)
	case which == Slope:
		return autodiff.One
	}
	return w.Action(action)
}

// Terms returns the terms of a member's aggregate k, but for that of one action.
func (w Writer) Terms(f *Family, member, k, without int) (terms []autodiff.Expr) {
	for other, weight := range f.Terms(member, k) {
		if other != without {
			terms = append(terms, w.Scale(weight, w.Feature(f.Inputs[k].Feature, Value, other)))
		}
	}
	return terms
}

// Expansion writes formulas out in full, in a graph whose Variable k is the action Actions[k].
type Expansion struct {
	Writer
	Actions []int

	variables map[int]int
	fixed     map[int]float64
	inputs    map[expandedInput]autodiff.Expr
}

type expandedInput struct {
	input  *Input
	member int
}

// NewExpansion returns an empty Expansion.
func NewExpansion() *Expansion {
	x := &Expansion{variables: map[int]int{}, fixed: map[int]float64{}, inputs: map[expandedInput]autodiff.Expr{}}
	x.Writer = NewWriter(x.action, x.aggregate)
	return x
}

// Number returns the number of an action's Variable.
func (x *Expansion) Number(action int) int {
	k, known := x.variables[action]
	if !known {
		k = len(x.Actions)
		x.variables[action], x.Actions = k, append(x.Actions, action)
	}
	return k
}

// Fix makes an action a constant from now on.
func (x *Expansion) Fix(action int, value float64) { x.fixed[action] = value }

func (x *Expansion) action(action int) autodiff.Expr {
	if value, fixed := x.fixed[action]; fixed {
		return x.Constant(value)
	}
	return x.Variable(x.Number(action))
}

// Held lists the actions that expressions hold.
func (x *Expansion) Held(roots ...autodiff.Expr) (actions []int) {
	for _, part := range x.Reachable(roots...) {
		if k, found := x.Input(part); found {
			actions = append(actions, x.Actions[k])
		}
	}
	return actions
}

func (x *Expansion) aggregate(f *Family, member, k int) autodiff.Expr {
	key := expandedInput{&f.Inputs[k], member}
	sum, known := x.inputs[key]
	if !known {
		sum = x.Sum(x.Terms(f, member, k, Nobody))
		x.inputs[key] = sum
	}
	return sum
}

// Utility returns a player's utility.
func (w Writer) Utility(m *Model, player Player) autodiff.Expr {
	first, _ := m.Span(player)
	return w.Formula(m.Payoffs(), Value, first)
}
