package bnb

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
	credit                  float64
}

// A bound by slopes costs far more than one by planes. Each takes one credit, and earns some back if it helps.
const (
	fullCredit   = 40
	earnedCredit = 2
	freeCredit   = 0.02 // for each box
)

type box struct {
	ranges []interval.Interval
	split  int // the variable to halve
}

// NewSearch starts on a box, whose entry k is the range of input k. A Parameter's range is never split:
// the bounds hold for every value in it.
func NewSearch(o *Objective, whole []interval.Interval) *Search {
	n := len(whole)
	s := &Search{
		Lower: math.Inf(-1), frontier: newFrontier[box](), objective: o, whole: whole, credit: fullCredit,
		terms: make([]interval.Interval, len(o.weights)), gradient: make([]interval.Interval, n), centre: make([]interval.Interval, n),
		plane: make([]float64, n), shares: make([]float64, n), blame: make([]float64, n),
	}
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
	upper := parent
	clear(s.blame)
	for round, cut := 0, s.objective.affine != nil; cut && round < 3 && upper > enough; round++ {
		var under float64
		under, cut = s.underPlane(ranges, enough)
		upper = min(upper, under)
	}
	if s.credit += freeCredit; upper > enough && (s.credit >= 1 || s.objective.affine == nil) {
		bySlopes, useful := s.trySlopes(ranges, enough)
		if !useful {
			return
		}
		upper = min(upper, bySlopes)
	}
	split := s.widest(ranges)
	if upper <= enough || split < 0 {
		s.closed = max(s.closed, upper)
		return
	}
	s.push(box{ranges, split}, upper)
}

func (s *Search) trySlopes(ranges []interval.Interval, enough float64) (upper float64, useful bool) {
	before := slices.Clone(ranges)
	upper, useful = s.bound(ranges, enough)
	if s.credit--; !useful || upper <= enough || !slices.Equal(before, ranges) {
		s.credit = min(s.credit+earnedCredit, fullCredit)
	}
	if !slices.ContainsFunc(s.blame, func(share float64) bool { return share > 0 }) {
		for k, r := range ranges {
			s.blame[k] = s.gradient[k].Magnitude() * (r.Hi - r.Lo)
		}
	}
	return upper, useful
}

// widest chooses the variable most to blame for the bound's error, or -1 if there is none worth halving.
func (s *Search) widest(ranges []interval.Interval) int {
	best, bestBlame, bestShare := -1, 0.0, 0.0
	for k, r := range ranges {
		if !splittable(r) || s.objective.use(k) < once {
			continue
		}
		blame, share := s.blame[k], (r.Hi-r.Lo)/(s.whole[k].Hi-s.whole[k].Lo)
		if blame > bestBlame || blame == bestBlame && share > bestShare {
			best, bestBlame, bestShare = k, blame, share
		}
	}
	return best
}
