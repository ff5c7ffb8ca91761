// Package welfare maximises welfare and the potential over the feasible profiles.
package welfare

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/model"
)

// Peak is the best profile found.
type Peak struct {
	Profile []float64
	Proven  bool // that no profile is better by more than its margin
	Method  string
	// Infeasible says that no profile was found to meet the constraints.
	Infeasible bool
	value      float64
}

// Precision is relative to the maximum, or to how far the function falls around it if that is less.
const Precision = 1e-6

// probes is the number of points around a peak at which its fall is measured.
const probes = 8

// margin returns by how much another profile may beat a proven peak. No constant that is added to the function,
// and no wall beside the peak, makes it larger.
func (s search) margin(peak Peak) float64 {
	size, gradient := math.Abs(peak.value), make([]float64, len(peak.Profile))
	for k := range probes {
		x := s.model.Scattered(k)
		for action, at := range peak.Profile {
			reach := max(1, math.Abs(at))
			x[action] = interval.Interval{Lo: at - reach, Hi: at + reach}.Clamp(x[action])
		}
		if fall := peak.value - s.f(gradient, x); fall >= 0 {
			size = min(size, fall)
		}
	}
	return max(Precision*size, math.SmallestNonzeroFloat64)
}

// search looks for the maximum of a function whose evaluation costs about so many arcs and instructions.
type search struct {
	ctx   context.Context
	model *model.Model
	f     bnb.Function
	cost  int
}

const (
	searchWork = 1_000_000_000
	maxStarts  = 24
	callWork   = 200 // the overhead of an evaluation, in instructions

	// In evaluations: a large game still makes headway, and a small one does not crawl along a ridge.
	shortestClimb, longestClimb = 30, 2000
)

// ascend climbs from a profile, and keeps the end if it beats the best so far.
func (s search) ascend(best *Peak, start []float64) (work int) {
	if !s.model.Plain() {
		return s.ascendWithin(best, start)
	}
	counted := func(gradient, x []float64) float64 {
		work += s.cost + callWork
		if value := s.f(gradient, x); !math.IsNaN(value - value) {
			return value
		}
		return math.Inf(-1)
	}
	x := slices.Clone(start)
	value := bnb.Ascend(s.ctx, counted, x, s.model.Box(), min(max(searchWork/2/s.cost, shortestClimb), longestClimb))
	if best.Profile == nil || value > best.value {
		best.Profile, best.value = x, value
	}
	return work
}

// local climbs from the given starts, and from more of its own while the work lasts.
func (s search) local(starts [][]float64) Peak {
	best, work := Peak{Method: "local search"}, 0
	for _, start := range starts {
		work += s.ascend(&best, start)
	}
	fixed := [][]float64{s.model.Centre(), s.model.Upper, s.model.Lower}
	for k := 0; k < maxStarts && (work < searchWork/4 && s.ctx.Err() == nil || best.Profile == nil); k++ {
		if k < len(fixed) {
			work += s.ascend(&best, fixed[k])
		} else {
			work += s.ascend(&best, s.model.Scattered(k))
		}
	}
	return best
}

// concave maximises a concave function. That lies under its tangent plane, which proves how near the end is.
func (s search) concave(starts [][]float64) Peak {
	if !s.model.Plain() {
		return s.local(starts)
	}
	best := Peak{Method: "ascent of a concave function"}
	for _, start := range append(slices.Clone(starts), s.model.Centre()) {
		s.ascend(&best, start)
	}
	gradient, room := make([]float64, len(best.Profile)), make([]float64, len(best.Profile))
	s.f(gradient, best.Profile)
	for action, x := range best.Profile {
		room[action] = max(gradient[action]*(s.model.Upper[action]-x), gradient[action]*(s.model.Lower[action]-x))
	}
	best.Proven = floats.Sum(room) <= s.margin(best)
	return best
}
