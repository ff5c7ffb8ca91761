package solvers

import (
	"slices"

	"github.com/alphagame/alphagame/analysis"
)

// Game is a game as a solver sees it. A profile holds one value for each action, inside the box.
// Results go to the leading arguments, and inputs stay untouched. A Game serves one goroutine at a time.
//
// On the boundary of the box a utility or derivative may be infinite or NaN, as log(a) is at 0.
type Game interface {
	// Bounds returns the box, whose ends are finite unless the solver handles unbounded intervals.
	// The caller must not change the slices.
	Bounds() (lower, upper []float64)
	// Owners returns the player of each action. The caller must not change the slice.
	Owners() []int
	// Utilities sets each player's utility.
	Utilities(dst, profile []float64)
	// Gradient sets each action's own slope gᵢ = ∂uᵢ/∂aᵢ.
	Gradient(dst, profile []float64)
	// Jacobian returns the matrix ∂gᵢ/∂aⱼ. It costs a few gradients, and each product costs about one.
	Jacobian(profile []float64) Jacobian
	// Potential returns the α-potential φ, based at the centre of the box.
	Potential(profile []float64) float64
	// PotentialGradient sets the gradient of φ.
	PotentialGradient(dst, profile []float64)
	// BestResponses sets each action's globally best value against the others, and what its owner gains by it.
	// The gain is +Inf where the utility at the profile is not finite.
	BestResponses(responses, gains, profile []float64)
	// Walk starts a sequence of single moves from a copy of the profile.
	Walk(profile []float64) Walk
	// Scale returns the least of the players' [Scales], so a gap of Problem.Tolerance × Scale is within everyone's
	// tolerance. It costs a few BestResponses.
	Scale(profile []float64) float64
}

// Jacobian is the matrix ∂gᵢ/∂aⱼ at one profile. It is never formed.
type Jacobian = analysis.Jacobian

// Constraints is the limits on a game's profiles. Each has a value that must be at most 0, or 0: the left side less
// the right, or the reverse for >=. They are numbered in the order of their declarations.
type Constraints interface {
	Count() int
	// Equality reports whether the value of a constraint must be 0.
	Equality(constraint int) bool
	// On returns the one player whom a constraint binds, or -1 if it binds all whose actions it holds.
	On(constraint int) int
	// Values sets the value of each constraint.
	Values(dst, profile []float64)
	// Jacobian returns the derivatives of the values, with a row for each constraint and a column for each action.
	Jacobian(profile []float64) Matrix
	// Project sets a player's entries of dst to the nearest actions that meet the constraints that bind it, with the
	// others at the profile. If it finds none, they are the profile's.
	Project(dst, profile []float64, player int)
}

// Matrix is a matrix that is known by its products.
type Matrix = analysis.Matrix

// Walk is a profile that changes one action at a time.
type Walk = analysis.Walk

// Scales sets the size of utility that each player's tolerance is relative to.
// A game that does not tell them apart gives everyone its Scale.
func Scales(game Game, dst, profile []float64) {
	if g, tells := game.(interface{ Scales(dst, profile []float64) }); tells {
		g.Scales(dst, profile)
		return
	}
	copy(dst, slices.Repeat([]float64{game.Scale(profile)}, len(dst)))
}
