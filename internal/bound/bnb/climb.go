package bnb

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// Function returns a value at x, or -Inf where it has none, and sets its gradient.
type Function func(gradient, x []float64) float64

// Climb moves x uphill within a box for at most a number of evaluations, and returns the value reached.
// It measures each coordinate by its width, and its steps can grow until they reach a corner.
func Climb(f Function, x []float64, box []interval.Interval, evaluations int) float64 {
	gradient, trial, trialGradient := make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(x))
	value := f(gradient, x)
	for stride := 0.25; evaluations > 1 && stride > 1e-10; evaluations-- {
		steepest := 0.0
		for k, slope := range gradient {
			width := box[k].Hi - box[k].Lo
			if math.IsNaN(slope) || width == 0 || slope > 0 && x[k] == box[k].Hi || slope < 0 && x[k] == box[k].Lo {
				slope = 0
			}
			trial[k] = min(max(slope*width, -1e300), 1e300)
			steepest = max(steepest, math.Abs(trial[k]))
		}
		if steepest == 0 {
			break
		}
		for k := range trial {
			trial[k] = box[k].Clamp(x[k] + stride*(trial[k]/steepest)*(box[k].Hi-box[k].Lo))
		}
		if reached := f(trialGradient, trial); reached > value {
			value, gradient, trialGradient = reached, trialGradient, gradient
			copy(x, trial)
			stride = min(stride*3, 1e6)
		} else {
			stride /= 4
		}
	}
	return value
}
