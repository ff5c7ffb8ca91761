package bnb

// This file and piece.go are all that a Separable's bound rests on.
//
// Once the shared variables are narrow, each term can be maximised alone. So a node is a box of the shared
// variables, and for each term a list of pieces that cover its private variables and its two signs. A piece
// bounds its term by a plane in the shared variables. The sum of the terms' highest pieces is then convex
// in those, and greatest at a corner.
//
// A tie couples the terms again, and enters by Lagrangian relaxation (Geoffrion, 1974): where the tie holds,
// adding λ (sum − Σ parts − rest) changes nothing, so every multiplier λ gives a valid bound.
//
// The terms of a band are bounded as one crowd, whose members may each be in any of its pieces. Their attributes
// are dimensions of the planes, and are tied too: they add up to what is known. The multipliers of those ties
// are the tilt. Without it, each member would count as the band's worst.
//
// The sums here round to nearest, and roundingSlack bounds what that loses.

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/affine"
)

const (
	maxShared = 3 // each doubles the corners
	maxTies   = 2 // slope.under is written out for two
)

// Costs, in instructions.
const (
	pieceCost      = 30 // of keeping a piece
	compileCost    = 10 // of compiling a term, for each instruction
	cornersPerCost = 8
	slopesPerCost  = 4
)

type node struct {
	shared     []interval.Interval
	focus      *Band // in a market, the members whose rows it bounds
	crowds     []crowd
	multiplier multipliers
	corner     int // where the bound is reached
}

// crowd is some terms of one formula: a single one, or those of members of a band. It has all of them, but for the
// focus, whose own term is in no row. Only a band of members who are all alike is shared out between crowds.
type crowd struct {
	*term
	band   *Band
	count  int
	pieces []*piece
	tilt   []float64 // by attribute, as of the last dual bound
}

const crowdBytes = 72

// dual returns the Lagrangian bound at each corner and the highest of them. It sets s.shares and the tilts.
func (s *Separable) dual(n *node, m *multipliers) (sums corners, highest float64) {
	count := 1 << len(s.shared)
	s.shares = slices.Grow(s.shares[:0], len(n.crowds))[:len(n.crowds)]
	var heights corners
	for k := range n.crowds {
		c, shares := &n.crowds[k], s.shares[k][:count]
		for corner := range shares {
			shares[corner] = math.Inf(-1)
		}
		tilted := s.tilt(c, m)
		for _, p := range c.pieces {
			p.heights(heights[:count], m, c.tilt)
			for corner, share := range shares {
				if heights[corner] > share || math.IsNaN(heights[corner]) {
					shares[corner] = heights[corner]
				}
			}
		}
		for corner, share := range shares {
			sums[corner] += float64(c.count)*share + tilted
		}
		s.Work += 1 + len(c.pieces) + len(c.pieces)*count/cornersPerCost
	}
	for corner := range count {
		for k, t := range s.ties {
			sum := n.shared[t.place]
			sums[corner] += m[k]*(sum.Mid()+affine.Radius(sum)*side(corner, t.place)) - least(m[k], t.rest)
		}
		if math.IsNaN(sums[corner]) {
			sums[corner] = math.Inf(1)
		}
	}
	return sums, slices.Max(sums[:count])
}

// tilt sets a crowd's tilt, and bounds the sum over its members of the tilt times their ε.
func (s *Separable) tilt(c *crowd, m *multipliers) (sum float64) {
	if c.band.uniform() {
		c.tilt = nil
		return 0
	}
	s.chooseTilt(c, m)
	for attribute, slope := range c.tilt {
		sum += -least(-slope, c.band.offsets[attribute]) + math.Abs(slope)*float64(len(c.band.members)-c.count)
	}
	return sum
}

// roundingSlack bounds what the floating-point sums of a node's bound can lose.
func (s *Separable) roundingSlack(n *node) float64 {
	gross := 0.0
	steps := 30 // more than the additions for the shared variables, the ties and the pruning of a piece
	for _, c := range n.crowds {
		largest := 0.0
		for _, p := range c.pieces {
			largest = max(largest, p.gross(&n.multiplier, c.tilt))
		}
		gross += float64(c.count)*largest + float64(c.count+2)*sumOfAbs(c.tilt)
		steps += 1 + len(c.dimensions) - len(s.shared) + 2*len(c.tilt)
	}
	for k, t := range s.ties {
		gross += math.Abs(n.multiplier[k]) * (n.shared[t.place].Magnitude() + t.rest.Magnitude())
	}
	return gross*float64(steps)*roundoff + underflow
}

// add bounds a node, prunes the pieces that cannot lift it above the threshold, and queues what is left.
func (s *Separable) add(n *node, parent, threshold float64) {
	if !s.propagate(n, false) {
		return
	}
	s.tuneMultipliers(n, threshold)
	sums, highest := s.dual(n, &n.multiplier)
	n.corner = slices.Index(sums[:], highest)
	slack := s.roundingSlack(n)
	if !(highest+slack < math.Inf(1)) {
		s.push(n, parent, n.bytes())
		return
	}
	upper := min(parent, highest+slack)
	if upper <= threshold {
		s.giveUp(n, upper)
		return
	}
	heights := make([]float64, 1<<len(s.shared))
	for k := range n.crowds {
		c := &n.crowds[k]
		c.pieces = slices.DeleteFunc(c.pieces, func(p *piece) bool {
			p.heights(heights, &n.multiplier, c.tilt)
			within := math.Inf(-1) // the bound of the node if some member is in this piece
			for corner, height := range heights {
				within = max(within, sums[corner]-s.shares[k][corner]+height+slack)
			}
			if within <= threshold {
				s.giveUp(n, within)
			}
			return within <= threshold
		})
		if len(c.pieces) == 0 {
			return
		}
	}
	s.push(n, upper, n.bytes())
}

// giveUp closes a node or a part of it, whose bound then stays on the rows of its focus.
func (s *Separable) giveUp(n *node, upper float64) {
	s.close(upper)
	s.marks[n.focus] = max(s.marks[n.focus], upper)
}

func (n *node) bytes() (bytes int) {
	for _, c := range n.crowds {
		bytes += crowdBytes + len(c.pieces)*(pieceBytes+dimensionBytes*len(c.dimensions))
	}
	return bytes
}

// propagate drops the pieces that have the wrong sign or that the ties rule out, and reports whether every crowd has
// one left. It may narrow the sums too, if the pieces are about to be made again for the new shared box.
func (s *Separable) propagate(n *node, narrow bool) (feasible bool) {
	keep := func(c *crowd, drop func(*piece) bool) bool {
		c.pieces = slices.DeleteFunc(c.pieces, drop)
		return len(c.pieces) > 0
	}
	for k := range n.crowds {
		if !keep(&n.crowds[k], func(p *piece) bool { return p.natural < 0 }) {
			return false
		}
	}
	hulls := make([]interval.Interval, len(n.crowds))
	for k, t := range s.ties {
		reach, sum := t.rest, n.shared[t.place]
		for place, c := range n.crowds {
			hulls[place] = c.pieces[0].parts[k].whole
			for _, p := range c.pieces {
				hulls[place] = hulls[place].Hull(p.parts[k].whole)
			}
			reach = reach.Add(hulls[place].Scale(float64(c.count)))
		}
		// No part can stand further above its least value than the sum can above its own, and likewise below.
		rise, fall := interval.AddUp(sum.Hi, -reach.Lo), interval.AddUp(reach.Hi, -sum.Lo)
		for place, hull := range hulls {
			highest, lowest := interval.AddUp(hull.Lo, rise), interval.AddDown(hull.Hi, -fall)
			if !keep(&n.crowds[place], func(p *piece) bool { return p.parts[k].whole.Lo > highest || p.parts[k].whole.Hi < lowest }) {
				return false
			}
		}
		if narrow {
			n.shared[t.place] = sum.Meet(reach)
		}
	}
	return true
}
