// Package quadratic recognises linear-quadratic games, uᵢ = −aᵢ²/2 + βᵢaᵢ + γaᵢ Σⱼ Gᵢⱼaⱼ, by their derivatives.
package quadratic

import (
	"context"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/certify/potential"
	"github.com/alphagame/alphagame/internal/model"
)

// rounding is how far from -1 the rounding of coefficients may leave the diagonal.
const rounding = 1e-15

// UnitJacobian reports whether the Jacobian is constant, with −1 on its diagonal. The rest of it is γG.
func UnitJacobian(m *model.Model) bool {
	if m.Joint != nil || potential.SlopeDegree(m.Utilities) > 1 {
		return false
	}
	return !slices.ContainsFunc(jacobian(m).Diagonal(), func(d float64) bool { return !(math.Abs(d+1) <= rounding) })
}

func jacobian(m *model.Model) *model.Linear {
	point := m.NewPoint()
	point.Set(m.Centre())
	return point.Linearize(nil, m.Utilities, model.SlopeGradient)
}

// Recognise returns the game if its utilities have exactly the form, and its welfare is their sum. Otherwise it returns nil.
// If ctx ends, the bounds on the eigenvalues may be loose.
func Recognise(ctx context.Context, m *model.Model) *Game {
	if m.Welfare != nil || !UnitJacobian(m) {
		return nil
	}
	// The derivatives settle all but what a utility is where its own action is 0.
	for _, f := range m.Utilities.Families {
		g := autodiff.NewGraph()
		own := g.Variable(0)
		rest := g.Rewrite(g.Inline(f.Tape, nil)[0], func(e autodiff.Expr) (autodiff.Expr, bool) { return autodiff.Zero, e == own })
		if simplify.New(g, func(int) interval.Interval { return interval.Entire() }).Simplify(rest) != autodiff.Zero {
			return nil
		}
	}
	return newGame(ctx, m)
}
