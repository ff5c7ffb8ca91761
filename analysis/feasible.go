package analysis

import (
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/bound/smoothness"
	"github.com/alphagame/alphagame/internal/certify/alpha"
	"github.com/alphagame/alphagame/internal/certify/assumptions"
	"github.com/alphagame/alphagame/internal/certify/potential"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// A bound on α over a box holds on any feasible set within it. A lower bound needs feasible moves, so it is sought in
// the same game on a box that lies within the feasible set.

// feasiblePart returns that game, or nil.
func (p *proof) feasiblePart() *model.Model {
	if p.model.Plain() {
		return p.model
	}
	lower, upper := feasible.Of(p.model).InnerBox(p.ctx)
	if lower == nil {
		return nil
	}
	inner := p.model.On(lower, upper)
	if doubtful(p.model) {
		// An enclosure covers only the part of a box where a constraint has a value.
		if examined, _, err := smoothness.Examine(p.ctx, inner); err != nil || doubtful(examined) {
			return nil
		}
	}
	inner.Constraints = nil
	inner, report, err := smoothness.Examine(p.ctx, inner)
	if err != nil || report.Undefined != nil {
		return nil
	}
	return inner
}

// doubtful reports whether a constraint, or a term of a sum, may be undefined inside the box.
func doubtful(m *model.Model) bool {
	if m.Constraints == nil {
		return false
	}
	families := slices.Clone(m.Constraints.Families)
	for _, feature := range m.Features {
		families = append(families, feature.Families...)
	}
	return slices.ContainsFunc(families, func(f *model.Family) bool { return f.Doubtful })
}

// disregardInfeasible takes back each refutation whose witness breaks a constraint. Where the Jacobian is
// constant, any profile is a witness.
func disregardInfeasible(m *model.Model, verdicts []Assumption) {
	if m.Constraints == nil || potential.SlopeDegree(m.Utilities) <= 1 {
		return
	}
	set := feasible.Of(m)
	for k, a := range verdicts {
		if a.Verdict == Refuted && a.At != nil && !set.Contains(a.At) {
			verdicts[k] = unknown(a.Name, a.Statement)
			verdicts[k].Detail = "it fails on the box, but at a profile that breaks a constraint"
		}
	}
}

// within returns the nearest profile in a game's box.
func within(m *model.Model, profile []float64) []float64 {
	profile = slices.Clone(profile)
	for action, x := range profile {
		profile[action] = m.Interval(action).Clamp(x)
	}
	return profile
}

// cancels reports whether the mismatch is 0 on an unbounded box, which is the only way to a finite α there.
func (p *proof) cancels() bool {
	return alpha.New(p.model).Sharp(p.ctx, p.goal(1)).Upper() == 0
}

// hasTop reports whether φ is proven to be bounded above on an unbounded box. The integral of a strongly monotone
// game is, since it falls as the square of the distance from its base.
func (p *proof) hasTop() bool {
	if p.model.Potential != nil && !math.IsInf(p.model.EnclosePotential().Hi, 1) {
		return true
	}
	// Two potentials of finite α differ by a bounded amount.
	return p.result.ExactPotential && assumptions.NewJacobian(p.ctx, p.model, assumptions.Curvature(p.ctx, p.model).Uppers).Monotone()
}

const boundTheAction = "give the interval finite ends, or add a constraint that bounds the action"

func firstUnbounded(game *interp.Game) string {
	return game.Action(slices.IndexFunc(modelOf(game).Box(), func(span interval.Interval) bool { return !span.Finite() }))
}

func endlessPotential(game *interp.Game) dsl.Diagnostic {
	return dsl.Diagnostic{
		Source:  game.Source(),
		Message: fmt.Sprintf("the interval of %s is unbounded, which leaves φ without a proven upper bound, so the theorems promise no equilibrium", firstUnbounded(game)),
		Hint:    boundTheAction,
	}
}

func unboundedAction(game *interp.Game) dsl.Diagnostic {
	return dsl.Diagnostic{
		Source:  game.Source(),
		Message: fmt.Sprintf("the interval of %s is unbounded, and the game was not seen to have an exact potential, so there is no bound on α", firstUnbounded(game)),
		Hint:    boundTheAction,
	}
}
