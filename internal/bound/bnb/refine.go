package bnb

// This file steers a Separable: it chooses the multipliers, and among the ways to branch in branch.go.
// No choice here can make a bound invalid. The excess of a node is how far its bound is above the pruning
// threshold, and a branching score is a variable's share of the error of the planes.

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	maxPieces        = 40    // of one term in one node, since each costs in every dual bound
	fewPieces        = 4     // up to which none are merged
	mergeMargin      = 8     // the multiple of its score by which a piece must be below the top, to be merged
	privateDominance = 8     // private scores this many times the shared make a crowded term branch on its list
	dualityGapRatio  = 6     // an excess this many times the scores is put down to the duality gap
	hopelessRatio    = 50    // and one this many times cannot be split away,
	tightShare       = 1e-4  // so the node is closed once the scores are also this share of its bound
	infiniteScore    = 1e200 // stands for an error without bound, and can still be added up
	tieShare         = 0.25  // of the excess: what one tie is taken to cause
	focusShare       = 0.5   // of the slope by an attribute of the focus, since no member need be at that corner
)

// The pattern search for a multiplier.
const (
	patternTrials    = 24      // few, since the children go on from where it stops
	patternFirstStep = 1. / 32 // of the multiplier, at least
	patternLastStep  = 1. / 16 // of a step that could take away the whole excess
	patternShrink    = 4       // after both directions have failed
	patternMaxStep   = 1e100   // the dual of an infeasible node falls without end
)

// survey is the branching scores of a node, which are those of its active pieces.
type survey struct {
	active  []*piece // by crowd
	private float64  // with the attributes of the bands that are not the focus
	shared  [maxShared]float64
	focus   [MaxAttributes]float64
}

// Split refines the highest node in the way that should lower its bound most.
// A part whose bound is at most the threshold is pruned.
func (s *Separable) Split(threshold float64) {
	n, upper := s.pop()
	excess, v := upper-threshold, s.survey(n)
	feasible := s.scoreTies(n, v, min(excess, math.Abs(upper), infiniteScore))
	worst, attribute := slices.Index(v.shared[:], slices.Max(v.shared[:])), slices.Index(v.focus[:], slices.Max(v.focus[:]))
	outer := max(v.shared[worst], v.focus[attribute])
	crowded := slices.IndexFunc(n.crowds, func(c crowd) bool { return len(c.pieces) > maxPieces && c.band.uniform() })
	total := v.private + v.shared[worst]*float64(len(s.shared)) + floats.Sum(v.focus[:])
	if crowded >= 0 && outer <= v.private/privateDominance {
		pieces := n.crowds[crowded].pieces
		slices.SortStableFunc(pieces, func(a, b *piece) int { return cmp.Compare(a.box[0].Lo, b.box[0].Lo) })
		s.splitList(n, crowded, len(pieces)/2, upper, threshold)
		return
	}
	if total < excess/dualityGapRatio && !feasible && s.splitOnTie(n, upper, threshold) {
		return
	}
	switch {
	case total <= min(tightShare*math.Abs(upper), excess/hopelessRatio) && upper < math.Inf(1) || total == 0:
		s.giveUp(n, upper)
		s.summit = cmp.Or(s.summit, n)
	case v.private > outer && crowded < 0:
		s.splitCrowds(n, v.private/float64(2*len(n.crowds))) // half of the mean
		s.add(n, upper, threshold)
	case v.focus[attribute] > v.shared[worst]:
		s.splitFocus(n, attribute, upper, threshold)
	default:
		s.splitShared(n, worst, upper, threshold)
	}
}

func (s *Separable) survey(n *node) *survey {
	v := &survey{active: make([]*piece, len(n.crowds))}
	s.last = &node{shared: slices.Clone(n.shared), crowds: slices.Clone(n.crowds)}
	for k := range n.crowds {
		c := &n.crowds[k]
		p, count := n.activePiece(c), float64(c.count)
		v.active[k], s.last.crowds[k].pieces = p, v.active[k:k+1]
		score, _ := s.privateScore(p)
		v.private += count * score
		for place := range s.shared {
			v.shared[place] += count * p.scores[place]
		}
		for attribute := range c.attributes {
			if score := count * s.attributeScore(n, c, p, attribute); c.band == n.focus {
				v.focus[attribute] += score
			} else {
				v.private += score
			}
		}
		for attribute := range s.attributes {
			back := len(s.attributes) - attribute
			v.focus[attribute] += count * (p.scores[len(p.scores)-back] + focusShare*finiteSize(p.slopes[len(p.slopes)-back].term))
		}
	}
	return v
}

func finiteSize(x float64) float64 {
	if !(math.Abs(x) < infiniteScore) {
		return 0
	}
	return math.Abs(x)
}

// height returns a piece's bound at the corner where the node's is reached.
func (n *node) height(c *crowd, p *piece) float64 {
	value, planar := p.bound(&n.multiplier, c.tilt)
	if planar {
		for place := range n.shared {
			value += p.rises[place] * side(n.corner, place)
		}
	}
	return value
}

// activePiece returns the piece of a crowd that the node's bound rests on.
func (n *node) activePiece(c *crowd) (active *piece) {
	highest := math.Inf(-1)
	for _, p := range c.pieces {
		if height := n.height(c, p); active == nil || height > highest {
			active, highest = p, height
		}
	}
	return active
}

// chooseTilt takes the slopes of the highest piece, which then bounds each member at its own attributes.
func (s *Separable) chooseTilt(c *crowd, m *multipliers) {
	c.tilt = slices.Grow(c.tilt[:0], len(c.attributes))[:len(c.attributes)]
	clear(c.tilt)
	var own [MaxAttributes]float64
	highest := math.Inf(-1)
	for _, p := range c.pieces {
		tilt := own[:len(c.tilt)]
		for attribute := range tilt {
			tilt[attribute] = p.slopes[len(p.box)+attribute].under(m)
		}
		value, _ := p.bound(m, tilt)
		if level, _ := p.bound(m, nil); !(value < level) {
			value = level
			clear(tilt)
		}
		if value > highest {
			highest = value
			copy(c.tilt, tilt)
		}
	}
	s.Work += len(c.pieces) * len(c.dimensions) / slopesPerCost
}

// score shares out the error of a term's last run. If that has no bound, the relatively widest get most.
func (s *Separable) score(n *node, t *term) []float64 {
	scores := make([]float64, len(t.dimensions))
	t.Blame(scores, func(output int) float64 {
		if output == 0 {
			return t.weight
		}
		return math.Abs(n.multiplier[output-1])
	})
	for d, variable := range t.dimensions {
		if r := s.box[variable]; !splittable(r) {
			scores[d] = 0
		} else if math.IsInf(t.Output(0).Error, 1) {
			scores[d] = infiniteScore * (r.Hi - r.Lo) / s.whole[variable].Width()
		} else if !(scores[d] < infiniteScore) {
			scores[d] = infiniteScore
		}
	}
	return scores
}

// privateScore returns the sum of the private variables' scores, and the place of the highest, or -1.
func (s *Separable) privateScore(p *piece) (sum float64, place int) {
	scores := p.scores[len(s.shared):][:len(p.box)]
	place = -1
	for k, score := range scores {
		sum += score
		if score > 0 && (place < 0 || score > scores[place]) {
			place = k
		}
	}
	return sum, place
}

// attributeScore adds to an attribute's score the slope that the tilt leaves.
func (s *Separable) attributeScore(n *node, c *crowd, p *piece, attribute int) float64 {
	if c.tilt == nil || c.band.box[attribute].Width() == 0 {
		return 0
	}
	d := len(p.box) + attribute
	return p.scores[len(s.shared)+d] + finiteSize(p.slopes[d].under(&n.multiplier)-c.tilt[attribute])
}

// splitCrowds refines each crowd that has at least a score: its band or its pieces, whichever is more to blame.
func (s *Separable) splitCrowds(n *node, leastScore float64) {
	for k := len(n.crowds) - 1; k >= 0; k-- {
		c := &n.crowds[k]
		active, least := n.activePiece(c), leastScore/float64(c.count)
		var scores [MaxAttributes]float64
		for attribute := range c.attributes {
			scores[attribute] = s.attributeScore(n, c, active, attribute)
		}
		private, _ := s.privateScore(active)
		if sum := floats.Sum(scores[:]); c.band == n.focus || sum <= private {
			s.splitPieces(n, c, active, least)
		} else if sum >= least/2 {
			halves := splitBand(*c, slices.Index(scores[:], slices.Max(scores[:])))
			s.renew(n, &halves[0])
			s.renew(n, &halves[1])
			n.replace(k, halves...)
		}
	}
}

// splitPieces bisects each piece that has at least a private score, if its error is what keeps it near the top.
func (s *Separable) splitPieces(n *node, c *crowd, active *piece, leastScore float64) {
	highest := n.height(c, active)
	var pieces []*piece
	for _, p := range c.pieces {
		score, place := s.privateScore(p)
		if place < 0 || score < leastScore || p != active && !(highest-n.height(c, p) < 2*score) {
			pieces = append(pieces, p)
		} else {
			pieces = append(pieces, s.splitPiece(n, c, p, place)...)
		}
	}
	c.pieces = pieces
}

// coarsen merges the pieces that are far below the top, even with the error that merging adds.
func (s *Separable) coarsen(n *node) {
	for k := range n.crowds {
		if c := &n.crowds[k]; len(c.pieces) > fewPieces {
			highest := n.height(c, n.activePiece(c))
			merge(c, func(p *piece) bool {
				score, _ := s.privateScore(p)
				return highest-n.height(c, p) > mergeMargin*score
			})
		}
	}
}

// span returns the width of a tie's sum in the whole box.
func (s *Separable) span(t tie) float64 { return s.whole[s.shared[t.place]].Width() }

// scoreTies reports whether the active pieces can add up to the node's sums. If they do so only far from
// the corner where the bound is reached, it adds a share of the excess to the score of that sum.
func (s *Separable) scoreTies(n *node, v *survey, excess float64) (feasible bool) {
	feasible = true
	for k, t := range s.ties {
		reach, sum := t.rest, n.shared[t.place]
		for place, p := range v.active {
			reach = reach.Add(p.parts[k].whole.Scale(float64(n.crowds[place].count)))
		}
		end := [2]float64{sum.Lo, sum.Hi}[n.corner>>t.place&1]
		apart := reach.Lo > sum.Hi || reach.Hi < sum.Lo
		feasible = feasible && !apart
		switch {
		case !splittable(sum):
		case !apart:
			v.shared[t.place] += excess * math.Abs(reach.Clamp(end)-end) / s.span(t)
		case math.Abs(n.multiplier[k])*sum.Width() > excess:
			v.shared[t.place] += excess * tieShare // one multiplier for all of so wide a range may be the cause
		}
	}
	return feasible
}

// splitOnTie separates two pieces of a term that are both near its top, yet add very different amounts to
// a sum. The multiplier cannot tell them apart, and so it bounds a mixture of the two: the duality gap.
func (s *Separable) splitOnTie(n *node, upper, threshold float64) (found bool) {
	var term, which int
	var cut, bestScore float64
	for k := range n.crowds {
		c := &n.crowds[k]
		if !c.band.uniform() {
			continue
		}
		active := n.activePiece(c)
		for _, p := range c.pieces {
			loss := n.height(c, active) - n.height(c, p)
			for j, t := range s.ties {
				a, b := active.parts[j].centre, p.parts[j].centre
				score := math.Abs(a-b) / s.span(t) / (loss + (upper-threshold)*tieShare)
				if middle := a/2 + b/2; score > bestScore && middle != a && middle != b {
					term, which, cut, bestScore = k, j, middle, score
				}
			}
		}
	}
	if bestScore == 0 {
		return false
	}
	pieces := n.crowds[term].pieces
	slices.SortStableFunc(pieces, func(a, b *piece) int { return cmp.Compare(a.parts[which].centre, b.parts[which].centre) })
	count := slices.IndexFunc(pieces, func(p *piece) bool { return p.parts[which].centre >= cut })
	s.splitList(n, term, count, upper, threshold)
	return true
}

// tuneMultipliers lowers the dual bound by a pattern search, from where the parent left them.
func (s *Separable) tuneMultipliers(n *node, threshold float64) {
	if len(s.ties) == 0 {
		return
	}
	_, best := s.dual(n, &n.multiplier)
	for k, t := range s.ties {
		// A step of this size could take away all of the excess.
		scale := func() float64 { return min(best-threshold, math.Abs(best)) / s.span(t) }
		step := max(scale(), math.Abs(n.multiplier[k])*patternFirstStep)
		failures := 0
		for range patternTrials {
			if !(best > threshold && math.Abs(step) > scale()*patternLastStep && math.Abs(step) < patternMaxStep) {
				break
			}
			trial := n.multiplier
			trial[k] += step
			if _, value := s.dual(n, &trial); value < best {
				best, n.multiplier = value, trial
				step *= 2
				continue
			}
			failures++
			step = -step
			if failures%2 == 0 {
				step /= patternShrink
			}
		}
	}
}

// Guess returns a value for each variable, near which the highest bound is reached. It proves nothing.
func (s *Separable) Guess() []float64 {
	guess := make([]float64, len(s.whole))
	for variable, r := range s.whole {
		guess[variable] = r.Mid()
	}
	if s.last == nil {
		return guess
	}
	for place, r := range s.last.shared {
		guess[s.shared[place]] = r.Mid()
	}
	for _, c := range s.last.crowds {
		for place, r := range c.pieces[0].box {
			guess[c.private[place]] = r.Mid()
		}
	}
	return guess
}
