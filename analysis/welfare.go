package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/certify/quadratic"
	"github.com/alphagame/alphagame/internal/certify/welfare"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// Maximum is the best profile found for welfare or for φ.
type Maximum struct {
	Profile []float64 // nil if no profile was found to meet the constraints
	Welfare float64   // at Profile, or NaN if there is none
	// Proven says that no profile is better by more than a millionth of the value, or of how far that
	// falls around Profile if this is less. Otherwise it is only the best found.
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
// so the optimum is never worse than they are; one outside the box is ignored.
// If ctx ends, the maxima are the best so far.
func Welfare(ctx context.Context, game *interp.Game, starts ...[]float64) WelfareResult {
	m := modelOf(game)
	starts = slices.DeleteFunc(slices.Clone(starts), func(start []float64) bool { return CheckProfile(game, start) != nil })
	var r WelfareResult
	var potential, optimum welfare.Peak
	if lq := quadratic.Recognise(ctx, m); lq != nil && (m.Potential != nil || !m.Plain()) {
		// The welfare theorem is about the integral, on a finite box.
		potential = welfare.Potential(ctx, m, starts)
		optimum = welfare.Quadratic(ctx, m, lq, quadratic.Welfare, append(starts, potential.Profile))
	} else if lq != nil {
		potential = welfare.Quadratic(ctx, m, lq, quadratic.Potential, starts)
		optimum = welfare.Quadratic(ctx, m, lq, quadratic.Welfare, append(starts, potential.Profile))
		r.LinearQuadratic, r.Clauses = true, contraction(m, lq)
		if !slices.ContainsFunc(r.Clauses, func(clause Assumption) bool { return clause.Verdict != Proven }) {
			r.Bounds = welfareBounds(lq)
		}
	} else {
		potential = welfare.Potential(ctx, m, starts)
		optimum = welfare.Optimum(ctx, m, append(starts, potential.Profile))
	}
	e := NewEvaluator(ctx, game)
	maximum := func(p welfare.Peak) Maximum {
		if p.Infeasible {
			return Maximum{nil, math.NaN(), false, "no feasible profile was found"}
		}
		return Maximum{p.Profile, e.Welfare(p.Profile), p.Proven, p.Method}
	}
	r.Optimum, r.PotentialMaximum, r.Ratio = maximum(optimum), maximum(potential), math.NaN()
	if r.Optimum.Welfare > 0 && r.PotentialMaximum.Welfare > 0 {
		r.Ratio = r.Optimum.Welfare / r.PotentialMaximum.Welfare
	}
	return r
}

// contraction checks the welfare theorem's assumption. A clause that holds with equality on paper passes.
func contraction(m *model.Model, lq *quadratic.Game) []Assumption {
	room := min(-slices.Max(m.Lower), slices.Min(m.Upper)) + 0
	beta, limit := floats.Norm(lq.Beta, math.Inf(1)), (1-2*lq.Gamma)*room
	clause := func(name, statement string, holds bool, value float64, detail string) Assumption {
		a := Assumption{Name: name, Statement: statement, Verdict: Refuted, Value: value, Detail: detail}
		if math.IsInf(lq.Gamma, 1) && name != "intervals" {
			a.Verdict, a.Value, a.Detail = Unknown, math.NaN(), "the game has too many pairs to find γ"
		} else if holds {
			a.Verdict = Proven
		}
		return a
	}
	return []Assumption{
		clause("gamma", "|γ| < 1/2", lq.Gamma < 0.5-rounding, lq.Gamma, fmt.Sprintf("|γ| = N · max |γGᵢⱼ| = %.6g", lq.Gamma)),
		clause("weights", "every |Gᵢⱼ| ≤ 1/N", true, math.NaN(), "only γG is known, and that |γ| is the least for which this holds"),
		clause("intervals", "every interval holds [−ã, ã], for some ã ≥ 0", room >= 0, math.NaN(), fmt.Sprintf("the largest ã is %.6g", room)),
		clause("beta", "max |βᵢ| ≤ (1 − 2|γ|) ã", room >= 0 && beta <= limit*(1+rounding), beta, fmt.Sprintf("max |βᵢ| = %.6g, against %.6g", beta, limit)),
	}
}

func welfareBounds(lq *quadratic.Game) *WelfareBounds {
	bySpread := func(s float64) float64 { return (1 + s) * (1 + s) * (1 + s) / ((1 - s) * (1 - s)) }
	return &WelfareBounds{
		Eigenvalue: (1 - lq.Least) * (1 - lq.Least/2) * (1 - lq.Least/2) / ((1 - lq.Greatest) * (1 - lq.Greatest)),
		Network:    bySpread(lq.Spread),
		Gamma:      bySpread(2 * lq.Gamma),
	}
}
