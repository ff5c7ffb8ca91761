package smoothness

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/model"
)

// Findings lists the rough operations of a report, the worst first.
func (r *Report) Findings() []*Finding {
	findings := slices.Concat(r.Tolerated, r.Steep)
	if r.Obstacle != nil {
		findings = slices.Insert(findings, 0, r.Obstacle.Finding)
	}
	return findings
}

// A utility is sampled at two distances from a rough point, as shares of an action's size. A jump is the same at
// both, and a singularity is far larger at the nearer.
const (
	near, nearer = 1e-9, 1e-12
	sameJump     = 1e-4 // relative
	blowUp       = 1.2  // the logarithm grows by 4/3 between the two
	maxWitnesses = 16   // findings tried
)

// Witness returns a finding at whose point some utility is undefined, or has a first or second derivative that
// jumps or grows without bound. It returns nil if it sees none.
func Witness(m *model.Model, findings []*Finding) *Finding {
	for _, f := range findings[:min(len(findings), maxWitnesses)] {
		if actions, values := f.Point(); len(values) > 0 && !f.Doubtful() && seenRough(m, f.Action, actions, values) {
			return f
		}
	}
	return nil
}

// seenRough follows the utility of an action's owner along a line through a point of no special direction.
func seenRough(m *model.Model, action int, actions []int, values []float64) bool {
	at, direction := m.Scattered(0), make(map[int]float64)
	for k, moved := range actions {
		span := m.Interval(moved)
		at[moved] = values[k]
		direction[moved] = model.Irregular(moved) * max(math.Abs(values[k]), min(span.Width(), 1))
		if span.Lo == span.Hi {
			direction[moved] = 0
		} else if values[k] > span.Mid() {
			direction[moved] *= -1 // inwards
		}
	}
	written := model.NewExpansion()
	tape := written.Compile(written.Formula(m.Utilities, model.Value, action))
	g := autodiff.NewGraph()
	utility := g.Inline(tape, func(k int) autodiff.Expr {
		held := written.Actions[k]
		return g.Add(g.Constant(at[held]), g.Scale(direction[held], g.Variable(0)))
	})[0]
	slope := g.Derivative(utility, 0)
	machine := g.Compile(utility, slope, g.Derivative(slope, 0)).Floats()
	sample := func(order int, step float64) float64 {
		machine.Run([]float64{step})
		return machine.Output(order)
	}
	if value := sample(0, 0); math.IsNaN(value - value) {
		return true
	}
	twoSided := !slices.ContainsFunc(actions, func(moved int) bool {
		return !m.Interval(moved).Contains(at[moved] - near*direction[moved])
	})
	for order := 1; order <= 2; order++ {
		if far := math.Abs(sample(order, near)); far > 0 && math.Abs(sample(order, nearer)) > blowUp*far {
			return true
		}
		jump, nearerJump := sample(order, near)-sample(order, -near), sample(order, nearer)-sample(order, -nearer)
		drift := math.Abs(sample(order, near) - sample(order, nearer))
		visible := math.Abs(jump) > max(drift, near*math.Abs(sample(order, near))) // and so not rounding
		if twoSided && visible && math.Abs(nearerJump-jump) <= sameJump*math.Abs(jump) {
			return true
		}
	}
	return false
}
