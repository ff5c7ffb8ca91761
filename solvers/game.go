package solvers

// Game is a game as a solver sees it. A profile holds one value for each action, inside the box.
// Results go to the leading arguments, and inputs stay untouched. A Game serves one goroutine at a time.
//
// On the boundary of the box a utility or derivative may be infinite or NaN, as log(a) is at 0.
type Game interface {
	// Bounds returns the box. The caller must not change the slices.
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
	// Scale returns the size of utility that Problem.Tolerance is relative to.
	Scale(profile []float64) float64
}

// Jacobian is the matrix ∂gᵢ/∂aⱼ at one profile. It is never formed.
type Jacobian interface {
	// Diagonal returns each ∂gᵢ/∂aᵢ. The caller must not change the slice.
	Diagonal() []float64
	// Mul sets dst = J v.
	Mul(dst, v []float64)
	// MulTransposed sets dst = Jᵀ v.
	MulTransposed(dst, v []float64)
}

// Walk is a profile that changes one action at a time. Each call costs that player's degree.
type Walk interface {
	// Profile returns the current profile. The caller must not change the slice.
	Profile() []float64
	// BestResponse is Game.BestResponses for one action.
	BestResponse(action int) (response, gain float64)
	// Move sets one action.
	Move(action int, value float64)
	// Affected appends the other actions whose best response can depend on this one, perhaps with repeats.
	// If that is nearly everyone, it appends nothing and reports all.
	Affected(dst []int, action int) (affected []int, all bool)
}
