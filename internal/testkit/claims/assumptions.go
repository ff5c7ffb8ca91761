package claims

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/analysis"
)

// smooth rests on what the generator knows of its terms.
func (t *trial) smooth() error {
	a := t.assumption("smooth")
	t.tested = a.Verdict != analysis.Unknown && t.regularity != unsure
	switch {
	case a.Verdict == analysis.Proven && t.regularity == rough:
		return errors.New("proven, but a term is rough")
	case a.Verdict == analysis.Refuted && t.regularity <= smooth:
		return fmt.Errorf("refuted, but every term is smooth: %s", a.Detail)
	}
	return nil
}

// free returns the actions whose interval is more than a point.
func (t *trial) free(actions []int) []int {
	return slices.DeleteFunc(actions, func(k int) bool { return t.actions[k].width() == 0 })
}

// atMost holds that no action's quantity passes a bound anywhere.
func (t *trial) atMost(bound float64, quantity func(action int) *expr) error {
	for _, k := range t.free(t.some(len(t.actions))) {
		if value, profile := t.highest(quantity(k)); t.exceeds(value.low(), bound) {
			return fmt.Errorf("proven to be at most %v, but it is %v for action %d at %v", bound, value.float(), k, profile)
		}
	}
	return nil
}

// negative holds the verdict on an assumption that no action's quantity is positive.
func (t *trial) negative(a analysis.Assumption, quantity func(action int) *expr) error {
	if a.Verdict == analysis.Proven {
		return t.atMost(0, quantity)
	}
	if a.Verdict == analysis.Unknown || a.At == nil {
		return nil
	}
	here, largest := at(a.At), math.Inf(-1)
	for k := range t.actions {
		largest = max(largest, here.value(quantity(k)).high())
	}
	if t.exceeds(0, largest) {
		return fmt.Errorf("refuted at %v, where it is at most %v", a.At, largest)
	}
	return nil
}

func (t *trial) concave() error {
	a := t.assumption("concave")
	if a.Verdict == analysis.Proven {
		if err := t.aboveChords(); err != nil {
			return err
		}
	}
	if a.Verdict == analysis.Refuted && len(t.actions) > len(t.players) {
		return t.curvesUpwards(a.At)
	}
	return t.negative(a, func(k int) *expr { return t.cross(k, k) })
}

// curvesUpwards holds that some player's block of J is not negative definite: a pivot of its elimination is not negative.
func (t *trial) curvesUpwards(profile []float64) error {
	here := at(profile)
	for _, p := range t.players {
		own := t.free(slices.Clone(p.actions))
		block := make([][]ball, len(own))
		for row, k := range own {
			for _, l := range own {
				block[row] = append(block[row], here.value(t.cross(k, l)))
			}
		}
		if !negativeDefinite(block) {
			t.tested = true
			return nil
		}
	}
	return fmt.Errorf("refuted at %v, where every player's block is negative definite", profile)
}

// negativeDefinite overwrites the matrix. It is false if that is in doubt.
func negativeDefinite(matrix [][]ball) bool {
	for k, pivot := range matrix {
		if !(pivot[k].high() < 0) {
			return false
		}
		for _, row := range matrix[k+1:] {
			factor := row[k].over(pivot[k])
			for l := range row {
				row[l] = row[l].minus(factor.times(pivot[l]))
			}
		}
	}
	return true
}

// aboveChords holds concavity along joint moves, and across the kinks and jumps that second derivatives do not show.
func (t *trial) aboveChords() error {
	for _, i := range t.some(len(t.players)) {
		own := t.free(slices.Clone(t.players[i].actions))
		for range len(own) * len(own) {
			m := t.towards(i, t.sample(), t.sample())
			from, to, rise := at(m.from), at(m.to), point(0)
			for _, k := range own {
				step := point(m.to[k]).minus(point(m.from[k]))
				rise = rise.plus(to.value(t.slopes[k]).minus(from.value(t.slopes[k])).times(step))
			}
			if t.exceeds(rise.low(), 0) {
				return fmt.Errorf("proven, but the slope rises along %+v", m)
			}
		}
	}
	return nil
}

func (t *trial) normInf() error {
	if t.anyFixed() {
		return nil
	}
	return t.negative(t.assumption("norm_inf"), t.excess)
}

func (t *trial) gradientBound() error {
	a := t.assumption("gradient_bound")
	if a.Verdict != analysis.Proven {
		return nil
	}
	return t.atMost(a.Value, func(k int) *expr { return abs(t.slopes[k]) })
}

// potentialSmoothness holds L against entries of ∇²φ, which is (J + Jᵀ)/2 at the centre, and everywhere in a potential game.
func (t *trial) potentialSmoothness() error {
	a := t.assumption("potential_smoothness")
	if a.Verdict != analysis.Proven {
		return nil
	}
	actions := t.free(t.some(len(t.actions)))
	for n, k := range actions {
		for _, l := range actions[n:] {
			entry, profile := abs(times(0.5, sum(t.cross(k, l), t.cross(l, k)))), t.centre()
			if t.potential {
				profile = t.climb(entry.float)
			}
			if value := at(profile).value(entry); t.exceeds(value.low(), a.Value) {
				return fmt.Errorf("proven with L = %v, but entry (%d, %d) of ∇²φ at %v is %v", a.Value, k, l, profile, value.float())
			}
		}
	}
	return nil
}

func (t *trial) potentialBound() error {
	profile := t.corner()
	phi, bound := t.truePotential(profile), t.guarantees().PotentialBound
	if t.exceeds(math.Abs(phi.value)-phi.margin, bound) {
		return fmt.Errorf("|φ| is said to be at most %v, but φ at %v is %v", bound, profile, phi.value)
	}
	return nil
}

// spectralRatio is ‖J off its diagonal‖₂ / min −Jₖₖ. It is +Inf if some Jₖₖ is not negative, and NaN if J is in doubt.
func (o *oracle) spectralRatio(profile []float64) float64 {
	const accuracy = 1e-9
	n, here := len(o.actions), at(profile)
	off, curvature, doubt := mat.NewDense(n, n, nil), math.Inf(1), 0.0
	for k := range n {
		for l := range n {
			entry := here.value(o.cross(k, l))
			doubt += entry.high() - entry.low()
			if k == l {
				curvature = min(curvature, -entry.float())
			} else {
				off.Set(k, l, entry.float())
			}
		}
	}
	var svd mat.SVD
	if math.IsNaN(doubt) || !svd.Factorize(off, mat.SVDNone) {
		return math.NaN()
	}
	norm := svd.Values(nil)[0]
	if doubt > accuracy*max(norm, math.Abs(curvature)) {
		return math.NaN()
	}
	return norm / max(curvature, 0)
}

func (t *trial) norm2() error {
	const margin = 1e-6 // well above the accuracy of spectralRatio
	a := t.assumption("norm_2")
	switch {
	case t.anyFixed():
		return nil
	case a.Verdict == analysis.Proven:
		profile := pick(t.dice, t.corner, t.sample)()
		if ratio := t.spectralRatio(profile); t.exceeds(ratio, a.Value+margin) {
			return fmt.Errorf("proven with a ratio of %v, but it is %v at %v", a.Value, ratio, profile)
		}
	case a.Verdict == analysis.Refuted && a.At != nil:
		if ratio := t.spectralRatio(a.At); t.exceeds(1-margin, ratio) {
			return fmt.Errorf("refuted at %v, where the ratio is %v", a.At, ratio)
		}
	}
	return nil
}

// unique looks for two equilibria among the corners, where the signs of the slopes settle it in a concave game.
func (t *trial) unique() error {
	a := t.assumption("unique_equilibrium")
	if a.Verdict != analysis.Proven {
		return nil
	}
	t.tested = true
	// A proof by listing the equilibria says nothing of concavity, so there a corner must be shown to be one.
	concave := strings.Contains(a.Detail, "contraction") || strings.Contains(a.Detail, "monotone")
	const tries = 8
	var first []float64
	for range tries {
		corner := t.corner()
		switch {
		case !t.pressedOutward(corner), !concave && t.verify(corner).Gap.Upper > 0:
		case first == nil:
			first = corner
		case !slices.Equal(first, corner):
			return fmt.Errorf("proven, but no slope points into the box at %v or at %v", first, corner)
		}
	}
	if !concave {
		return nil
	}
	return t.aboveChords()
}

func (o *oracle) pressedOutward(corner []float64) bool {
	here := at(corner)
	for k, a := range o.actions {
		slope := here.value(o.slopes[k])
		if !(corner[k] == a.lower && slope.high() < 0 || corner[k] == a.upper && slope.low() > 0) {
			return false
		}
	}
	return true
}
