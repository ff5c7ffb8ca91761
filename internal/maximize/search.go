package maximize

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// Search narrows the enclosure of a maximum one split at a time, so that its caller decides how far to go.
type Search struct {
	// Lower is a value that the objective is proven to reach at Best. Best is nil until there is one.
	Lower float64
	Best  []float64
	frontier[box]

	objective *Objective
	whole     []interval.Interval

	terms, gradient, centre []interval.Interval
	plane, shares, blame    []float64
	tries                   int
	credit                  float64 // for the bounds by slopes, which cost more than planes and must earn their turns
}

type box struct {
	ranges []interval.Interval
	split  int // the variable to halve
}

// NewSearch starts on a box, whose entry k is the range of input k. A Parameter's range is never split:
// the bounds hold for every value in it.
func NewSearch(o *Objective, whole []interval.Interval) *Search {
	s := &Search{
		Lower: math.Inf(-1), frontier: newFrontier[box](), objective: o, whole: whole,
		terms:    make([]interval.Interval, len(o.weights)),
		gradient: make([]interval.Interval, len(whole)), centre: make([]interval.Interval, len(whole)),
	}
	s.plane, s.shares, s.blame, s.credit = make([]float64, len(whole)), make([]float64, len(whole)), make([]float64, len(whole)), 40
	o.planes()
	s.add(slices.Clone(whole), math.Inf(1), math.Inf(-1))
	return s
}

// Split halves the highest box. A part whose bound is at most enough is not kept for further splitting.
func (s *Search) Split(enough float64) {
	b, upper := s.pop()
	middle, other := b.ranges[b.split].Mid(), slices.Clone(b.ranges)
	b.ranges[b.split].Hi, other[b.split].Lo = middle, middle
	s.add(b.ranges, upper, enough)
	s.add(other, upper, enough)
}

// Until splits until done says so, or the search is Stuck or has done an amount of work.
func (s *Search) Until(work int, done func() bool) {
	for !s.Stuck() && s.Work < work && !done() {
		s.Split(s.Lower)
	}
}

func (s *Search) add(ranges []interval.Interval, parent, enough float64) {
	upper, sloped := parent, false
	clear(s.blame)
	for round, cut := 0, s.objective.affine != nil; cut && round < 3 && upper > enough; round++ {
		var under float64
		under, cut = s.underPlane(ranges, enough)
		upper = min(upper, under)
	}
	if s.credit += 0.02; upper > enough && (s.credit >= 1 || s.objective.affine == nil) {
		before := slices.Clone(ranges)
		bySlopes, useful := s.bound(ranges, enough)
		if s.credit--; !useful || bySlopes <= enough || !slices.Equal(before, ranges) {
			s.credit = min(s.credit+2, 40)
		}
		if !useful {
			return
		}
		upper, sloped = min(upper, bySlopes), true
	}
	if upper > enough && sloped && slices.Max(append(s.blame, 0)) == 0 {
		for k, r := range ranges {
			s.blame[k] = s.gradient[k].Magnitude() * (r.Hi - r.Lo)
		}
	}
	split := s.widest(ranges)
	if upper <= enough || split < 0 {
		s.closed = max(s.closed, upper)
		return
	}
	s.push(box{ranges, split}, upper)
}

// widest chooses the variable of largest slope × width, or -1 if there is none worth halving.
func (s *Search) widest(ranges []interval.Interval) int {
	best, bestSmear, bestShare := -1, 0.0, 0.0
	for k, r := range ranges {
		if middle := r.Mid(); middle == r.Lo || middle == r.Hi || s.objective.use(k) < once {
			continue
		}
		smear, share := s.blame[k], (r.Hi-r.Lo)/(s.whole[k].Hi-s.whole[k].Lo)
		if smear > bestSmear || smear == bestSmear && share > bestShare {
			best, bestSmear, bestShare = k, smear, share
		}
	}
	return best
}
