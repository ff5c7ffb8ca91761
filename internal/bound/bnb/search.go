package bnb

// This file steers a best-first interval branch and bound: which of the bounds in bounds.go a box gets,
// and along which variable it is bisected. No choice here can make a bound invalid.

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// Search narrows the enclosure of a maximum one split at a time, so that its caller decides how far to go.
type Search struct {
	// Lower is a value that the objective is proven to reach at Best, the incumbent, which is nil until there is one.
	Lower float64
	Best  []float64
	frontier[box]

	objective *Objective
	whole     []interval.Interval

	terms            []interval.Interval // on the current box
	gradient, centre []interval.Interval // by input
	scores           []float64           // by input: the branching score, its share of the bound's error
	plane, shares    []float64           // by dimension
	planes           int                 // how many could have offered an incumbent
	tokens           float64
}

// A gradient bound costs far more than an affine one, so a token bucket rations it. Each takes one token.
const (
	maxTokens    = 40
	tokensIfUsed = 2    // when it prunes or shrinks its box
	tokensPerBox = 0.02 // so that it is tried again now and then
)

const (
	affineRounds = 3  // of bounding and contracting one box, after which a bisection gains more
	eagerPlanes  = 64 // the first planes each offer an incumbent, which is then seldom improved
	offerPeriod  = 5  // of the later ones; odd, so that middles and corners still alternate
)

type box struct {
	ranges []interval.Interval
	split  int // the variable to bisect
}

// Sizes in memory, with what a growing slice wastes.
const boxBytes, intervalBytes = 80, 16

// NewSearch starts on a box, whose entry k is the range of input k. A Parameter's range is never split:
// the bounds hold for every value in it.
func NewSearch(o *Objective, whole []interval.Interval) *Search {
	o.compileAffine()
	n, dimensions := len(whole), len(o.dimensions)
	s := &Search{
		Lower: math.Inf(-1), frontier: newFrontier[box](), objective: o, whole: whole, tokens: maxTokens,
		terms: make([]interval.Interval, len(o.weights)), gradient: make([]interval.Interval, n), centre: make([]interval.Interval, n),
		scores: make([]float64, n), plane: make([]float64, dimensions), shares: make([]float64, dimensions),
	}
	s.add(slices.Clone(whole), math.Inf(1), math.Inf(-1))
	return s
}

// Split bisects the highest box. A part whose bound is at most the threshold is pruned.
func (s *Search) Split(threshold float64) {
	b, upper := s.pop()
	below, above := bisect(b.ranges, b.split)
	s.add(below, upper, threshold)
	s.add(above, upper, threshold)
}

// Until splits until done says so, or the search is Stuck or has done an amount of work.
func (s *Search) Until(work int, done func() bool) {
	for !s.Stuck() && s.Work < work && !done() {
		s.Split(s.Lower)
	}
}

// add tightens the bound that a box has from its parent, and then prunes or queues it.
func (s *Search) add(ranges []interval.Interval, upper, threshold float64) {
	hasAffine := s.objective.affine != nil
	clear(s.scores)
	for round := 0; hasAffine && round < affineRounds && upper > threshold; round++ {
		clear(s.scores)
		bound, top := s.affineBound(ranges, threshold)
		upper = min(upper, bound)
		if bound <= threshold || !(top < math.Inf(1)) {
			break
		}
		s.sample(ranges)
		if !s.contract(ranges, top, threshold) {
			break
		}
	}
	s.tokens += tokensPerBox
	if upper > threshold && (s.tokens >= 1 || !hasAffine) {
		before := slices.Clone(ranges)
		bound, dominated := s.gradientBound(ranges, threshold)
		s.tokens--
		if dominated || bound <= threshold || !slices.Equal(before, ranges) {
			s.tokens = min(s.tokens+tokensIfUsed, maxTokens)
		}
		if dominated {
			return
		}
		upper = min(upper, bound)
		s.scoreByGradient(ranges)
	}
	split := s.branchingVariable(ranges)
	if upper <= threshold || split < 0 {
		s.close(upper)
		return
	}
	s.push(box{ranges, split}, upper, boxBytes+intervalBytes*len(ranges))
}

// sample offers as the incumbent the middle of the box and the top of the plane, by turns.
func (s *Search) sample(ranges []interval.Interval) {
	s.planes++
	if s.planes > eagerPlanes && s.planes%offerPeriod != 0 {
		return
	}
	atTop := s.planes%2 == 0
	copy(s.centre, ranges)
	for d, input := range s.objective.dimensions {
		x := ranges[input].Mid()
		if atTop && s.plane[d] > 0 {
			x = ranges[input].Hi
		} else if atTop && s.plane[d] < 0 {
			x = ranges[input].Lo
		}
		s.centre[input] = interval.Point(x)
	}
	s.Work += s.objective.affine.Cost() / 3 // plain intervals are about that much cheaper
	s.offerCentre()
}

// scoreByPlane shares out the error of the affine bound: that of the chords, and that of the forms.
func (s *Search) scoreByPlane() {
	o := s.objective
	clear(s.shares)
	for k := range s.terms {
		if _, lift := s.chord(k); lift.Hi > 0 {
			form := o.affine.Output(k)
			extent := sumOfAbs(form.Slopes) + form.Error
			for d, slope := range form.Slopes {
				if slope != 0 {
					s.shares[d] += lift.Hi * math.Abs(slope) / extent
				}
			}
		}
	}
	o.affine.Blame(s.shares, func(k int) float64 { return o.weights[k].Hi })
	for d, input := range o.dimensions {
		s.scores[input] = s.shares[d]
	}
}

// scoreByGradient falls back on the smear, slope × width, if the plane has given no scores.
func (s *Search) scoreByGradient(ranges []interval.Interval) {
	if !slices.ContainsFunc(s.scores, func(score float64) bool { return score > 0 }) {
		for k, r := range ranges {
			s.scores[k] = s.gradient[k].Magnitude() * (r.Hi - r.Lo)
		}
	}
}

// branchingVariable returns the one with the highest score, and of those the relatively widest, or else -1.
func (s *Search) branchingVariable(ranges []interval.Interval) int {
	best, bestScore, bestWidth := -1, 0.0, 0.0
	for k, r := range ranges {
		if !splittable(r) || s.objective.use(k) < once {
			continue
		}
		width := (r.Hi - r.Lo) / (s.whole[k].Hi - s.whole[k].Lo)
		if score := s.scores[k]; score > bestScore || score == bestScore && width > bestWidth {
			best, bestScore, bestWidth = k, score, width
		}
	}
	return best
}
