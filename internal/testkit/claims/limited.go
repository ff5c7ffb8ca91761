package claims

import (
	"fmt"
	"math"

	"github.com/alphagame/alphagame/analysis"
)

func (t *trial) verifiedFeasible() error {
	const leeway = 10 // the engine may measure a shift by another length
	for _, outcome := range t.judged() {
		if !outcome.Verified || t.limits == nil {
			continue
		}
		t.tested = true
		if c := t.broken(outcome.Profile, leeway*tolerance); c >= 0 {
			return fmt.Errorf("%v is verified, but c%d is %v there", outcome.Profile, c, t.limits[c].value.float(outcome.Profile))
		}
	}
	return nil
}

// conflict holds that no profile meets the constraints that are said to be in conflict.
func (t *trial) conflict() error {
	var named []limit
	rows := analysis.Conflict(impatient(), t.compiled)
	for _, c := range rows {
		named = append(named, t.limits[c])
	}
	if named == nil {
		return nil
	}
	t.tested = true
	if profile := t.highestWithin(named, func([]float64) float64 { return 0 }); profile != nil {
		return fmt.Errorf("%v are said to be in conflict, but hold at %v", rows, profile)
	}
	return nil
}

// impliedBounds holds that they cut off no feasible profile, and no move from one.
func (t *trial) impliedBounds() error {
	lower, upper := t.compiled.Bounds()
	for k, a := range t.actions {
		if lower[k] != a.lower || upper[k] != a.upper && (!t.unbounded || a.upper != noLimit) {
			return fmt.Errorf("the interval of %s has become [%v, %v]", a.name, lower[k], upper[k])
		}
		if upper[k] >= a.upper {
			continue
		}
		from := t.highestWithin(t.limits, func(profile []float64) float64 { return profile[k] })
		if from == nil {
			continue
		}
		past := move{t.owner(k), from, with(from, k, upper[k]+a.unit*math.Pow10(2-t.IntN(8)))}
		if t.exceeds(from[k], upper[k]) || t.allowed(past) {
			return fmt.Errorf("%s is said to end at %v, but %v is feasible, or %+v", a.name, upper[k], from, past)
		}
	}
	return nil
}

// limitedAlpha holds that round a rectangle of feasible profiles the movers gain at most α a move.
func (t *trial) limitedAlpha() error {
	const rectangles = 6
	alpha := t.alpha().Alpha
	for n := 0; n < rectangles && !math.IsInf(alpha, 1); n++ {
		from, to, players := t.feasible(), t.feasible(), t.Perm(len(t.players))[:2]
		if from == nil || to == nil {
			return nil
		}
		profile, gains, inside := from, point(0), true
		for _, target := range [][]float64{to, from} {
			for _, player := range players {
				m := t.towards(player, profile, target)
				profile, gains, inside = m.to, gains.plus(t.gain(m)), inside && meets(m.to, t.limits)
			}
		}
		if inside && t.exceeds(gains.abs().float()-gains.rounding(), 4*alpha) {
			return fmt.Errorf("α is %v, but players %v gain %v between %v and %v", alpha, players, gains.float(), from, to)
		}
	}
	return nil
}

// feasibleWitnesses holds that every profile on which a lower bound rests meets the constraints.
func (t *trial) feasibleWitnesses() error {
	var profiles [][]float64
	if r := t.alpha().Floor; r.Value > 0 {
		for corner := range 4 {
			profiles = append(profiles, with(with(r.At, r.Actions[0], r.Corners[0][corner/2]), r.Actions[1], r.Corners[1][corner%2]))
		}
	}
	if gain := t.alpha().LargestGain; gain.Lower > 0 {
		profiles = append(profiles, gain.At)
	}
	if b := t.best(); b != nil && b.Lower > 0 {
		profiles = append(profiles, b.Cycle.Profiles()...)
	}
	for _, profile := range profiles {
		t.tested = t.limits != nil
		if c := t.broken(profile, witnessShare); c >= 0 {
			return fmt.Errorf("a lower bound rests on %v, where c%d is %v", profile, c, t.limits[c].value.float(profile))
		}
	}
	return nil
}

func (t *trial) limitedLargestGain() error {
	e := t.alpha().LargestGain
	if !(e.Lower <= e.Upper) {
		return fmt.Errorf("the enclosure is [%v, %v]", e.Lower, e.Upper)
	}
	player := t.IntN(len(t.players))
	worst := t.highestWithin(t.limits, neg(t.own[player]).float)
	if worst == nil || math.IsInf(e.Upper, 1) {
		return nil
	}
	m := t.bestMove(player, worst, 0)
	if gain := t.gain(m); t.allowed(m) && t.exceeds(gain.low(), e.Upper) {
		return fmt.Errorf("the upper end is %v, but %+v gains %v", e.Upper, m, gain.float())
	}
	return nil
}

func (t *trial) limitedOptimum() error {
	stated, welfare := t.maxima().Optimum, t.welfare()
	if math.IsNaN(stated.Welfare) {
		return nil
	}
	if c := t.broken(stated.Profile, witnessShare); c >= 0 {
		return fmt.Errorf("the optimum is %v, where c%d is %v", stated.Profile, c, t.limits[c].value.float(stated.Profile))
	}
	rival := t.highestWithin(t.limits, welfare.float)
	if !stated.Proven || rival == nil {
		return nil
	}
	reached := at(stated.Profile).value(welfare)
	better := at(rival).value(welfare).minus(reached)
	if t.exceeds(better.float(), optimality*reached.abs().high()+better.rounding()) {
		return fmt.Errorf("%v is proven best (%s), but %v is better by %v", stated.Profile, stated.Method, rival, better.float())
	}
	return nil
}
