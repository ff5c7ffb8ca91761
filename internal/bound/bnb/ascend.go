package bnb

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// Ascend moves x to a local maximum within a box, to full precision if the evaluations allow, and returns
// the value there. It is the spectral projected gradient method of Birgin, Martínez and Raydan (2000).
func Ascend(ctx context.Context, f Function, x []float64, box []interval.Interval, evaluations int) float64 {
	n := len(x)
	at, gradient, trial, trialGradient := slices.Clone(x), make([]float64, n), make([]float64, n), make([]float64, n)
	best := f(gradient, at)
	if math.IsInf(best, 0) {
		return best
	}
	recent := slices.Repeat([]float64{best}, 10) // a step need only beat the worst of these
	step := min(1, floats.Norm(at, math.Inf(1))+1e-3) / max(floats.Norm(tame(gradient), math.Inf(1)), 1e-300)
	for count := 0; count < evaluations && ctx.Err() == nil; count++ {
		rise, length, size := 0.0, 0.0, 0.0
		for k := range at {
			trial[k] = box[k].Clamp(at[k] + step*gradient[k])
			d := trial[k] - at[k]
			rise, length, size = rise+d*gradient[k], length+d*d, size+at[k]*at[k]
		}
		if length <= 1e-30*size || length == 0 {
			break
		}
		value, noise := f(trialGradient, trial), 1e-14*math.Abs(best)
		if !(value >= slices.Min(recent)+1e-4*rise-noise) {
			step /= 4
			continue
		}
		bend := 0.0
		for k, slope := range tame(trialGradient) {
			bend += (trial[k] - at[k]) * (gradient[k] - slope)
		}
		if step = min(4*step, 1e100); bend > 0 {
			step = length / bend
		}
		at, trial, gradient, trialGradient = trial, at, trialGradient, gradient
		recent = append(recent[1:], value)
		// Within rounding of the best value, the later point is the nearer to stationary.
		if value >= best-noise {
			best = max(best, value)
			copy(x, at)
		}
	}
	return best
}

// tame makes every slope finite, in place.
func tame(gradient []float64) []float64 {
	for k, slope := range gradient {
		if gradient[k] = min(max(slope, -1e100), 1e100); math.IsNaN(slope) {
			gradient[k] = 0
		}
	}
	return gradient
}
