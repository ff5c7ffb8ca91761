package bnb

// This file holds two local searches, which find incumbents. They prove nothing.

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/spg"
)

// Function returns a value at x, or -Inf where it has none, and sets its gradient.
type Function func(gradient, x []float64) float64

// The strides of Climb, in widths of the box.
const (
	firstStride  = 0.25
	minStride    = 1e-10
	maxStride    = 1e6   // takes even a coordinate with a slight slope to its end
	strideGrowth = 3     // after a rise
	strideShrink = 4     // after a fall; not the growth, so that no stride is tried twice
	maxRise      = 1e300 // stands for an infinite slope × width
)

// Climb moves x uphill within a box for at most a number of evaluations, and returns the value reached.
// It is steepest ascent with each coordinate measured by its width, and its steps can grow until they reach a corner.
func Climb(f Function, x []float64, box []interval.Interval, evaluations int) float64 {
	gradient, trial, trialGradient := make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(x))
	value := f(gradient, x)
	for stride := firstStride; evaluations > 1 && stride > minStride; evaluations-- {
		steepest := 0.0
		for k, slope := range gradient {
			width := box[k].Hi - box[k].Lo
			if math.IsNaN(slope) || width == 0 || slope > 0 && x[k] == box[k].Hi || slope < 0 && x[k] == box[k].Lo {
				slope = 0
			}
			trial[k] = min(max(slope*width, -maxRise), maxRise)
			steepest = max(steepest, math.Abs(trial[k]))
		}
		if steepest == 0 {
			break
		}
		for k := range trial {
			trial[k] = box[k].Clamp(x[k] + stride*(trial[k]/steepest)*(box[k].Hi-box[k].Lo))
		}
		if reached := f(trialGradient, trial); reached > value {
			value = reached
			gradient, trialGradient = trialGradient, gradient
			copy(x, trial)
			stride = min(stride*strideGrowth, maxStride)
		} else {
			stride /= strideShrink
		}
	}
	return value
}

const (
	minFirstStep = 1e-3   // from the origin, which gives no scale
	minSlope     = 1e-300 // keeps the first rate finite
	maxSlope     = 1e100  // stands for an infinite one, and can still be multiplied
	lastStep     = 1e-15  // relative to the point: the rest is rounding
)

// Ascend moves x to a local maximum within a box, to full precision if the evaluations allow,
// and returns the value there.
func Ascend(ctx context.Context, f Function, x []float64, box []interval.Interval, evaluations int) float64 {
	gradient := make([]float64, len(x))
	start := f(gradient, x)
	if math.IsInf(start, 0) {
		return start
	}
	a := spg.New(slices.Clone(x), makeFinite(gradient), start, func(k int, value float64) float64 { return box[k].Clamp(value) })
	a.Rate = min(1, floats.Norm(x, math.Inf(1))+minFirstStep) / max(floats.Norm(gradient, math.Inf(1)), minSlope)
	for count := 0; count < evaluations && ctx.Err() == nil; count++ {
		needed := a.Propose(a.Rate)
		if negligible(a.X, a.Trial) {
			break
		}
		value := f(a.TrialGradient, a.Trial)
		if !(value >= needed) {
			a.Reject()
			continue
		}
		// Within rounding of the best value, the later point is the nearer to stationary.
		if value >= a.Best-a.Noise() {
			copy(x, a.Trial)
		}
		makeFinite(a.TrialGradient)
		a.Accept(value)
	}
	return a.Best
}

func negligible(from, to []float64) bool {
	length := 0.0
	for k, x := range from {
		length += (to[k] - x) * (to[k] - x)
	}
	return length <= lastStep*lastStep*floats.Dot(from, from)
}

// makeFinite changes a gradient in place, and returns it.
func makeFinite(gradient []float64) []float64 {
	for k, slope := range gradient {
		gradient[k] = min(max(slope, -maxSlope), maxSlope)
		if math.IsNaN(slope) {
			gradient[k] = 0
		}
	}
	return gradient
}
