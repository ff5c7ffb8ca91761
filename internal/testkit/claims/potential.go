package claims

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/alphagame/alphagame/analysis"
)

// estimate is a value, and how far it may be off. Both are NaN if it is unknown.
type estimate struct{ value, margin float64 }

// integrand is Σₖ gₖ (aₖ − zₖ), and along gives the point z + r (a − z) at which to take it.
func (o *oracle) integrand(profile []float64) (e *expr, along func(r float64) []float64) {
	centre := o.centre()
	var terms []*expr
	for k, slope := range o.slopes {
		if profile[k] != centre[k] {
			terms = append(terms, times(profile[k]-centre[k], slope))
		}
	}
	return sum(terms...), func(r float64) []float64 {
		point := make([]float64, len(centre))
		for k, z := range centre {
			point[k] = o.actions[k].clamp(z + r*(profile[k]-z))
		}
		return point
	}
}

// potentialRounding is how far rounding may take a quadrature of φ, or the utilities that stand in for parts of it.
func (o *oracle) potentialRounding(profile []float64) float64 {
	e, along := o.integrand(profile)
	rounding := 0.0
	for _, end := range []place{at(profile), at(o.centre())} {
		for _, own := range o.own {
			rounding += end.value(own).rounding()
		}
	}
	return rounding + at(along(0.5)).value(e).rounding()
}

// truePotential is φ: the gains along any path in a potential game, and in a gentle one a Gauss-Legendre sum.
func (o *oracle) truePotential(profile []float64) estimate {
	switch {
	case o.potential:
		from, gains := o.centre(), point(0)
		for i := range o.players {
			m := o.towards(i, from, profile)
			from, gains = m.to, gains.plus(o.gain(m))
		}
		return estimate{gains.float(), gains.slack() + o.potentialRounding(profile)}
	case o.regularity == gentle && len(o.players) <= small:
		const nodes = 24
		e, along := o.integrand(profile)
		f := func(r float64) float64 { return e.float(along(r)) }
		coarse, fine := quad.Fixed(f, 0, 1, nodes, nil, 0), quad.Fixed(f, 0, 1, 2*nodes, nil, 0)
		return estimate{fine, math.Abs(fine-coarse) + o.potentialRounding(profile)}
	}
	return estimate{math.NaN(), math.NaN()}
}

// statedPotential is the engine's φ. Its error is an estimate and no bound, so it may fall a little short.
func (t *trial) statedPotential(profile []float64) estimate {
	const shortfall = 2
	value, uncertainty, err := analysis.Potential(context.Background(), t.compiled, profile, nil)
	if err != nil {
		panic(err) // the profile is in the box
	}
	return estimate{value, shortfall * uncertainty}
}

func (t *trial) bounded() bool { return !math.IsInf(t.alpha().Sharp.Upper, 1) }

// alphaPotential holds the definition: a move changes φ and the mover's utility alike, to within α.
func (t *trial) alphaPotential() error {
	if !t.bounded() {
		return nil
	}
	alpha := t.alpha().Sharp.Upper
	for _, draw := range []func() []float64{t.corner, t.sample} {
		m := t.towards(t.IntN(len(t.players)), draw(), draw())
		gain, before, after := t.gain(m), t.statedPotential(m.from), t.statedPotential(m.to)
		rise := after.value - before.value
		excess := math.Abs(gain.float()-rise) - alpha - before.margin - after.margin - gain.slack()
		if t.exceeds(excess, 0) && excess > t.potentialRounding(m.from)+t.potentialRounding(m.to) {
			return fmt.Errorf("α is %v, but %+v gains %v while φ rises by %v ± %v",
				alpha, m, gain.float(), rise, before.margin+after.margin)
		}
	}
	return nil
}

func (t *trial) potentialError() error {
	if !t.bounded() {
		return nil
	}
	for _, profile := range [][]float64{t.corner(), t.sample()} {
		want := t.truePotential(profile)
		if math.IsNaN(want.value) {
			continue
		}
		got := t.statedPotential(profile)
		if math.IsNaN(got.value) && !math.IsNaN(want.margin) || t.exceeds(math.Abs(got.value-want.value), got.margin+want.margin) {
			return fmt.Errorf("φ at %v is %v, not %v ± %v", profile, want.value, got.value, got.margin)
		}
	}
	return nil
}
