package response

import (
	"context"
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/model"
)

// Verdict is what is proven of a profile. It is the one place where gains are held to tolerances.
type Verdict struct {
	// Gap encloses the most that any player can gain. The owner of Action gains Gap.Lo by moving to Response.
	Gap      interval.Interval
	Action   int
	Response float64
	// Verified says that each player's gain is proven to be within its target: its tolerance, or what is allowed if
	// that is more. Equilibrium says that each is within its tolerance.
	Verified, Equilibrium bool
	// Target is that of Worst, who has the largest if the profile is verified, and otherwise is furthest past its own.
	Target    float64
	Worst     int
	WorstGain interval.Interval
	// Scale is the largest of the players' scales.
	Scale float64
	// Flat lists the actions around whose value the utility does not change.
	Flat []int
}

// negligible is the gain, relative to a player's scale, below which its bound is not narrowed.
const negligible = 1e-16

// Verify proves each player's gain, as closely as the gap and the verdict need.
func (p *Programs) Verify(ctx context.Context, profile []float64, tolerance, allowed float64) Verdict {
	v := verification{
		Programs: p, at: p.model.Enclose(profile, profile), tolerance: tolerance, allowed: allowed,
		standings: make([]Standing, len(profile)), gains: make([]interval.Interval, len(profile)),
	}
	p.NewScaler().Each(ctx, profile, func(action int, standing Standing) { v.standings[action] = standing })

	// One step bounds everyone. The likeliest players then set the level that the others need only get under.
	v.prove(func(int) float64 { return math.Inf(1) }, func(int) bool { return true })
	line := p.NewLine()
	narrow := func(action int) (response float64) {
		v.gains[action], response = line.Gain(v.at, action, min(negligible, tolerance)*v.standings[action].Scale)
		return response
	}
	narrow(v.most(v.lower))
	narrow(v.most(v.upper))
	level, goal := v.lower(v.most(v.lower))*(1+Precision), v.goal()
	threshold := func(action int) float64 { return min(max(level, negligible*v.standings[action].Scale), goal(action)) }
	v.prove(threshold, func(action int) bool { return v.upper(action) > threshold(action) && ctx.Err() == nil })

	action, highest := v.most(v.lower), v.most(v.upper)
	if v.lower(action) == 0 || math.IsInf(v.upper(highest), 1) {
		action = highest
	}
	response := narrow(action)
	verdict := v.judge()
	verdict.Gap = interval.Interval{Lo: v.lower(action), Hi: v.upper(v.most(v.upper))}
	verdict.Action, verdict.Response = action, response
	return verdict
}

type verification struct {
	*Programs
	at                 *model.Ranges
	tolerance, allowed float64
	standings          []Standing
	gains              []interval.Interval
}

func (v *verification) lower(action int) float64    { return v.gains[action].Lo }
func (v *verification) upper(action int) float64    { return v.gains[action].Hi }
func (v *verification) estimate(action int) float64 { return v.standings[action].Gain }

func (v *verification) tolerated(action int) float64 {
	return min(v.tolerance*v.standings[action].Scale, math.MaxFloat64)
}

func (v *verification) target(action int) float64 {
	return min(max(v.allowed, v.tolerated(action)), math.MaxFloat64)
}

func (v *verification) prove(threshold func(action int) float64, wanted func(action int) bool) {
	parallel.Each(len(v.gains), func() func(int) {
		line := v.NewLine()
		return func(action int) {
			if wanted(action) {
				v.gains[action], _ = line.Gain(v.at, action, threshold(action))
			}
		}
	})
}

// goal returns the strictest limit that every player's estimated gain meets, since no other is worth a proof.
func (v *verification) goal() func(action int) float64 {
	for _, limit := range []func(int) float64{v.tolerated, v.target} {
		if v.within(v.estimate, limit) {
			return limit
		}
	}
	return func(int) float64 { return math.Inf(1) }
}

func (v *verification) judge() Verdict {
	verdict := Verdict{Verified: v.within(v.upper, v.target), Equilibrium: v.within(v.upper, v.tolerated)}
	past := func(gain func(int) float64) func(int) float64 {
		return func(action int) float64 {
			if v.upper(action) <= v.target(action) {
				return -1
			}
			return gain(action) / max(v.target(action), math.SmallestNonzeroFloat64)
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
	for action, standing := range v.standings {
		verdict.Scale = max(verdict.Scale, standing.Scale)
		if standing.Flat {
			verdict.Flat = append(verdict.Flat, action)
		}
	}
	return verdict
}

func (v *verification) within(gain, limit func(action int) float64) bool {
	for action := range v.gains {
		if !(gain(action) <= limit(action)) {
			return false
		}
	}
	return true
}

// most returns the first action of the largest value.
func (v *verification) most(value func(action int) float64) (best int) {
	largest := math.Inf(-1)
	for action := range v.gains {
		if x := value(action); x > largest {
			best, largest = action, x
		}
	}
	return best
}
