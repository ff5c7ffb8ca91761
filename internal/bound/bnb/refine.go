package bnb

// This file steers a Separable: it chooses the multipliers, and among the ways to branch in lagrangian.go.
// No choice here can make a bound invalid. The excess of a node is how far its bound is above the pruning
// threshold, and a branching score is a variable's share of the error of the planes.

import (
	"cmp"
	"math"
	"slices"
)

const (
	maxPieces        = 40    // of one term in one node, since each costs in every dual bound
	privateDominance = 8     // private scores this many times the shared make a crowded term branch on its list
	dualityGapRatio  = 6     // an excess this many times the scores is put down to the duality gap
	hopelessRatio    = 50    // and one this many times cannot be split away,
	tightShare       = 1e-4  // so the node is closed once the scores are also this share of its bound
	infiniteScore    = 1e200 // stands for an error without bound, and can still be added up
	tieShare         = 0.25  // of the excess: what one tie is taken to cause
)

// The pattern search for a multiplier.
const (
	patternTrials    = 24      // few, since the children go on from where it stops
	patternFirstStep = 1. / 32 // of the multiplier, at least
	patternLastStep  = 1. / 16 // of a step that could take away the whole excess
	patternShrink    = 4       // after both directions have failed
	patternMaxStep   = 1e100   // the dual of an infeasible node falls without end
)

// Split refines the highest node in the way that should lower its bound most.
// A part whose bound is at most the threshold is pruned.
func (s *Separable) Split(threshold float64) {
	n, upper := s.pop()
	excess := upper - threshold
	var private float64
	var shared [maxShared]float64
	s.active = s.active[:0]
	s.activeBox = append(s.activeBox[:0], n.shared...)
	for k := range s.terms {
		p := n.activePiece(k)
		s.active = append(s.active, p)
		score, _ := p.privateScore()
		private += score
		for place := range s.shared {
			shared[place] += p.scores[place]
		}
	}
	feasible := s.scoreTies(n, &shared, min(excess, math.Abs(upper), infiniteScore))
	worst := slices.Index(shared[:], slices.Max(shared[:]))
	crowded := slices.IndexFunc(n.pieces, func(pieces []*piece) bool { return len(pieces) > maxPieces })
	total := private + shared[worst]*float64(len(s.shared))
	if crowded >= 0 && shared[worst] <= private/privateDominance {
		slices.SortStableFunc(n.pieces[crowded], func(a, b *piece) int { return cmp.Compare(a.box[0].Lo, b.box[0].Lo) })
		s.splitList(n, crowded, len(n.pieces[crowded])/2, upper, threshold)
		return
	}
	if total < excess/dualityGapRatio && !feasible && s.splitOnTie(n, upper, threshold) {
		return
	}
	switch {
	case total <= min(tightShare*math.Abs(upper), excess/hopelessRatio) && upper < math.Inf(1) || total == 0:
		s.close(upper)
	case private > shared[worst] && crowded < 0:
		s.splitPieces(n, private/float64(2*len(s.terms))) // half of the mean
		s.add(n, upper, threshold)
	default:
		s.splitShared(n, worst, upper, threshold)
	}
}

// Guess returns a value for each variable, near which the highest bound is reached.
func (s *Separable) Guess() []float64 {
	guess := make([]float64, len(s.whole))
	for variable, r := range s.whole {
		guess[variable] = r.Mid()
	}
	for place, r := range s.activeBox {
		guess[s.shared[place]] = r.Mid()
	}
	for k, p := range s.active {
		for place, r := range p.box {
			guess[s.terms[k].private[place]] = r.Mid()
		}
	}
	return guess
}

// height returns a piece's bound at the corner where the node's is reached.
func (n *node) height(p *piece) float64 {
	value, rises := p.bound(&n.multiplier)
	return value + rises[n.corner]
}

// activePiece returns the piece of a term that the node's bound rests on.
func (n *node) activePiece(term int) (active *piece) {
	highest := math.Inf(-1)
	for _, p := range n.pieces[term] {
		if height := n.height(p); active == nil || height > highest {
			active, highest = p, height
		}
	}
	return active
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
		}
	}
	return scores
}

// privateScore returns the sum of the private variables' scores, and the place of the highest, or -1.
func (p *piece) privateScore() (sum float64, place int) {
	scores := p.scores[len(p.scores)-len(p.box):]
	place = -1
	for k, score := range scores {
		sum += score
		if score > 0 && (place < 0 || score > scores[place]) {
			place = k
		}
	}
	return sum, place
}

// splitPieces bisects each piece that has at least a private score, if its error is what keeps it near the top.
func (s *Separable) splitPieces(n *node, leastScore float64) {
	for k, t := range s.terms {
		active := n.activePiece(k)
		highest := n.height(active)
		var pieces []*piece
		for _, p := range n.pieces[k] {
			score, place := p.privateScore()
			if place < 0 || score < leastScore || p != active && !(highest-n.height(p) < 2*score) {
				pieces = append(pieces, p)
			} else {
				pieces = append(pieces, s.splitPiece(n, t, p, place)...)
			}
		}
		n.pieces[k] = pieces
	}
}

// span returns the width of a tie's sum in the whole box.
func (s *Separable) span(t tie) float64 { return s.whole[s.shared[t.place]].Width() }

// scoreTies reports whether the active pieces can add up to the node's sums. If they do so only far from
// the corner where the bound is reached, it adds a share of the excess to the score of that sum.
func (s *Separable) scoreTies(n *node, scores *[maxShared]float64, excess float64) (feasible bool) {
	feasible = true
	for k, t := range s.ties {
		reach, sum := t.rest, n.shared[t.place]
		for _, p := range s.active {
			reach = reach.Add(p.parts[k].whole)
		}
		end := [2]float64{sum.Lo, sum.Hi}[n.corner>>t.place&1]
		apart := reach.Lo > sum.Hi || reach.Hi < sum.Lo
		feasible = feasible && !apart
		switch {
		case !splittable(sum):
		case !apart:
			scores[t.place] += excess * math.Abs(reach.Clamp(end)-end) / s.span(t)
		case math.Abs(n.multiplier[k])*sum.Width() > excess:
			scores[t.place] += excess * tieShare // one multiplier for all of so wide a range may be the cause
		}
	}
	return feasible
}

// splitOnTie separates two pieces of a term that are both near its top, yet add very different amounts to
// a sum. The multiplier cannot tell them apart, and so it bounds a mixture of the two: the duality gap.
func (s *Separable) splitOnTie(n *node, upper, threshold float64) (found bool) {
	var term, which int
	var cut, bestScore float64
	for k, pieces := range n.pieces {
		active := n.activePiece(k)
		for _, p := range pieces {
			loss := n.height(active) - n.height(p)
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
	pieces := n.pieces[term]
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
