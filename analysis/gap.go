package analysis

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// DefaultTolerance is the gain that counts as none, relative to each player's own scale.
const DefaultTolerance = 1e-9

// NashGap encloses the most that any one player can gain by changing its actions, all at once, within the
// constraints that bind it.
type NashGap struct {
	// Upper is +Inf if a utility is not finite at the profile, or has no bound.
	Lower, Upper float64
	// Player gains at least Lower by moving its actions to Responses, of which Response is the first.
	// If Lower is 0, it is the player of the highest bound.
	Player    int
	Response  float64
	Responses []float64
	// Scale is the largest of the players' scales at the profile.
	Scale float64
	// Obstacle names the term that leaves Upper without a bound, if one is to blame.
	Obstacle *dsl.Diagnostic
}

// Verification is a profile's gap, held to a target for each player: the tolerance times that player's scale,
// or the gain that is allowed to everyone if that is more.
type Verification struct {
	Gap NashGap
	// Verified says that every player's gain is proven to be within its target. Then Gap.Upper is at most Target.
	Verified bool
	// Equilibrium says that every gain is even within the tolerance. Any other verified profile is approximate.
	Equilibrium bool
	// Target is that of the player Worst, whose gain is between WorstLower and WorstUpper. For a verified profile it
	// is the largest target. For any other, that player is the furthest past its own.
	Target                 float64
	Worst                  int
	WorstLower, WorstUpper float64
	// Indifferent lists the players whose utility is flat around their own action.
	Indifferent []int
	// A profile that has a Broken constraint is not verified. Its gap is over moves that violate none by more,
	// within the bounds that the constraints imply.
	Feasibility
}

// Gap proves the Nash gap of a profile. The only error is that of [CheckProfile].
func Gap(ctx context.Context, game *interp.Game, profile []float64) (NashGap, error) {
	v, err := Verify(ctx, game, profile, DefaultTolerance, 0)
	return v.Gap, err
}

// Verify proves the gap of a profile, and judges it. The only error is that of [CheckProfile].
// Multipliers for the constraints may make the proof quicker. Wrong ones cannot make it wrong.
func Verify(ctx context.Context, game *interp.Game, profile []float64, tolerance, allowed float64, multipliers ...float64) (Verification, error) {
	if err := CheckProfile(game, profile); err != nil {
		return Verification{}, err
	}
	m := modelOf(game)
	v := response.Of(m).Verify(ctx, profile, multipliers, tolerance, allowed)
	gap := NashGap{Lower: v.Gap.Lo, Upper: v.Gap.Hi, Player: int(v.Player), Response: v.Responses[0], Responses: v.Responses, Scale: v.Scale}
	if math.IsInf(gap.Upper, 1) && ctx.Err() == nil {
		gap.Obstacle = unboundedTerm(game, profile, v.Player)
	}
	var indifferent []int
	for _, player := range v.Flat {
		indifferent = append(indifferent, int(player))
	}
	return Verification{
		Gap: gap, Verified: v.Verified, Equilibrium: v.Equilibrium, Indifferent: indifferent,
		Target: v.Target, Worst: int(v.Worst), WorstLower: v.WorstGain.Lo, WorstUpper: v.WorstGain.Hi, Feasibility: feasibility(v.Constraints),
	}, nil
}

// unboundedTerm names the first term of a utility that has no finite bound, at a profile or along the own action.
func unboundedTerm(game *interp.Game, profile []float64, player model.Player) *dsl.Diagnostic {
	m, fault := modelOf(game), "has no finite value at this profile"
	hint := "keep the term finite: start the interval a little inside, as in [0.001, 1], or add a small constant inside the expression"
	action, _ := m.Span(player)
	origin, found := m.Enclose(profile, profile).Unbounded(m.Payoffs(), action)
	if !found {
		lower, upper := slices.Clone(profile), slices.Clone(profile)
		var names []string
		for action := range m.ActionsOf(player) {
			lower[action], upper[action], names = m.Lower[action], m.Upper[action], append(names, game.Action(action))
			if !m.Interval(action).Finite() {
				hint = boundTheAction
			}
		}
		fault = "could not be bounded over the interval of " + strings.Join(names[:min(len(names), listed)], ", ")
		origin, found = m.Enclose(lower, upper).Unbounded(m.Payoffs(), action)
	}
	if !found {
		return nil
	}
	return new(game.Compiled().Term(origin, fault+", so the gain of player "+game.Compiled().Owner(action)+" has no proven bound", hint))
}
