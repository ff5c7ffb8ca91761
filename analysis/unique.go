package analysis

import (
	"context"
	"slices"

	"github.com/alphagame/alphagame/internal/bound/smoothness"
	"github.com/alphagame/alphagame/internal/certify/assumptions"
	"github.com/alphagame/alphagame/internal/certify/equilibria"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// stages are the rounds of shrinking before each try at a proof. A couple are often enough, and each costs more than the try.
var stages = [...]int{2, 200}

// confine returns a box that holds every equilibrium, and whether there is proven to be at most one.
// Each is an equilibrium of the game on that box too.
func confine(ctx context.Context, m *model.Model) (box equilibria.Box, unique bool) {
	for stage, rounds := range stages {
		lower, upper := equilibria.Shrink(ctx, m, rounds)
		if stage > 0 && slices.Equal(lower, m.Lower) && slices.Equal(upper, m.Upper) {
			break
		}
		part, report, err := smoothness.Examine(ctx, m.On(lower, upper))
		if err == nil && report.Undefined == nil {
			m = part
		}
		if atMostOne(ctx, m) {
			return m.Box(), true
		}
	}
	return m.Box(), false
}

// atMostOne reports whether a game is proven a contraction, or strongly monotone.
func atMostOne(ctx context.Context, m *model.Model) bool {
	if slices.Equal(m.Lower, m.Upper) {
		return true
	}
	jacobian := assumptions.NewJacobian(ctx, m, assumptions.Curvature(ctx, m).Uppers)
	_, excess := jacobian.Dominance()
	return excess.Upper() < 0 || jacobian.Monotone()
}

// countEffort is the share of the search's usual work that Check spends on it.
const countEffort = 0.04

// count settles uniqueness where no contraction holds on the whole box: by listing the equilibria of a small game, or by a
// contraction on the box that best responses leave.
func count(ctx context.Context, game *interp.Game, a *Assumption, exists bool) {
	m := modelOf(game)
	proven := func(detail string) {
		a.Verdict, a.Statement, a.Detail = Proven, noMoreThanOne, detail
		if exists {
			a.Statement = exactlyOne
		}
	}
	if m.Size() <= SearchLimit {
		found := equilibria.Find(ctx, m, countEffort*equilibria.DefaultWork)
		// A profile that is only within the tolerance neither shows that there is one, nor that there are two.
		exact := slices.DeleteFunc(slices.Clone(found.Isolated), func(c equilibria.Candidate) bool { return !c.Exact })
		exists = exists || len(exact) > 0
		switch {
		case len(exact) > 1:
			a.Verdict, a.At, a.Detail = Refuted, exact[1].Mid(), "there are several, which alphagame equilibria lists"
			return
		case found.Undecided == nil && len(found.Isolated) == 1:
			proven("a search of the whole box leaves one")
			return
		case found.Undecided == nil && found.Isolated == nil:
			a.Statement, a.Verdict, a.Detail = exactlyOne, Refuted, "a search of the whole box leaves none"
			return
		}
	}
	if _, unique := confine(ctx, m); unique {
		proven("best responses confine the equilibria to a smaller box, on which there is at most one")
	}
}

const (
	exactlyOne    = "the game has exactly one equilibrium"
	noMoreThanOne = "the game has at most one equilibrium"
)
