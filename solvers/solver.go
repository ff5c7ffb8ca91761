// Package solvers defines what a solver is, and holds the built-in ones, one algorithm a file.
//
// A solver proposes a profile. [Run] runs one, and proves whether its answer is an equilibrium.
package solvers

import "context"

// Solver is an algorithm that looks for an equilibrium.
type Solver interface {
	// Describe names the solver and lists its options.
	Describe() Info
	// Solve runs until it is done or ctx ends. In the second case it returns its best profile so far,
	// with the status Cancelled and no error.
	Solve(ctx context.Context, p Problem) (Result, error)
}

// Info describes a solver.
type Info struct {
	Name    string // a plugin whose file is alphagame-solver-NAME goes by that NAME instead
	Version string
	Summary string // one line
	Options []Option
	Target  Target
	Handles Handles
}

// Handles is what a solver can take, beyond one bounded action a player. [Run] refuses it any other game.
type Handles struct {
	SeveralActions bool
	Unbounded      bool // intervals with an infinite end
	Constraints    bool
}

// Target is the gap that the host holds a solver's answer to. None is below the tolerance.
type Target int

// The targets.
const (
	TargetTolerance        Target = iota // a true equilibrium; the solver is not given α
	TargetAlpha                          // α
	TargetTwiceAlpha                     // 2α
	TargetAlphaPlusEpsilon               // α + ε, where ε is the option "epsilon" and defaults to α
)

// Problem is one run's input.
type Problem struct {
	Game Game
	// Constraints is nil unless the game has some, and so for any solver that does not handle them.
	Constraints Constraints
	Start       []float64 // inside the box, though perhaps not feasible; the solver may overwrite it
	Options     Options   // checked against Info.Options
	Seed        uint64
	// Alpha is the bound to work with: the proven sharp α, or the user's. It is 0 where α has no bound,
	// and for a solver whose Target is TargetTolerance.
	Alpha float64
	// Tolerance is relative: the host lets each player gain Tolerance times its entry of [Scales].
	Tolerance float64
	// Theorem holds the constants of Theorem 2. It is nil unless the option "step" is "theorem".
	Theorem *Theorem
	// Report, never nil, tells the host of the profile after an iteration, or of the start as iteration 0.
	// Call it on every iteration: it is cheap when nobody is listening, and does not keep the slice.
	Report func(iteration int, profile []float64)
}

// Theorem is what Theorem 2 of Rokade et al. prescribes for gradient play.
type Theorem struct {
	Alpha float64 // the general bound
	Step  float64
}

// Result is a solver's answer.
type Result struct {
	Profile    []float64
	Status     Status
	Iterations int
	// Multipliers has one for each constraint, or is nil. At a solution each player's slope is the sum, over the
	// constraints that bind it, of the multiplier times the slope of the constraint's value.
	Multipliers []float64
}

// Status is why a solver stopped, in its own opinion.
type Status string

// The statuses.
const (
	Converged      Status = "converged"
	IterationLimit Status = "iteration-limit"
	Stalled        Status = "stalled" // it can make no more progress
	Cancelled      Status = "cancelled"
	// Infeasible is the host's alone to give, when it has proven that no profile meets the constraints.
	Infeasible Status = "infeasible"
)
