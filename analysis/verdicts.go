package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/bound/smoothness"
	"github.com/alphagame/alphagame/internal/certify/assumptions"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

func unknown(name, statement string) Assumption {
	return Assumption{Name: name, Statement: statement, Verdict: Unknown, Value: math.NaN()}
}

// bounded is the assumption that a quantity is finite.
func bounded(name, statement string, upper float64) Assumption {
	a := unknown(name, statement)
	if math.IsInf(upper, 1) {
		a.Detail = "no finite bound was found"
	} else {
		a.Verdict, a.Value = Proven, upper
	}
	return a
}

// smooth is refuted only by a derivative that is seen to jump or to blow up, since abs(x)^3 has a kink in name alone.
func smooth(game *interp.Game) Assumption {
	a, compiled := unknown("smooth", "each utility is twice continuously differentiable on the box"), game.Compiled()
	if !slices.ContainsFunc(compiled.Model.Utilities.Families, func(f *model.Family) bool { return f.Rough }) {
		a.Verdict = Proven
		return a
	}
	findings := compiled.Smoothness.Findings()
	if rough := smoothness.Witness(compiled.Model, findings); rough != nil {
		a.Verdict, a.Detail = Refuted, compiled.Rough(rough)
	} else if len(findings) > 0 {
		a.Detail = compiled.Rough(findings[0]) + ", but the utilities were not seen to be rough there"
	} else {
		a.Detail = "a fractional power meets 0 on the boundary of the box, which does no harm to α"
	}
	return a
}

func concavity(ctx context.Context, game *interp.Game, curvature *rowsearch.Search) Assumption {
	a := unknown("concave", "each utility is concave in its own action")
	m := modelOf(game)
	if m.Joint != nil {
		a.Statement = "each utility is concave in all of its own actions together"
	}
	switch {
	case m.Joint != nil && curvature.Lower <= 0:
		player, at, proven := assumptions.JointConcavity(ctx, m)
		if proven && curvature.Upper() > 0 {
			player = m.Owner(curvature.Highest(1, 0)[0])
		}
		switch {
		case at != nil:
			a.Verdict, a.At, a.Detail = Refuted, at, "the utility of player "+game.Player(int(player))+" curves upwards along a joint move"
		case !proven || curvature.Upper() > 0:
			a.Detail = "the utility of player " + game.Player(int(player)) + " could not be shown to curve downwards in every direction"
		default:
			a.Verdict = Proven
		}
	case curvature.Upper() <= 0:
		a.Verdict = Proven
	case curvature.Lower > 0:
		a.Verdict, a.At = Refuted, curvature.Profile()
		a.Detail = fmt.Sprintf("the utility of player %s curves upwards in %s, by %.4g",
			game.Compiled().Owner(curvature.Action), game.Action(curvature.Action), curvature.Lower)
	default:
		a.Detail = fmt.Sprintf("the curvature of player %s could not be shown to stay at or below 0", game.Compiled().Owner(curvature.Highest(1, 0)[0]))
	}
	return a
}

func rowDominance(game *interp.Game, jacobian *assumptions.Jacobian) Assumption {
	a := unknown("norm_inf", "each player's cross effects add up to less than its own curvature (‖γG‖∞ < 1)")
	ratio, excess := jacobian.Dominance()
	switch {
	case excess.Upper() < 0:
		a.Verdict = Proven
	case excess.Lower >= 0:
		a.Verdict, a.At, a.Detail = Refuted, excess.Profile(), "not those of player "+game.Compiled().Owner(excess.Action)
	}
	// The ratio takes its two parts at different profiles, so it can miss what the search has proven.
	if !math.IsInf(ratio, 1) && (ratio < 1 || a.Verdict != Proven) {
		a.Value = ratio
	}
	return a
}

func spectralDominance(jacobian *assumptions.Jacobian) Assumption {
	a := unknown("norm_2", "the spectral norm of the cross effects is less than the least own curvature (‖γG‖₂ < 1)")
	ratio, at := jacobian.Norm2()
	switch {
	case ratio < 1:
		a.Verdict = Proven
	case at != nil:
		a.Verdict, a.At = Refuted, at
	}
	if !math.IsInf(ratio, 1) {
		a.Value = ratio
	}
	return a
}

func uniqueness(m *model.Model, jacobian *assumptions.Jacobian, smooth, rows, spectral Assumption) Assumption {
	a := unknown("unique_equilibrium", exactlyOne)
	switch {
	case m.Constraints != nil && (slices.Max(m.Constraints.On) != model.Nobody || !feasible.Of(m).AllLinear()):
		a.Detail = "it can be proven only where the constraints are linear, and bind everyone whose actions they hold"
	case rows.Verdict == Proven && m.Plain():
		a.Verdict, a.Detail = Proven, "best responses are a contraction"
	case spectral.Verdict == Proven || jacobian.Monotone():
		a.Verdict, a.Detail = Proven, "the game is strongly monotone"
	default:
		a.Detail = "neither contraction nor strong monotonicity was proven; they suffice, but are not necessary"
	}
	if m.Constraints != nil {
		a.Statement = "the game has at most one variational equilibrium"
	} else if smooth.Verdict != Proven {
		a.Statement = noMoreThanOne // existence needs continuity up to the boundary
	}
	return a
}
