package maximize

import (
	"container/heap"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// Search narrows the enclosure of a maximum one split at a time, so that its caller decides how far to go.
type Search struct {
	// Lower is a value that the objective is proven to reach at Best. Best is nil until there is one.
	Lower float64
	Best  []float64
	// Work counts the instructions run so far.
	Work int

	objective *Objective
	whole     []interval.Interval
	relaxed   bool
	open      boxes
	closed    float64 // the highest bound of a box that will not be split
	born      int

	terms, gradient, centre []interval.Interval
}

type box struct {
	ranges []interval.Interval
	upper  float64
	split  int // the variable to halve
	born   int
}

// boxes is a heap with the highest bound on top, and among equals the newest, so that ties are dived into.
type boxes []box

func (b boxes) Len() int      { return len(b) }
func (b boxes) Swap(i, j int) { b[i], b[j] = b[j], b[i] }
func (b boxes) Less(i, j int) bool {
	return b[i].upper > b[j].upper || b[i].upper == b[j].upper && b[i].born > b[j].born
}
func (b *boxes) Push(x any) { *b = append(*b, x.(box)) }
func (b *boxes) Pop() any {
	last := (*b)[len(*b)-1]
	*b = (*b)[:len(*b)-1]
	return last
}

// NewSearch starts on a box, whose entry k is the range of input k. A Parameter's range is never split:
// the bounds hold for every value in it.
func NewSearch(o *Objective, whole []interval.Interval) *Search {
	return newSearch(o, whole, false)
}

// NewRelaxedSearch starts on a box that holds more than the points of interest.
// Only the upper bound means anything then, so it splits no variable just to find a better point.
func NewRelaxedSearch(o *Objective, whole []interval.Interval) *Search {
	return newSearch(o, whole, true)
}

func newSearch(o *Objective, whole []interval.Interval, relaxed bool) *Search {
	s := &Search{
		Lower: math.Inf(-1), closed: math.Inf(-1), objective: o, whole: whole, relaxed: relaxed,
		terms:    make([]interval.Interval, len(o.weights)),
		gradient: make([]interval.Interval, len(whole)), centre: make([]interval.Interval, len(whole)),
	}
	s.add(slices.Clone(whole), math.Inf(1), math.Inf(-1))
	return s
}

// Upper returns a proven bound on the maximum.
func (s *Search) Upper() float64 {
	if len(s.open) == 0 {
		return s.closed
	}
	return max(s.closed, s.open[0].upper)
}

// Stuck reports whether no split can lower Upper.
func (s *Search) Stuck() bool { return len(s.open) == 0 || s.open[0].upper <= s.closed }

// Split halves the highest box. A part whose bound is at most enough is not kept for further splitting.
func (s *Search) Split(enough float64) {
	b := heap.Pop(&s.open).(box)
	middle, other := b.ranges[b.split].Mid(), slices.Clone(b.ranges)
	b.ranges[b.split].Hi, other[b.split].Lo = middle, middle
	s.add(b.ranges, b.upper, enough)
	s.add(other, b.upper, enough)
}

// Until splits until done says so, or the search is Stuck or has done an amount of work.
func (s *Search) Until(work int, done func() bool) {
	for !s.Stuck() && s.Work < work && !done() {
		s.Split(s.Lower)
	}
}

func (s *Search) add(ranges []interval.Interval, parent, enough float64) {
	upper, useful := s.bound(ranges, enough)
	if !useful {
		return
	}
	upper = min(upper, parent)
	split := s.widest(ranges)
	if upper <= enough || split < 0 {
		s.closed = max(s.closed, upper)
		return
	}
	s.born++
	heap.Push(&s.open, box{ranges, upper, split, s.born})
}

// widest chooses the variable of largest slope × width, or -1 if there is none worth halving.
func (s *Search) widest(ranges []interval.Interval) int {
	best, bestSmear, bestShare := -1, 0.0, 0.0
	for k, r := range ranges {
		if middle := r.Mid(); middle == r.Lo || middle == r.Hi || s.objective.use(k) < once {
			continue
		}
		if s.relaxed && s.objective.use(k) == once {
			continue
		}
		smear, share := s.gradient[k].Magnitude()*(r.Hi-r.Lo), (r.Hi-r.Lo)/(s.whole[k].Hi-s.whole[k].Lo)
		if smear > bestSmear || smear == bestSmear && share > bestShare {
			best, bestSmear, bestShare = k, smear, share
		}
	}
	return best
}
