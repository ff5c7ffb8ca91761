package bnb

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/affine"
)

// corners holds a value for each corner of a shared box.
type corners [1 << maxShared]float64

// settle bounds a node, drops the pieces that cannot lift it above enough, and keeps it if it is above that.
func (s *Separable) settle(n *node, parent, enough float64) {
	if !s.tighten(n, false) {
		return
	}
	s.tune(n, enough)
	sums, highest := s.dual(n, &n.multiplier)
	n.corner = slices.Index(sums[:], highest)
	slack := s.roundingSlack(n)
	if !(highest+slack < math.Inf(1)) {
		s.push(n, parent)
		return
	}
	upper := min(parent, highest+slack)
	if upper <= enough {
		s.closed = max(s.closed, upper)
		return
	}
	for k := range n.pieces {
		n.pieces[k] = slices.DeleteFunc(n.pieces[k], func(p *piece) bool {
			value, rises := p.bound(&n.multiplier)
			with := math.Inf(-1) // the bound of the node if this were the term's only piece
			for corner := range 1 << len(s.shared) {
				with = max(with, sums[corner]-s.highest[k][corner]+value+rises[corner]+slack)
			}
			if with <= enough {
				s.closed = max(s.closed, with)
			}
			return with <= enough
		})
		if len(n.pieces[k]) == 0 {
			return
		}
	}
	s.push(n, upper)
}

// dual returns the bound at each corner and the highest of them. It leaves each term's share in s.highest.
func (s *Separable) dual(n *node, m *multipliers) (sums corners, highest float64) {
	count := 1 << len(s.shared)
	for k, pieces := range n.pieces {
		shares := s.highest[k][:count]
		for corner := range shares {
			shares[corner] = math.Inf(-1)
		}
		for _, p := range pieces {
			value, rises := p.bound(m)
			for corner, share := range shares {
				if value+rises[corner] > share || math.IsNaN(value) {
					shares[corner] = value + rises[corner]
				}
			}
		}
		for corner, share := range shares {
			sums[corner] += share
		}
		s.Work += 1 + len(pieces)*(8+count)/8
	}
	for corner := range count {
		for k, t := range s.ties {
			r := n.shared[t.place]
			sums[corner] += m[k]*(r.Mid()+affine.Radius(r)*float64(2*(corner>>t.place&1)-1)) - least(m[k], t.rest)
		}
		if math.IsNaN(sums[corner]) {
			sums[corner] = math.Inf(1)
		}
	}
	return sums, slices.Max(sums[:count])
}

// roundingSlack bounds what the floating-point sums of a node's bound can lose.
func (s *Separable) roundingSlack(n *node) float64 {
	gross, steps := 0.0, 30
	for k, pieces := range n.pieces {
		largest := 0.0
		for _, p := range pieces {
			largest = max(largest, p.gross(&n.multiplier))
		}
		gross, steps = gross+largest, steps+1+len(s.terms[k].private)
	}
	for k, t := range s.ties {
		gross += math.Abs(n.multiplier[k]) * (n.shared[t.place].Magnitude() + t.rest.Magnitude())
	}
	return gross*float64(steps)*0x1p-51 + 0x1p-1000
}

// tune lowers the bound by a pattern search on the multipliers, from where the parent left them.
func (s *Separable) tune(n *node, enough float64) {
	if len(s.ties) == 0 {
		return
	}
	_, best := s.dual(n, &n.multiplier)
	for k, t := range s.ties {
		// A step of this size could take away all of the excess.
		scale := func() float64 { return min(best-enough, math.Abs(best)) / s.whole[s.shared[t.place]].Width() }
		step := max(scale(), math.Abs(n.multiplier[k])/32)
		for failures, tries := 0, 0; tries < 24 && best > enough && math.Abs(step) > scale()/16 && math.Abs(step) < 1e100; tries++ {
			trial := n.multiplier
			trial[k] += step
			if _, value := s.dual(n, &trial); value < best {
				best, n.multiplier, step = value, trial, 2*step
			} else if failures++; failures%2 == 0 {
				step /= -4
			} else {
				step = -step
			}
		}
	}
}

// tighten drops the pieces that the ties rule out, and reports whether every term has one left.
// It may narrow the sums too, if the pieces are about to be evaluated again.
func (s *Separable) tighten(n *node, narrow bool) bool {
	hulls := make([]interval.Interval, len(n.pieces))
	for k, t := range s.ties {
		reach, sum := t.rest, n.shared[t.place]
		for term, pieces := range n.pieces {
			hulls[term] = pieces[0].parts[k].whole
			for _, p := range pieces {
				hulls[term] = hulls[term].Hull(p.parts[k].whole)
			}
			reach = reach.Add(hulls[term])
		}
		// No part can stand further above its least value than the sum can above its own, and likewise below.
		rise, fall := interval.AddUp(sum.Hi, -reach.Lo), interval.AddUp(reach.Hi, -sum.Lo)
		for term, hull := range hulls {
			n.pieces[term] = slices.DeleteFunc(n.pieces[term], func(p *piece) bool {
				return p.parts[k].whole.Lo > interval.AddUp(hull.Lo, rise) || p.parts[k].whole.Hi < interval.AddDown(hull.Hi, -fall)
			})
			if len(n.pieces[term]) == 0 {
				return false
			}
		}
		if narrow {
			n.shared[t.place] = sum.Meet(reach)
		}
	}
	return true
}

// best returns the piece of a term that the node's bound rests on.
func (s *Separable) best(n *node, term int) (best *piece) {
	highest := math.Inf(-1)
	for _, p := range n.pieces[term] {
		if value := p.at(&n.multiplier, n.corner); best == nil || value > highest {
			best, highest = p, value
		}
	}
	return best
}
