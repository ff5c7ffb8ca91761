package claims

import (
	"fmt"
	"math"
)

// optimality is how far a proven maximum may fall short, relative to the range of the function:
// the engine's millionth, times ten for a range that is only sampled.
const optimality = 1e-5

func (t *trial) optimum() error {
	stated, welfare := t.maxima().Optimum, t.welfare()
	reached := at(stated.Profile).value(welfare)
	if t.differs(stated.Welfare, reached) {
		return fmt.Errorf("welfare at %v is %v, not %v", stated.Profile, reached.float(), stated.Welfare)
	}
	t.tested = false
	if !stated.Proven {
		return nil
	}
	best, profile := t.highest(welfare)
	worst, _ := t.highest(neg(welfare))
	better := best.minus(reached)
	if t.exceeds(better.float(), optimality*best.plus(worst).high()+better.rounding()) {
		return fmt.Errorf("%v is proven best (%s), but %v is better by %v", stated.Profile, stated.Method, profile, better.float())
	}
	return nil
}

func (t *trial) potentialMaximum() error {
	stated := t.maxima().PotentialMaximum
	if !stated.Proven || t.maxima().LinearQuadratic && !t.potential {
		return nil // the welfare theorem bases φ at 0, which matters unless it is exact
	}
	const samples = 4
	reached := t.truePotential(stated.Profile)
	rivals := [][]float64{t.judged()[0].Profile, t.corner()}
	for range samples {
		rivals = append(rivals, t.sample())
	}
	values, spread := make([]estimate, len(rivals)), 0.0
	for n, rival := range rivals {
		values[n] = t.truePotential(rival)
		spread = max(spread, math.Abs(values[n].value-reached.value))
	}
	for n, rival := range values {
		if better := rival.value - reached.value; t.exceeds(better, optimality*spread+rival.margin+reached.margin) {
			return fmt.Errorf("%v is proven best (%s), but φ at %v is higher by %v", stated.Profile, stated.Method, rivals[n], better)
		}
	}
	return nil
}
