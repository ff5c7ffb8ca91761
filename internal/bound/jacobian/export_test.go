package jacobian

import "github.com/alphagame/alphagame/autodiff/interval"

// RowBounds returns the two proofs of a row's bound in a simple game. Bound must have run.
func (x *Matrix) RowBounds(v Measure) (simple, general func(action int) float64) {
	var n neighbourhood
	var scratch []interval.Interval
	return func(action int) float64 { return x.box.simpleRow(action, v, &scratch) },
		func(action int) float64 { return x.addPairs(0, action, v, &n) }
}
