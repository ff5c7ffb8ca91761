package response

import (
	"context"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/model"
)

// Verdict is what is proven of a profile. It is the one place where gains are held to tolerances.
type Verdict struct {
	// Gap encloses the most that any player can gain. Player gains Gap.Lo by moving its actions to Responses.
	Gap       interval.Interval
	Player    model.Player
	Responses []float64
	// Verified says that each player's gain is proven to be within its target: its tolerance, or what is allowed if
	// that is more. Equilibrium says that each is within its tolerance.
	Verified, Equilibrium bool
	// Target is that of Worst, who has the largest if the profile is verified, and otherwise is furthest past its own.
	Target    float64
	Worst     model.Player
	WorstGain interval.Interval
	// Scale is the largest of the players' scales.
	Scale float64
	// Flat lists the players whose utility does not change around their actions.
	Flat []model.Player
	// Constraints is how the profile meets them. A profile that breaks one is not verified.
	Constraints feasible.Standing
}

// negligible is the gain, relative to a player's scale, below which its bound is not narrowed.
const negligible = 1e-16

// Verify proves each player's gain, as closely as the gap and the verdict need.
// The multipliers of the constraints are only a hint, and may be nil.
func (p *Programs) Verify(ctx context.Context, profile, multipliers []float64, tolerance, allowed float64) Verdict {
	overtime, stop := parallel.Extend(ctx, parallel.Overtime)
	defer stop()
	v := &verification{
		Programs: p, overtime: overtime, tolerance: tolerance, allowed: allowed,
		standings: make([]Standing, p.model.Players()), gains: slices.Repeat([]interval.Interval{{Hi: math.Inf(1)}}, p.model.Players()),
	}
	if p.model.Plain() {
		responses := v.verifyPlain(ctx, profile)
		return v.judge(responses)
	}
	c := p.At(profile, multipliers, tolerance)
	responses := v.verifyConstrained(ctx, c)
	v.gainer = v.likeliest()
	verdict := v.judge(responses)
	verdict.Constraints = c.standing
	if c.standing.Broken != nil {
		verdict.Verified, verdict.Equilibrium = false, false
	}
	return verdict
}

// likeliest returns the player who is proven to gain most, or else has the highest bound.
func (v *verification) likeliest() model.Player {
	player, highest := v.most(v.lower), v.most(v.upper)
	if v.lower(player) == 0 || math.IsInf(v.upper(highest), 1) {
		return highest
	}
	return player
}

// verifyPlain fills in the standings and the gains, and returns a profile with the response of the gainer.
func (v *verification) verifyPlain(ctx context.Context, profile []float64) []float64 {
	p, tolerance := v.Programs, v.tolerance
	v.at = p.model.Enclose(profile, profile)
	p.NewScaler(tolerance).Each(ctx, profile, func(player model.Player, standing Standing) { v.standings[player] = standing })

	// One step bounds everyone. The likeliest players then set the level that the others need only get under.
	v.prove(func(model.Player) float64 { return math.Inf(1) }, func(player model.Player) bool { return !late(v.overtime, player) })
	mover, responses := p.NewMover(), slices.Clone(profile)
	narrow := func(player model.Player) {
		v.gains[player] = mover.Gain(responses, v.at, player, min(negligible, tolerance)*v.standings[player].Scale)
	}
	narrow(v.most(v.lower))
	narrow(v.most(v.upper))
	level, goal := v.lower(v.most(v.lower))*(1+Precision), v.goal()
	threshold := func(player model.Player) float64 {
		return min(max(level, negligible*v.standings[player].Scale), goal(player))
	}
	v.prove(threshold, func(player model.Player) bool { return v.upper(player) > threshold(player) && ctx.Err() == nil })

	v.gainer = v.likeliest()
	narrow(v.gainer)
	return responses
}

type verification struct {
	*Programs
	overtime           context.Context // after which players are left without a bound
	at                 *model.Ranges
	tolerance, allowed float64
	standings          []Standing
	gains              []interval.Interval
	gainer             model.Player // whose response is shown
}

// late reports whether a player is passed over, since ctx has ended. The first are not, so a small game has its answer.
func late(ctx context.Context, player model.Player) bool {
	return player >= parallel.Stretch && ctx.Err() != nil
}

func (v *verification) lower(player model.Player) float64    { return v.gains[player].Lo }
func (v *verification) upper(player model.Player) float64    { return v.gains[player].Hi }
func (v *verification) estimate(player model.Player) float64 { return v.standings[player].Gain }

func (v *verification) tolerated(player model.Player) float64 {
	return min(v.tolerance*v.standings[player].Scale, math.MaxFloat64)
}

func (v *verification) target(player model.Player) float64 {
	return min(max(v.allowed, v.tolerated(player)), math.MaxFloat64)
}

func (v *verification) prove(threshold func(model.Player) float64, wanted func(model.Player) bool) {
	v.EachPlayer(func(mover *Mover, player model.Player) {
		if wanted(player) {
			v.gains[player] = v.gains[player].Meet(mover.Gain(nil, v.at, player, threshold(player)))
		}
	})
}

// goal returns the strictest limit that every player's estimated gain meets, since no other is worth a proof.
func (v *verification) goal() func(player model.Player) float64 {
	for _, limit := range []func(model.Player) float64{v.tolerated, v.target} {
		if v.within(v.estimate, limit) {
			return limit
		}
	}
	return func(model.Player) float64 { return math.Inf(1) }
}

func (v *verification) judge(responses []float64) Verdict {
	verdict := Verdict{Verified: v.within(v.upper, v.target), Equilibrium: v.within(v.upper, v.tolerated)}
	first, end := v.model.Span(v.gainer)
	verdict.Player, verdict.Responses = v.gainer, slices.Clone(responses[first:end])
	verdict.Gap = interval.Interval{Lo: v.lower(v.gainer), Hi: v.upper(v.most(v.upper))}
	past := func(gain func(model.Player) float64) func(model.Player) float64 {
		return func(player model.Player) float64 {
			if v.upper(player) <= v.target(player) {
				return -1
			}
			return gain(player) / max(v.target(player), math.SmallestNonzeroFloat64)
		}
	}
	switch {
	case verdict.Verified:
		verdict.Worst = v.most(v.target)
	case v.within(v.estimate, v.target):
		verdict.Worst = v.most(past(v.upper))
	default:
		verdict.Worst = v.most(past(v.estimate)) // the others' bounds were not narrowed
	}
	verdict.Target, verdict.WorstGain = v.target(verdict.Worst), v.gains[verdict.Worst]
	for player, standing := range v.standings {
		verdict.Scale = max(verdict.Scale, standing.Scale)
		if standing.Flat {
			verdict.Flat = append(verdict.Flat, model.Player(player))
		}
	}
	return verdict
}

func (v *verification) within(gain, limit func(player model.Player) float64) bool {
	for player := range model.Player(len(v.gains)) {
		if !(gain(player) <= limit(player)) {
			return false
		}
	}
	return true
}

// most returns the first player of the largest value.
func (v *verification) most(value func(player model.Player) float64) (best model.Player) {
	largest := math.Inf(-1)
	for player := range model.Player(len(v.gains)) {
		if x := value(player); x > largest {
			best, largest = player, x
		}
	}
	return best
}
