package model

import "github.com/alphagame/alphagame/autodiff"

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
