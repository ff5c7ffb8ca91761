package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/solvers"
)

// invariance holds that writing the game another way contradicts no verdict. Unknown contradicts nothing.
func (t *trial) invariance() error {
	v := t.variant()
	text := t.text(v)
	other, err := compile(text)
	if err != nil {
		return fmt.Errorf("%+v is refused: %w", v, err)
	}
	t.tested = true
	err = cmp.Or(t.sameEquilibria(other, v), t.sameAlpha(other, v), t.sameAssumptions(other, v))
	if err != nil {
		return fmt.Errorf("%w\nwith %+v:\n%s", err, v, text)
	}
	return nil
}

// variant draws a change that float64 makes exactly.
func (t *trial) variant() variant {
	shift := 0x1p14 * t.actions[0].unit
	if t.industry != nil && t.industry.sparse {
		shift = 0 // an absent action would not move with the rest
	}
	if slices.ContainsFunc(t.actions, func(a action) bool { return a.lower+shift-shift != a.lower || a.upper+shift-shift != a.upper }) {
		shift = 0
	}
	return pick(t.dice,
		variant{factor: pick(t.dice, 0x1p-40, 0x1p40)},
		variant{constant: pick(t.dice, 0x1p20, 0x1p40)},
		variant{shift: shift, reversed: shift == 0},
		variant{reversed: true},
		variant{stranger: pick(t.dice, 0x1p-40, 0x1p40)})
}

// translate returns a profile in the variant's own order and coordinates.
func (t *trial) translate(profile []float64, other *subject, v variant) []float64 {
	values := map[string]float64{strangerAction: strangerBest}
	for k, a := range t.actions {
		values[a.name] = profile[k] + v.shift
	}
	var translated []float64
	for _, name := range other.compiled.Actions() {
		translated = append(translated, values[name])
	}
	return translated
}

func (t *trial) sameEquilibria(other *subject, v variant) error {
	const clearly = 1000 // times the target
	contradicts := func(a, b solvers.Outcome) bool { return a.Verified && b.Gap.Lower > clearly*b.Target }
	for _, outcome := range t.judged() {
		if v.shift != 0 {
			// Only a profile that survives the shift is the same one in both games.
			profile := slices.Clone(outcome.Profile)
			for k, x := range profile {
				profile[k] = x + v.shift - v.shift
			}
			outcome = t.verify(profile)
		}
		changed := other.verify(t.translate(outcome.Profile, other, v))
		if contradicts(outcome, changed) || contradicts(changed, outcome) {
			return fmt.Errorf("at %v, verified is %v (gap from %v, target %v), and then %v (gap from %v, target %v)", outcome.Profile,
				outcome.Verified, outcome.Gap.Lower, outcome.Target, changed.Verified, changed.Gap.Lower, changed.Target)
		}
	}
	return nil
}

// sameAlpha holds that the two enclosures meet, but for what the rounding of coefficients explains.
func (t *trial) sameAlpha(other *subject, v variant) error {
	if v.factor != 0 {
		return nil // a weight changes α
	}
	a, b := t.alpha().Sharp, other.alpha().Sharp
	apart := max(a.Lower-b.Upper, b.Lower-a.Upper)
	if !(apart > 0) {
		return nil
	}
	slack := 0.0
	for i := range t.players {
		row, _ := t.highest(t.sharpRow(i))
		slack = max(slack, row.rounding())
	}
	if apart > slack && !math.IsInf(apart, 1) {
		return fmt.Errorf("α is in [%v, %v], and then in [%v, %v]", a.Lower, a.Upper, b.Lower, b.Upper)
	}
	return nil
}

func (t *trial) sameAssumptions(other *subject, v variant) error {
	if !t.chance(0.25) {
		return nil // testing the assumptions is the dearest step
	}
	for _, a := range t.guarantees().Assumptions {
		if a.Name == "norm_2" && (v.factor != 0 || v.stranger != 0) {
			continue // it compares one player's curvature with another's cross effects
		}
		b := other.assumption(a.Name)
		if a.Verdict != b.Verdict && a.Verdict != analysis.Unknown && b.Verdict != analysis.Unknown {
			return fmt.Errorf("%s is %s, and then %s", a.Name, a.Verdict, b.Verdict)
		}
	}
	return nil
}
