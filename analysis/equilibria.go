package analysis

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/certify/equilibria"
	"github.com/alphagame/alphagame/interp"
)

// Equilibrium is a verified equilibrium.
type Equilibrium struct {
	Profile []float64
	Welfare float64
	Stable  Verdict // as [Stability] gives it
	// Exact says that a true equilibrium is proven to be within rounding of Profile. Otherwise it may be only within the
	// tolerance of being one, as where a player's two best moves tie.
	Exact bool
}

// Region is a box of profiles.
type Region struct{ Lower, Upper []float64 }

// EquilibriaOptions says how hard [Equilibria] works. The zero value is ready for use.
type EquilibriaOptions struct {
	// Effort multiplies the budget of work, which is several seconds' worth. Zero means 1.
	Effort float64
	// Solve, if not nil, looks for an equilibrium from a start. It is asked about what the search leaves undecided.
	Solve func(start []float64) []float64
}

// EquilibriaResult lists the equilibria of a game.
type EquilibriaResult struct {
	// Equilibria is in order of welfare, the highest first.
	Equilibria []Equilibrium
	// Complete says that there is proven to be no other. Otherwise any other is in one of the Undecided regions,
	// as a continuum is. Only a few of its points are listed.
	Complete  bool
	Undecided []Region
	// Exhausted says that the work ran out. TooLarge says that the game has more than [SearchLimit] actions,
	// so that its list is complete only if it is proven to have at most one equilibrium.
	Exhausted, TooLarge bool
}

// SearchLimit is the most actions for which [Equilibria] searches the whole box.
const SearchLimit = equilibria.Limit

// solvedRegions is the most undecided regions from which a solver starts.
const solvedRegions = 20

// Equilibria lists the equilibria of a game, and tries to prove that there are no others.
// It refuses a game with constraints or an unbounded interval. If ctx ends, the list is what it has.
func Equilibria(ctx context.Context, game *interp.Game, options EquilibriaOptions) (r EquilibriaResult, err error) {
	m := modelOf(game)
	if m.Constraints != nil {
		return r, errors.New("the equilibria of a game with constraints cannot be listed, since a shared constraint usually makes them a continuum; solve finds the variational one")
	}
	if m.Unbounded() {
		return r, errors.New("the equilibria can be listed only on a finite box; give each interval finite ends")
	}
	var found equilibria.Result
	unique := false
	r.TooLarge = m.Size() > SearchLimit
	if !r.TooLarge {
		found = equilibria.Find(ctx, m, int(min(equilibria.DefaultWork*cmp.Or(options.Effort, 1), mostWork)))
	}
	// The search is exponential even in a market that is plainly monotone.
	if r.TooLarge || found.Exhausted && len(found.Isolated) < 2 && ctx.Err() == nil {
		var box equilibria.Box
		box, unique = confine(ctx, m)
		if unique || r.TooLarge {
			found = equilibria.Result{Undecided: []equilibria.Box{box}}
		}
	}
	r.Exhausted = found.Exhausted
	e := NewEvaluator(ctx, game)
	list := func(profile []float64, exact bool) bool {
		v, err := Verify(ctx, game, profile, DefaultTolerance, 0)
		if err == nil && v.Equilibrium {
			r.Equilibria = append(r.Equilibria, Equilibrium{profile, e.Welfare(profile), Stability(game, profile), exact})
		}
		return err == nil && v.Equilibrium
	}
	for _, c := range found.Isolated {
		if !list(simplest(c.Box), c.Exact) && !list(c.Mid(), c.Exact) {
			r.Undecided = append(r.Undecided, regionOf(c.Box))
		}
	}
	listIfNew := func(profile []float64) bool {
		return !slices.ContainsFunc(r.Equilibria, func(known Equilibrium) bool { return equilibria.Around(known.Profile).Near(profile) }) && list(profile, false)
	}
	for k, box := range found.Undecided {
		listed := listIfNew(simplest(box))
		if !listed && options.Solve != nil && k < solvedRegions && ctx.Err() == nil {
			profile := options.Solve(box.Mid())
			listed = box.Near(profile) && listIfNew(profile)
		}
		if !listed || !unique {
			r.Undecided = append(r.Undecided, regionOf(box))
		}
	}
	slices.SortStableFunc(r.Equilibria, func(a, b Equilibrium) int {
		if math.Abs(a.Welfare-b.Welfare) > rounding*math.Abs(a.Welfare) {
			return cmp.Compare(b.Welfare, a.Welfare)
		}
		return slices.Compare(a.Profile, b.Profile)
	})
	r.Complete = r.Undecided == nil
	return r, nil
}

// simplest returns the middle of a box, with 0 where that is within rounding of it.
func simplest(box equilibria.Box) []float64 {
	profile := box.Mid()
	for k, span := range box {
		if span.Contains(0) && span.Width() < rounding {
			profile[k] = 0
		}
	}
	return profile
}

func regionOf(box []interval.Interval) (r Region) {
	for _, span := range box {
		r.Lower, r.Upper = append(r.Lower, span.Lo), append(r.Upper, span.Hi)
	}
	return r
}

// Stability says whether gradient dynamics return to an equilibrium from near it: Proven for yes, and Refuted for no.
// It goes by the Jacobian there, in floating point. It is Unknown at a kink, on a constraint, where an eigenvalue's real
// part is about 0, and past 200 free actions unless the Jacobian is diagonally dominant.
func Stability(game *interp.Game, equilibrium []float64) Verdict {
	m := modelOf(game)
	if m.Constraints != nil && (slices.Contains(m.Constraints.Equality, true) ||
		feasible.Of(m).Judge(equilibrium, m.Enclose(equilibrium, equilibrium), DefaultTolerance).Binding != nil) {
		return Unknown
	}
	switch stable, known := equilibria.Stable(m, equilibrium); {
	case stable:
		return Proven
	case known:
		return Refuted
	}
	return Unknown
}
