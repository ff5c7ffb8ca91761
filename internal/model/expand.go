package model

import "github.com/alphagame/alphagame/autodiff"

// Expansion writes formulas out in full, in a graph whose Variable k is the action Actions[k].
type Expansion struct {
	*autodiff.Graph
	Actions []int

	variables map[int]int
	fixed     map[int]float64
	inputs    map[expandedInput]autodiff.Expr
}

type expandedInput struct {
	input  *Input
	member int
}

// NewExpansion returns an Expansion with an empty graph.
func NewExpansion() *Expansion {
	return &Expansion{Graph: autodiff.NewGraph(), variables: map[int]int{}, fixed: map[int]float64{}, inputs: map[expandedInput]autodiff.Expr{}}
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

// Action returns an action as an expression.
func (x *Expansion) Action(action int) autodiff.Expr {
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

// Tape returns the outputs of a tape over the inputs of a family, for one member.
func (x *Expansion) Tape(tape *autodiff.Tape, f *Family, member int) []autodiff.Expr {
	return x.Inline(tape, func(k int) autodiff.Expr { return x.Expand(f, member, k) })
}

// Formula returns the first output of a program for one action, or Zero if it has no formula.
func (x *Expansion) Formula(formulas *Formulas, which Program, action int) autodiff.Expr {
	f, member := formulas.Locate(action)
	if f == nil {
		return autodiff.Zero
	}
	return x.Tape(f.Program(which), f, member)[0]
}

// Feature returns the Value or Slope of a feature of one action.
func (x *Expansion) Feature(feature *Feature, which Program, action int) autodiff.Expr {
	switch {
	case !feature.Identity() || !feature.covers(action):
		return x.Formula(&feature.Formulas, which, action)
	case which == Slope:
		return autodiff.One
	}
	return x.Action(action)
}

// Expand returns input k of a member.
func (x *Expansion) Expand(f *Family, member, k int) autodiff.Expr {
	input := &f.Inputs[k]
	switch input.Kind {
	case Own:
		return x.Action(int(f.Actions[member]))
	case Column:
		return x.Constant(input.Values[member])
	}
	key := expandedInput{input, member}
	sum, known := x.inputs[key]
	if !known {
		var terms []autodiff.Expr
		for other, weight := range f.Terms(member, k) {
			terms = append(terms, x.Scale(weight, x.Feature(input.Feature, Value, other)))
		}
		sum = x.Sum(terms)
		x.inputs[key] = sum
	}
	return sum
}
