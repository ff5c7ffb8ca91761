// Package spg climbs within a box by the spectral projected gradient method of Birgin, Martínez and Raydan (2000):
// steps of Barzilai and Borwein, with a line search that need not rise at every step.
//
// The caller evaluates the function and decides when to stop. It calls Propose, evaluates at Trial,
// and then calls Accept or Reject.
package spg

import (
	"math"
	"slices"
)

const (
	memory  = 10    // a step must rise above the lowest of this many values before it
	armijo  = 1e-4  // and by this share of what the gradient promises
	noise   = 1e-14 // the relative rounding error of a value
	maxRate = 1e100 // keeps a step finite
	bold    = 4     // the usual Shrink and Growth, for a function that is cheap to evaluate
)

// Ascent is the state of one climb. Coordinate i has the step size Rate/Metric[i].
type Ascent struct {
	X, Gradient          []float64
	Trial, TrialGradient []float64
	Metric               []float64 // positive, and 1 at first
	Rate                 float64
	Shrink               float64 // divides the rate after a rejection
	Growth               float64 // multiplies it where the function is not concave
	Best                 float64 // the highest value so far

	clamp  func(i int, value float64) float64
	recent [memory]float64
}

// New starts at x, where the function has a value and a gradient, and takes over both slices.
// clamp projects a coordinate onto the box.
func New(x, gradient []float64, value float64, clamp func(i int, value float64) float64) *Ascent {
	return &Ascent{
		X: x, Gradient: gradient, Trial: make([]float64, len(x)), TrialGradient: make([]float64, len(x)),
		Metric: slices.Repeat([]float64{1}, len(x)), Rate: 1, Shrink: bold, Growth: bold, Best: value,
		clamp: clamp, recent: [memory]float64(slices.Repeat([]float64{value}, memory)),
	}
}

// Noise returns the difference in value that rounding may account for.
func (a *Ascent) Noise() float64 { return noise * math.Abs(a.Best) }

// Propose sets Trial to the projected step at a rate, and returns the value needed there to accept it.
func (a *Ascent) Propose(rate float64) (needed float64) {
	promised := 0.0
	for i, slope := range a.Gradient {
		a.Trial[i] = a.clamp(i, a.X[i]+rate*slope/a.Metric[i])
		if move := a.Trial[i] - a.X[i]; move != 0 { // a slope may be infinite on a bound
			promised += slope * move
		}
	}
	return slices.Min(a.recent[:]) + armijo*promised - a.Noise()
}

// Reject shortens the step.
func (a *Ascent) Reject() { a.Rate /= a.Shrink }

// Accept moves X to Trial, where the function has a value and TrialGradient.
// Rate becomes the inverse of the curvature along that step.
func (a *Ascent) Accept(value float64) {
	length, curvature := 0.0, 0.0
	for i, x := range a.X {
		if change := a.TrialGradient[i] - a.Gradient[i]; math.Abs(change) < math.Inf(1) {
			move := a.Trial[i] - x
			length += move * move * a.Metric[i]
			curvature -= move * change
		}
	}
	a.Rate = min(a.Growth*a.Rate, maxRate)
	if spectral := length / curvature; spectral > 0 && spectral < math.Inf(1) {
		a.Rate = spectral
	}
	copy(a.X, a.Trial)
	a.Gradient, a.TrialGradient = a.TrialGradient, a.Gradient
	copy(a.recent[1:], a.recent[:])
	a.recent[0] = value
	a.Best = max(a.Best, value)
}
