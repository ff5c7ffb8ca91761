package quadratic

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/internal/base/linear"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/model"
)

// Game is a linear-quadratic game. With C = γG, its welfare and its φ based at 0 are both
//
//	−|a|²/2 + β·a + share × aᵀ(C + Cᵀ)a/2,
//
// for the shares Welfare and Potential.
type Game struct {
	Beta []float64
	// Gamma is N max |Cᵢⱼ|, the least |γ| for which every |Gᵢⱼ| ≤ 1/N. Spread is maxᵢ Σⱼ |Cᵢⱼ| + |Cⱼᵢ|.
	// Both are +Inf if C has too many entries to visit.
	Gamma, Spread float64
	// Least and Greatest bound the eigenvalues of C + Cᵀ, and are those eigenvalues unless the game is large.
	Least, Greatest float64

	jacobian  *model.Linear
	symmetric *mat.SymDense // C + Cᵀ, or nil if the game is large
}

// The shares.
const (
	Welfare   = 1
	Potential = 0.5
)

const (
	exactLimit  = 1000 // actions up to which the eigenvalues are computed
	sparseLimit = 2000 // up to which C + Cᵀ is formed, to bracket them closely and to solve for a peak
	denseLimit  = 5000 // and up to which it is formed if the game is dense, where row sums bound them poorly
	denseShare  = 16   // a game is dense if it has an arc for one pair in this many
	entryLimit  = 500_000_000
)

func newGame(ctx context.Context, m *model.Model) *Game {
	n := m.Size()
	g := &Game{Beta: make([]float64, n), jacobian: jacobian(m)}
	origin := m.NewPoint()
	origin.Set(make([]float64, n))
	origin.Evaluate(g.Beta, m.Utilities, model.Slope)
	if n <= sparseLimit || n <= denseLimit && denseShare*m.Utilities.Work() >= n*n {
		g.symmetric = mat.NewSymDense(n, nil)
	}
	g.measure()
	g.Least, g.Greatest = -g.Spread, g.Spread
	overtime, stop := parallel.Extend(ctx, parallel.Overtime)
	defer stop()
	if ends, err := parallel.Until(overtime, g.spectrum); err == nil {
		g.Least, g.Greatest = ends[0], ends[1]
	}
	return g
}

// spectrum returns the closest bounds on the eigenvalues that the game's size allows.
func (g *Game) spectrum() [2]float64 {
	if len(g.Beta) <= exactLimit {
		if least, greatest, found := linear.Extremes(g.symmetric); found {
			return [2]float64{least, greatest}
		}
	} else if g.symmetric != nil {
		least, greatest := linear.Bracket(g.symmetric)
		return [2]float64{max(-g.Spread, least), min(g.Spread, greatest)}
	}
	return [2]float64{-g.Spread, g.Spread}
}

const (
	hubs          = 8    // so many first rows may hold everyone in a game that is still sparse
	concaveMargin = 1e-9 // far above the rounding of an eigenvalue, relative to the matrix
)

func (g *Game) measure() {
	var row model.Accumulator[float64]
	sums, visited := make([]float64, len(g.Beta)), 0
	for action := range sums {
		row.Reset(len(sums))
		g.jacobian.Row(action, func(other int, part float64) { *row.At(other) += part })
		// Rows that hold everyone show at once that the work would be too much.
		visited += len(row.Keys)
		tooDense := len(row.Keys) == len(sums)-1 && len(sums)*len(row.Keys) > entryLimit
		if visited > entryLimit || tooDense && action > hubs {
			g.Gamma, g.Spread = math.Inf(1), math.Inf(1)
			return
		}
		for k, other := range row.Keys {
			size := math.Abs(row.Values[k])
			g.Gamma, sums[action], sums[other] = max(g.Gamma, float64(len(sums))*size), sums[action]+size, sums[other]+size
			if g.symmetric != nil {
				g.symmetric.SetSym(action, int(other), g.symmetric.At(action, int(other))+row.Values[k])
			}
		}
	}
	g.Spread = floats.Max(sums)
}

// Objective returns welfare or φ.
func (g *Game) Objective(share float64) bnb.Function {
	pulled := make([]float64, len(g.Beta))
	return func(gradient, x []float64) (value float64) {
		g.jacobian.Mul(gradient, x)
		g.jacobian.MulTransposed(pulled, x)
		for k, a := range x {
			gradient[k] = g.Beta[k] - a + share*(gradient[k]+pulled[k]+2*a)
			value += a * (gradient[k] + g.Beta[k]) / 2
		}
		return value
	}
}

// Concave reports whether an Objective is strictly concave, by a margin that rounding cannot close.
func (g *Game) Concave(share float64) bool {
	return share*g.Greatest < 1-concaveMargin*max(1, g.Spread)
}

// Peak returns (I − share (C + Cᵀ))⁻¹ β, the maximiser of a Concave Objective without the box.
// It returns nil if the game is large.
func (g *Game) Peak(share float64) []float64 {
	if len(g.Beta) > sparseLimit {
		return nil
	}
	n := len(g.Beta)
	matrix, peak := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	matrix.ScaleSym(-share, g.symmetric)
	for k := range n {
		matrix.SetSym(k, k, 1)
	}
	if factor := new(mat.Cholesky); !factor.Factorize(matrix) || factor.SolveVecTo(peak, mat.NewVecDense(n, g.Beta)) != nil {
		return nil
	}
	return peak.RawVector().Data
}
