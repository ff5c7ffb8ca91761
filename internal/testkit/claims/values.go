package claims

import (
	"context"
	"fmt"
	"math"

	"github.com/alphagame/alphagame/analysis"
)

// differs reports whether a computed value is further from the truth than rounding explains, or is not a number.
func (t *trial) differs(got float64, want ball) bool {
	if math.IsNaN(got) {
		got = math.Inf(1)
	}
	return t.exceeds(math.Abs(got-want.float()), want.rounding())
}

func (t *trial) utilities() error {
	evaluator, got := analysis.NewEvaluator(context.Background(), t.compiled), make([]float64, len(t.players))
	for _, profile := range [][]float64{t.centre(), t.corner(), t.sample(), t.sample()} {
		evaluator.Utilities(got, profile)
		here := at(profile)
		for _, i := range t.some(len(t.players)) {
			if want := here.value(t.players[i].utility); t.differs(got[i], want) {
				return fmt.Errorf("utility %d at %v is %v, not %v", i, profile, want.float(), got[i])
			}
		}
	}
	return nil
}

// gradient keeps inside the box, since a slope on its boundary may be NaN.
func (t *trial) gradient() error {
	evaluator, got := analysis.NewEvaluator(context.Background(), t.compiled), make([]float64, len(t.actions))
	inside := func(a action) float64 { return a.lower + a.unit*t.Float64() }
	for _, profile := range [][]float64{t.centre(), t.profile(inside), t.profile(inside)} {
		evaluator.Gradient(got, profile)
		here := at(profile)
		for _, k := range t.some(len(t.actions)) {
			if want := here.value(t.slopes[k]); t.actions[k].width() > 0 && t.differs(got[k], want) {
				return fmt.Errorf("slope %d at %v is %v, not %v", k, profile, want.float(), got[k])
			}
		}
	}
	return nil
}
