package bnb

import (
	"cmp"
	"math"
	"slices"
)

// maxPieces is the most pieces of one term in one node.
const maxPieces = 40

// Split refines the highest node in the way that should lower its bound most.
// A part whose bound is at most enough is not kept.
func (s *Separable) Split(enough float64) {
	n, upper := s.pop()
	var private float64
	var shared [maxShared]float64
	s.tops, s.topBox = s.tops[:0], append(s.topBox[:0], n.shared...)
	for k := range s.terms {
		p := s.best(n, k)
		s.tops = append(s.tops, p)
		doubt, _ := p.doubt()
		private += doubt
		for place, share := range p.blame {
			shared[place] += share
		}
	}
	obeyed := s.blameTies(n, &shared, min(upper-enough, math.Abs(upper), 1e200))
	widest := slices.Index(shared[:], slices.Max(shared[:]))
	crowded := slices.IndexFunc(n.pieces, func(pieces []*piece) bool { return len(pieces) > maxPieces })
	total := private + shared[widest]*float64(len(s.shared))
	switch {
	case crowded >= 0 && shared[widest] <= private/8:
		s.branch(n, crowded, func(p *piece) float64 { return p.box[0].Lo }, len(n.pieces[crowded])/2, upper, enough)
	case total < (upper-enough)/6 && !obeyed && s.branchOnTie(n, upper, enough):
	case total <= min(1e-4*math.Abs(upper), (upper-enough)/50) && upper < math.Inf(1) || total == 0:
		s.closed = max(s.closed, upper)
	case private > shared[widest] && crowded < 0:
		s.splitPieces(n, private/float64(2*len(s.terms)))
		s.settle(n, upper, enough)
	default:
		s.splitShared(n, widest, upper, enough)
	}
}

// splitPieces halves each piece whose private doubt is above a least, and is what keeps it near the top.
func (s *Separable) splitPieces(n *node, least float64) {
	for k, t := range s.terms {
		top := s.best(n, k)
		highest, pieces := top.at(&n.multiplier, n.corner), []*piece(nil)
		for _, p := range n.pieces[k] {
			doubt, place := p.doubt()
			if place < 0 || doubt < least || p != top && !(highest-p.at(&n.multiplier, n.corner) < 2*doubt) {
				pieces = append(pieces, p)
				continue
			}
			below, above := slices.Clone(p.box), slices.Clone(p.box)
			below[place].Hi, above[place].Lo = p.box[place].Mid(), p.box[place].Mid()
			pieces = append(pieces, s.evaluate(n, t, p.sign, below), s.evaluate(n, t, p.sign, above))
		}
		n.pieces[k] = pieces
	}
}

func (n *node) clone() *node {
	twin := &node{shared: slices.Clone(n.shared), multiplier: n.multiplier}
	for _, pieces := range n.pieces {
		twin.pieces = append(twin.pieces, slices.Clone(pieces))
	}
	return twin
}

func (s *Separable) splitShared(n *node, place int, upper, enough float64) {
	twin, middle := n.clone(), n.shared[place].Mid()
	n.shared[place].Hi, twin.shared[place].Lo = middle, middle
	for _, half := range []*node{n, twin} {
		if !s.tighten(half, true) {
			continue
		}
		for k, pieces := range half.pieces {
			for j, p := range pieces {
				pieces[j] = s.evaluate(half, s.terms[k], p.sign, p.box)
			}
		}
		s.settle(half, upper, enough)
	}
}

// branch gives one node a term's first count pieces, in the order of a key, and another the rest.
func (s *Separable) branch(n *node, term int, key func(*piece) float64, count int, upper, enough float64) {
	slices.SortStableFunc(n.pieces[term], func(a, b *piece) int { return cmp.Compare(key(a), key(b)) })
	twin := n.clone()
	n.pieces[term], twin.pieces[term] = n.pieces[term][:count], twin.pieces[term][count:]
	s.settle(n, upper, enough)
	s.settle(twin, upper, enough)
}

// blameTies reports whether the pieces that a node's bound rests on can add up to its sums. If they do so
// only far from the corner where the bound is reached, it blames that sum for a share of the excess.
func (s *Separable) blameTies(n *node, shared *[maxShared]float64, excess float64) (obeyed bool) {
	obeyed = true
	for k, t := range s.ties {
		reach, sum := t.rest, n.shared[t.place]
		for _, p := range s.tops {
			reach = reach.Add(p.parts[k].whole)
		}
		end := [2]float64{sum.Lo, sum.Hi}[n.corner>>t.place&1]
		apart := reach.Lo > sum.Hi || reach.Hi < sum.Lo
		switch obeyed = obeyed && !apart; {
		case !splittable(sum):
		case !apart:
			shared[t.place] += excess * math.Abs(reach.Clamp(end)-end) / s.whole[s.shared[t.place]].Width()
		case math.Abs(n.multiplier[k])*sum.Width() > excess:
			shared[t.place] += excess / 4 // one multiplier for all of so wide a range may be the whole cause
		}
	}
	return obeyed
}

// branchOnTie separates two pieces of a term that are both near its top, yet add very different amounts to
// a sum. The multiplier cannot tell them apart, and so it bounds a mixture of the two.
func (s *Separable) branchOnTie(n *node, upper, enough float64) (found bool) {
	var term, which int
	var cut, bestScore float64
	for k, pieces := range n.pieces {
		top := s.best(n, k)
		for _, p := range pieces {
			loss := top.at(&n.multiplier, n.corner) - p.at(&n.multiplier, n.corner)
			for j, t := range s.ties {
				a, b := top.parts[j].centre, p.parts[j].centre
				score := math.Abs(a-b) / s.whole[s.shared[t.place]].Width() / (loss + (upper-enough)/4)
				if middle := a/2 + b/2; score > bestScore && middle != a && middle != b {
					term, which, cut, bestScore = k, j, middle, score
				}
			}
		}
	}
	if bestScore == 0 {
		return false
	}
	key, count := func(p *piece) float64 { return p.parts[which].centre }, 0
	for _, p := range n.pieces[term] {
		if key(p) < cut {
			count++
		}
	}
	s.branch(n, term, key, count, upper, enough)
	return true
}
