package claims

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/analysis"
)

func (t *trial) sharp() error { return t.encloses(t.alpha().Sharp, t.sharpRow) }

func (t *trial) general() error {
	if t.anyFixed() {
		return nil
	}
	return t.encloses(t.alpha().General, t.generalRow)
}

func (t *trial) reweighted() error {
	if !t.chance(0.2) {
		return nil // it costs several proofs
	}
	result := analysis.Alpha(impatient(), t.compiled, analysis.AlphaOptions{Effort: effort, Reweight: true, SharpOnly: true})
	if slices.ContainsFunc(result.Weights, func(w float64) bool { return !(w > 0) || math.IsInf(w, 1) }) {
		return fmt.Errorf("the weights are %v", result.Weights)
	}
	if err := t.encloses(result.Sharp, t.weighted(result.Weights).sharpRow); err != nil {
		return fmt.Errorf("with the weights %v, %w", result.Weights, err)
	}
	return nil
}

// encloses holds that no row passes the upper end, and that the lower end is reached where the result says.
func (t *trial) encloses(e analysis.Enclosure, row func(player int) *expr) error {
	if !(e.Lower <= e.Upper) {
		return fmt.Errorf("the enclosure is [%v, %v]", e.Lower, e.Upper)
	}
	if e.At != nil && e.Lower > 0 {
		if reached := at(e.At).value(row(e.Player)); t.exceeds(e.Lower, reached.high()) {
			return fmt.Errorf("the lower end is %v, but row %d at %v is %v", e.Lower, e.Player, e.At, reached.float())
		}
	}
	if math.IsInf(e.Upper, 1) {
		return nil
	}
	for _, i := range t.some(len(t.players)) {
		if value, profile := t.highest(row(i)); t.exceeds(value.low(), e.Upper) {
			return fmt.Errorf("the upper end is %v, but row %d at %v is %v", e.Upper, i, profile, value.float())
		}
	}
	return nil
}

// exact holds that an exact potential leaves no mismatch but what the rounding of coefficients explains.
func (t *trial) exact() error {
	const residue = 16 // the manual allows 2⁻⁴⁷, and a coefficient's doubt is 2⁻⁵¹
	if !t.alpha().ExactPotential {
		return nil
	}
	for _, i := range t.some(len(t.players)) {
		profile := t.sample()
		if row := at(profile).value(t.sharpRow(i)); t.exceeds(row.float(), residue*row.slack()) {
			return fmt.Errorf("the potential is called exact, but row %d at %v is %v", i, profile, row.float())
		}
	}
	return nil
}

// floor replays the rectangle, which may run either way round.
func (t *trial) floor() error {
	r := t.alpha().Floor
	if r.Value == 0 {
		return nil
	}
	if !(r.Value <= t.alpha().Sharp.Upper) {
		return fmt.Errorf("the floor %v is above α = %v", r.Value, t.alpha().Sharp.Upper)
	}
	actions := r.Actions
	if r.Players != [2]int{t.owner(actions[0]), t.owner(actions[1])} {
		return fmt.Errorf("the actions of %+v are not its players'", r)
	}
	profile, gains := with(with(r.At, actions[0], r.Corners[0][0]), actions[1], r.Corners[1][0]), point(0)
	for _, corner := range []int{1, 0} {
		for side, player := range r.Players {
			next := with(profile, actions[side], r.Corners[side][corner])
			gains = gains.plus(t.gain(move{player, profile, next}))
			profile = next
		}
	}
	if t.exceeds(4*r.Value, gains.abs().high()) {
		return fmt.Errorf("the rectangle %+v is worth %v", r, gains.abs().float()/4)
	}
	return nil
}

func (t *trial) largestGain() error {
	e := t.alpha().LargestGain
	if !(e.Lower <= e.Upper) {
		return fmt.Errorf("the enclosure is [%v, %v]", e.Lower, e.Upper)
	}
	for _, i := range t.some(len(t.players)) {
		m := t.largestMove(i)
		if gain := t.gain(m); t.exceeds(gain.low(), e.Upper) {
			return fmt.Errorf("the upper end is %v, but %+v gains %v", e.Upper, m, gain.float())
		}
	}
	if e.At == nil || e.Lower == 0 {
		return nil
	}
	// The result does not show the move, so the engine may suggest one that the oracle's search misses.
	responses, gains := make([]float64, len(t.actions)), make([]float64, len(t.actions))
	analysis.NewEvaluator(context.Background(), t.compiled).BestResponses(responses, gains, e.At)
	found, suggested := t.gain(t.bestMove(e.Player, e.At, 0)), t.gain(t.towards(e.Player, e.At, responses))
	const shortfall = 1.01 // neither search is exact
	if best := max(found.float()+found.rounding(), suggested.high()); t.exceeds(e.Lower, shortfall*best) {
		return fmt.Errorf("the lower end is %v, but player %d gains %v at %v", e.Lower, e.Player, best, e.At)
	}
	return nil
}
