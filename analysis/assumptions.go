package analysis

import (
	"context"

	"github.com/alphagame/alphagame/interp"
)

// Verdict is what is known of an assumption.
type Verdict string

// The verdicts.
const (
	Proven  Verdict = "proven"
	Refuted Verdict = "refuted"
	Unknown Verdict = "unknown"
)

// Assumption is one statement about a game, and what is known of it.
type Assumption struct {
	Name      string // for scripts, such as "concave"
	Statement string // in words, such as "each utility is concave in its own action"
	Verdict   Verdict
	Detail    string    // the evidence, in the model's own names; may be empty
	Value     float64   // a proven upper bound on the quantity that the statement is about, or NaN
	At        []float64 // a profile that refutes it, or nil
}

// Guarantees is which assumptions of the paper hold, and what follows from them.
type Guarantees struct {
	// Assumptions has, in order: smooth, concave, gradient_bound (D), potential_smoothness (L),
	// norm_inf, norm_2 and unique_equilibrium.
	Assumptions []Assumption
	// PotentialBound bounds |φ| on the box. It is +Inf if no bound is known.
	PotentialBound float64
	// Moves is Theorem 1's bound on the moves of best response with ε = α, which then has a gap of 2α.
	// It is +Inf if the theorem gives none.
	Moves float64
	// Step is Theorem 2's step size for gradient play, for the general α. It is 0 if the theorem gives none.
	Step float64
}

// Check tests the assumptions of the paper's theorems. alpha must be of the same game, in full and not reweighted.
func Check(ctx context.Context, game *interp.Game, alpha AlphaResult) Guarantees {
	panic("in progress")
}
