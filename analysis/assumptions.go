package analysis

import (
	"context"
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/certify/assumptions"
	"github.com/alphagame/alphagame/internal/model"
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
	// Conflict lists constraints that are proven not to hold together.
	Conflict []int
}

// Check tests the assumptions of the paper's theorems. alpha must be of the same game, in full and not reweighted.
func Check(ctx context.Context, game *interp.Game, alpha AlphaResult) Guarantees {
	m := modelOf(game)
	curvature, slope := assumptions.Curvature(ctx, m), assumptions.Slope(ctx, m)
	jacobian := assumptions.NewJacobian(ctx, m, curvature.Uppers)
	smooth, concave := smooth(game), concavity(ctx, game, curvature)
	gradient := bounded("gradient_bound", "every own slope is at most D in size", slope.Upper())
	lipschitz := bounded("potential_smoothness", "the gradient of φ is L-Lipschitz", math.Inf(1))
	if m.Joint != nil {
		lipschitz.Detail = "it serves only Theorem 2, which is for one action a player"
	} else if alpha.Obstacle == nil && !alpha.OwnPotential {
		lipschitz = bounded(lipschitz.Name, lipschitz.Statement, jacobian.Lipschitz(alpha.Sharp.Upper == 0))
	}
	rows, spectral := rowDominance(game, jacobian), spectralDominance(jacobian)
	unique := uniqueness(m, jacobian, smooth, rows, spectral)
	if unique.Verdict == Unknown && m.Plain() {
		count(ctx, game, &unique, smooth.Verdict == Proven && concave.Verdict == Proven)
	}
	g := Guarantees{
		Assumptions:    []Assumption{smooth, concave, gradient, lipschitz, rows, spectral, unique},
		PotentialBound: assumptions.PotentialBound(m, slope.Uppers),
		Moves:          math.Inf(1),
	}
	if m.Constraints != nil {
		g.Conflict = Conflict(ctx, game)
	}
	disregardInfeasible(m, g.Assumptions)
	if alpha.OwnPotential {
		g.PotentialBound = m.EnclosePotential().Magnitude()
	}
	if math.IsInf(alpha.Alpha, 1) || alpha.Alpha == 0 || alpha.ExactPotential && !alpha.OwnPotential {
		return g // both theorems need an α above 0
	}
	if !math.IsInf(g.PotentialBound, 1) && !game.OneSided() {
		g.Moves = math.Ceil(interval.Point(g.PotentialBound).Scale(2).Div(interval.Point(alpha.Alpha)).Hi)
	}
	if concave.Verdict == Proven && gradient.Verdict == Proven && lipschitz.Verdict == Proven && m.Plain() {
		g.Step = theoremStep(alpha.General.Upper, lipschitz.Value, gradient.Value, m)
	}
	return g
}

const stepRounding = 1e-14 // more than the dozen roundings in the formula of the step can add

// theoremStep is the largest step that Theorem 2 allows, rounded down.
func theoremStep(alpha, L, D float64, m *model.Model) float64 {
	widest := 0.0
	for action := range m.Size() {
		widest = max(widest, m.Width(action).Hi)
	}
	if L == 0 {
		L = D / widest // any larger L holds too, and the theorem needs a positive one
	}
	c1 := 1 / widest
	c2 := min(2*c1/L, 1/D)
	step := min(1/L, 2*c1*c1*alpha*alpha/(L*D*D), L*c2*c2*alpha*alpha/(2*(c1*alpha*D+c1*c1*alpha*alpha)))
	return model.Size(step * (1 - stepRounding))
}
