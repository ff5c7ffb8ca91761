package welfare

import (
	"context"
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/certify/assumptions"
	"github.com/alphagame/alphagame/internal/certify/potential"
	"github.com/alphagame/alphagame/internal/certify/quadratic"
	"github.com/alphagame/alphagame/internal/model"
)

// Quadratic maximises welfare or φ in a linear-quadratic game.
func Quadratic(ctx context.Context, m *model.Model, game *quadratic.Game, share float64, starts [][]float64) Peak {
	s := search{ctx, m, game.Objective(share), 2 * m.Utilities.Work()}
	switch {
	case (!game.Concave(share) || !m.Plain()) && share == quadratic.Welfare:
		return s.prove(s.local(starts))
	case !game.Concave(share) || !m.Plain():
		return s.local(starts)
	}
	peak := game.Peak(share)
	for action, x := range peak {
		if !m.Interval(action).Contains(x) {
			peak = nil
		}
	}
	if peak == nil {
		return s.concave(starts)
	}
	return Peak{Profile: peak, Proven: true, Method: "closed form"}
}

// What φ costs, which is a quadrature.
const (
	usualNodes   = 100  // for one value and gradient
	linearSaving = 20   // how many times fewer a linear integrand needs
	nodeWork     = 2000 // the overhead of a node, in instructions
	leastNodes   = 2000 // allowed however large the game, so that a climb gets started
)

// Potential maximises φ, based at the centre.
func Potential(ctx context.Context, m *model.Model, starts [][]float64) Peak {
	phi := potential.New(ctx, m, m.Centre())
	s := search{ctx, m, func(gradient, x []float64) float64 {
		// An integrand that needs many panels costs far more than was reckoned.
		if phi.Nodes > max(searchWork/(m.Utilities.Work()+nodeWork), leastNodes) {
			return math.Inf(-1)
		}
		phi.Gradient(gradient, x)
		value, _ := phi.Value(x, false)
		return value
	}, usualNodes * (m.Utilities.Work() + callWork)}
	// With a constant Jacobian, the Hessian of φ is its symmetric part.
	if m.Potential == nil && potential.SlopeDegree(m.Utilities) <= 1 {
		s.cost /= linearSaving
		if assumptions.NewJacobian(ctx, m, assumptions.Curvature(ctx, m).Uppers).Monotone() {
			return s.concave(starts)
		}
	}
	return s.local(starts)
}

// Optimum maximises welfare.
func Optimum(ctx context.Context, m *model.Model, starts [][]float64) Peak {
	formulas := m.Payoffs()
	welfare := m.NewSummed(formulas, nil)
	if m.Welfare != nil {
		formulas, welfare = model.NewFormulas(model.Nobody, 1, []*model.Family{m.Welfare}), m.NewSummed(nil, m.Welfare)
	}
	s := search{ctx, m, welfare.Value, 4 * (formulas.Work() + m.Size())}
	return s.prove(s.local(starts))
}

const (
	provable    = 40          // actions; past this, branch and bound is not worth starting
	easy        = 6           // actions; up to this, it gets the whole budget
	proofWork   = 100_000_000 // that budget, in instructions
	leastMargin = 1e-300      // lets a peak of exactly 0 be proven, though bounds round outward
)

// prove runs branch and bound on welfare, if the game is small.
func (s search) prove(best Peak) Peak {
	m, x := s.model, model.NewExpansion()
	if m.Size() > provable || best.Infeasible {
		return best
	}
	if !m.Plain() {
		return s.proveWithin(best)
	}
	for action := range m.Size() {
		x.Number(action)
	}
	welfare, _ := written(x.Writer, m)
	box := m.Box()
	objective := bnb.Of(x.Graph, simplify.New(x.Graph, func(k int) interval.Interval { return box[k] }).Simplify(welfare))
	proof := bnb.NewSearch(objective, box)
	budget := min(proofWork, proofWork*easy*easy/(m.Size()*m.Size())) // a larger game closes soon or not at all
	margin := s.margin(best)
	threshold := func() float64 { return best.value + max(margin, leastMargin) }
	for tried := math.Inf(-1); !proof.Stuck() && proof.Upper() > threshold() && proof.Work < budget && s.ctx.Err() == nil; {
		proof.Split(threshold())
		if proof.Lower > max(best.value, tried) {
			tried = proof.Lower
			s.ascend(&best, proof.Best)
			margin = s.margin(best)
		}
	}
	best.Proven = proof.Upper() <= threshold()
	if best.Proven {
		best.Method = "branch and bound"
	}
	return best
}

// written returns welfare as a formula, with the families that it was written from.
func written(w model.Writer, m *model.Model) (autodiff.Expr, []*model.Family) {
	if m.Welfare != nil {
		return w.Tape(m.Welfare.Tape, m.Welfare, 0)[0], []*model.Family{m.Welfare}
	}
	var terms []autodiff.Expr
	for player := range model.Player(m.Players()) {
		terms = append(terms, w.Utility(m, player))
	}
	return w.Sum(terms), m.Payoffs().Families
}
