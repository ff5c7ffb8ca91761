package analysis

import (
	"context"

	"github.com/alphagame/alphagame/interp"
)

// Maximum is the best profile found for welfare or for φ.
type Maximum struct {
	Profile []float64
	Welfare float64 // at Profile
	// Proven says that no profile is better by more than a millionth. Otherwise it is only the best found.
	Proven bool
	Method string // in words, such as "closed form"
}

// WelfareBounds are the three bounds of the welfare theorem on WelfareResult.Ratio, the tightest first.
type WelfareBounds struct{ Eigenvalue, Network, Gamma float64 }

// WelfareResult compares the social optimum with the maximiser of φ.
type WelfareResult struct {
	Optimum, PotentialMaximum Maximum
	// Ratio is the optimum's welfare over that of PotentialMaximum, or NaN unless both are positive.
	Ratio float64
	// LinearQuadratic says that the utilities have the form of the welfare theorem. Then φ is based at 0, as
	// in that theorem, and Clauses holds the contraction assumption, clause by clause.
	LinearQuadratic bool
	Clauses         []Assumption
	// Bounds is nil unless every clause is proven.
	Bounds *WelfareBounds
}

// Welfare maximises welfare and φ. The searches also start from the given profiles, such as an equilibrium,
// so the optimum is never worse than they are. If ctx ends, the maxima are the best so far.
func Welfare(ctx context.Context, game *interp.Game, starts ...[]float64) WelfareResult {
	panic("in progress")
}
