package analysis

import (
	"context"

	"github.com/alphagame/alphagame/internal/base/kkt"
	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// Constraints is the limits on a game's profiles. It is the solvers.Constraints of a .game file, and serves the
// goroutine of its [Evaluator]. Hold, ProjectAll and Pose also work on nil, which is no constraints.
type Constraints struct {
	evaluator *Evaluator
	set       *feasible.Set
}

// Constraints returns the game's constraints, or nil if it has none.
func (e *Evaluator) Constraints() *Constraints {
	if e.model.Constraints == nil {
		return nil
	}
	return &Constraints{e, e.responses.Feasible()}
}

// Count returns the number of constraints.
func (c *Constraints) Count() int { return c.set.Count() }

// Equality reports whether the value of a constraint must be 0.
func (c *Constraints) Equality(constraint int) bool { return c.set.Equality[constraint] }

// On returns the one player whom a constraint binds, or -1.
func (c *Constraints) On(constraint int) int { return int(c.set.On[constraint]) }

// Values sets the value of each constraint.
func (c *Constraints) Values(dst, profile []float64) {
	c.evaluator.point.Set(profile)
	c.evaluator.point.ConstraintValues(dst)
}

// Hold reports whether the host would accept a profile as feasible.
func (c *Constraints) Hold(profile []float64) bool {
	return c == nil || c.set.Within(profile, c.evaluator.tolerance)
}

// Matrix is a matrix that is known by its products.
type Matrix interface {
	// Mul sets dst = A v.
	Mul(dst, v []float64)
	// MulTransposed sets dst = Aᵀ v.
	MulTransposed(dst, v []float64)
}

// Jacobian returns the derivatives of the values, with a row for each constraint and a column for each action.
func (c *Constraints) Jacobian(profile []float64) Matrix { return c.set.Jacobian(profile) }

// Project sets a player's entries of dst to the nearest actions that meet the constraints that bind it, with the
// others at the profile. If it finds none, they are the profile's.
func (c *Constraints) Project(dst, profile []float64, player int) {
	c.evaluator.constrained(profile).Project(dst, model.Player(player))
}

// ProjectAll moves a profile to the nearest that meets every constraint, and reports whether it found one.
func (c *Constraints) ProjectAll(profile []float64) bool {
	return c == nil || c.set.Project(c.evaluator.ctx, profile)
}

// Centre returns a feasible profile, well inside the feasible set if it can. It returns nil if it finds none.
func (c *Constraints) Centre() []float64 { return c.set.Centre(c.evaluator.ctx) }

// Pose adds the constraints to the conditions that the built-in solvers solve. It is for the packages of this module.
func (c *Constraints) Pose(p *kkt.Problem) {
	if c != nil {
		c.set.Pose(p, false)
	}
}

// Conflict returns constraints that are proven not to hold together within the intervals. It returns nil if it has no
// such proof, which does not show that the game is feasible.
func Conflict(ctx context.Context, game *interp.Game) (constraints []int) {
	return feasible.Of(modelOf(game)).Conflict(ctx, Centre(game))
}

// Feasibility is how a profile meets the constraints.
type Feasibility struct {
	// Violation is the most by which any constraint fails, in its own units.
	Violation float64
	// Broken lists the constraints that fail by more than the tolerance, the furthest past it first.
	Broken []int
	// Binding lists the others that hold with equality, within the tolerance.
	Binding []int
}

func feasibility(standing feasible.Standing) Feasibility {
	return Feasibility{standing.Violation, standing.Broken, standing.Binding}
}
