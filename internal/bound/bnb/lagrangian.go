package bnb

// This file is all that a Separable's bound rests on, given that the children of a node cover it.
//
// Once the shared variables are narrow, each term can be maximised alone. So a node is a box of the shared
// variables, and for each term a list of pieces that cover its private variables and its two signs. A piece
// bounds its term by a plane in the shared variables. The sum of the terms' highest pieces is then convex
// in those, and greatest at a corner.
//
// A tie couples the terms again, and enters by Lagrangian relaxation (Geoffrion, 1974): where the tie holds,
// adding λ (sum − Σ parts − rest) changes nothing, so every multiplier λ gives a valid bound.
//
// The sums here round to nearest, and roundingSlack bounds what that loses.

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/affine"
	"github.com/alphagame/alphagame/internal/bound/simplify"
)

const (
	maxShared = 3 // each doubles the corners
	maxTies   = 2 // piece.bound is written out for two
)

// Costs, in instructions.
const (
	pieceCost      = 30 // of keeping a piece
	compileCost    = 10 // of compiling a term, for each instruction
	cornersPerCost = 8
)

// Separable bounds a sum of magnitudes whose terms share only a few variables, at a cost that grows with
// the number of terms and not with a power of it.
type Separable struct {
	frontier[*node]

	whole  []interval.Interval
	shared []int
	terms  []*term
	ties   []tie

	active    []*piece // by term: the pieces that the last bound to be refined rested on
	activeBox []interval.Interval

	box    []interval.Interval // scratch, by variable
	shares []corners           // by term: its share of the last dual bound
}

// Tie says that a variable is the sum of functions of single other variables, and of a rest in a range.
type Tie struct {
	Sum   int
	Parts map[int]autodiff.Expr // by the variable that each holds
	Rest  interval.Interval
}

type tie struct {
	place int // of the sum among the shared variables
	rest  interval.Interval
}

// term is one term with its part of each tie, which are the outputs of its machine in that order.
type term struct {
	*affine.Machine
	weight     float64
	private    []int // but for those that occur once and in no tie, whose ranges need no splitting
	dimensions []int // the shared variables, then the private ones
}

type node struct {
	shared     []interval.Interval
	pieces     [][]*piece // by term
	multiplier multipliers
	corner     int // where the bound is reached
}

type multipliers [maxTies]float64

// corners holds a value for each corner of a shared box. Bit d of the index is the end of variable d.
type corners [1 << maxShared]float64

// side returns -1 or 1, as a corner is at the lower or upper end of a shared variable.
func side(corner, place int) float64 { return float64(2*(corner>>place&1) - 1) }

// piece bounds one sign of a weighted term, on part of its private variables and all of a node's shared ones.
// It does not change, so nodes with the same shared box may both have it.
type piece struct {
	sign    float64
	box     []interval.Interval
	natural float64 // the plain interval bound
	middle  float64 // the height of its plane at the middle of both boxes
	size    float64 // of the numbers that the plane adds up
	rises   corners // how far the plane rises to each corner of the shared box
	parts   [maxTies]struct {
		whole         interval.Interval
		centre, error float64
	}
	slopes []privateSlope
	scores []float64 // the branching score of each dimension
}

type privateSlope struct {
	term  float64
	parts [maxTies]float64
}

// NewSeparable starts on a finite box, at all of whose points of interest the ties hold.
// It returns nil if the objective does not suit it.
func NewSeparable(o *Objective, whole []interval.Interval, ties []Tie) *Separable {
	if !o.absolute || len(o.terms) < 2 || slices.ContainsFunc(whole, func(r interval.Interval) bool { return !r.Finite() }) {
		return nil
	}
	s := &Separable{frontier: newFrontier[*node](), whole: whole, box: slices.Clone(whole), shares: make([]corners, len(o.terms))}
	owners := s.partition(o)
	if len(s.shared) > maxShared {
		return nil
	}
	outputs := s.attachTies(o, owners, ties)
	root := &node{shared: s.rangesOf(s.shared)}
	for k, t := range s.terms {
		t.private = slices.DeleteFunc(t.private, func(variable int) bool {
			return o.use(variable) == once && !slices.ContainsFunc(outputs[k][1:], simplify.Holds(o.graph, variable))
		})
		t.dimensions = slices.Concat(s.shared, t.private)
		t.Machine = affine.New(o.graph, outputs[k], t.dimensions)
		s.Work += compileCost * t.Cost()
		box := s.rangesOf(t.private)
		root.pieces = append(root.pieces, []*piece{s.newPiece(root, t, 1, box), s.newPiece(root, t, -1, box)})
	}
	s.add(root, math.Inf(1), math.Inf(-1))
	return s
}

func (s *Separable) rangesOf(variables []int) (box []interval.Interval) {
	for _, variable := range variables {
		box = append(box, s.whole[variable])
	}
	return box
}

// partition finds which variables are shared, and returns the term of each of the others, or -1.
func (s *Separable) partition(o *Objective) (owners []int) {
	owners = slices.Repeat([]int{-1}, len(s.whole))
	for _, p := range o.partials {
		if owners[p.variable] >= 0 && !slices.Contains(s.shared, p.variable) && len(s.shared) <= maxShared {
			s.shared = append(s.shared, p.variable)
		}
		owners[p.variable] = p.term
	}
	for _, weight := range o.weights {
		s.terms = append(s.terms, &term{weight: weight.Hi})
	}
	for variable, owner := range owners {
		if slices.Contains(s.shared, variable) {
			owners[variable] = -1
		} else if owner >= 0 {
			s.terms[owner].private = append(s.terms[owner].private, variable)
		}
	}
	return owners
}

// attachTies keeps the ties that are of use, and returns each term followed by its part of each.
func (s *Separable) attachTies(o *Objective, owners []int, ties []Tie) (outputs [][]autodiff.Expr) {
	g, known := o.graph, map[autodiff.Expr]interval.Interval{}
	for _, e := range o.terms {
		outputs = append(outputs, []autodiff.Expr{e})
	}
	for _, t := range ties {
		kept := tie{slices.Index(s.shared, t.Sum), t.Rest}
		parts := make([]autodiff.Expr, len(outputs))
		reach := t.Rest
		for variable, owner := range owners {
			if e, found := t.Parts[variable]; found {
				r := g.Enclose(e, func(k int) interval.Interval { return s.whole[k] }, known)
				reach = reach.Add(r)
				if owner < 0 {
					kept.rest = kept.rest.Add(r)
				} else {
					parts[owner] = g.Add(parts[owner], e)
				}
			}
		}
		if kept.place >= 0 && len(s.ties) < maxTies && reach.Finite() && slices.Max(parts) != autodiff.Zero {
			s.ties = append(s.ties, kept)
			for k, e := range parts {
				outputs[k] = append(outputs[k], e)
			}
		}
	}
	return outputs
}

func (s *Separable) newPiece(n *node, t *term, sign float64, box []interval.Interval) *piece {
	for place, variable := range s.shared {
		s.box[variable] = n.shared[place]
	}
	for place, variable := range t.private {
		s.box[variable] = box[place]
	}
	s.Work += pieceCost + t.Cost()
	t.Run(s.box)
	form, weight, shared := t.Output(0), sign*t.weight, len(s.shared)
	p := &piece{sign: sign, box: box, slopes: make([]privateSlope, len(box)), scores: s.score(n, t)}
	p.natural = form.Range.Scale(weight).Hi
	p.middle = weight*form.Centre + t.weight*form.Error
	p.size = math.Abs(form.Centre) + form.Error
	for d, slope := range form.Slopes {
		p.size += math.Abs(slope)
		if d >= shared {
			p.slopes[d-shared].term = weight * slope
			continue
		}
		for corner := range 1 << shared {
			p.rises[corner] += weight * slope * side(corner, d)
		}
	}
	p.size *= t.weight
	for k := range s.ties {
		part := t.Output(1 + k)
		p.parts[k].whole, p.parts[k].centre, p.parts[k].error = part.Range, part.Centre, part.Error
		for place, slope := range part.Slopes[shared:] {
			p.slopes[place].parts[k] = slope
		}
	}
	return p
}

// least returns the least value of c × r.
func least(c float64, r interval.Interval) float64 { return min(c*r.Lo, c*r.Hi) }

// level is the rises of a natural bound. It is never written.
var level corners

// bound bounds the term less the multipliers times its parts, by the lower of the natural bound and the plane.
// It returns the height at the middle of the shared box, and the rises.
func (p *piece) bound(m *multipliers) (value float64, rises *corners) {
	natural, value := p.natural, p.middle
	for k, c := range m {
		if c != 0 {
			part := &p.parts[k]
			natural -= least(c, part.whole)
			value = value - c*part.centre + math.Abs(c)*part.error
		}
	}
	for k := range p.slopes {
		slope := &p.slopes[k]
		value += math.Abs(slope.term - m[0]*slope.parts[0] - m[1]*slope.parts[1])
	}
	if value < natural {
		return value, &p.rises
	}
	return natural, &level
}

// gross bounds the sum of the magnitudes of the numbers that bound adds up.
func (p *piece) gross(m *multipliers) float64 {
	gross := math.Abs(p.natural)
	if _, rises := p.bound(m); rises != &level {
		gross = p.size
	}
	for k, c := range m {
		part := &p.parts[k]
		size := part.whole.Magnitude() + math.Abs(part.centre) + part.error
		for _, slope := range p.slopes {
			size += math.Abs(slope.parts[k])
		}
		gross += math.Abs(c) * size
	}
	return gross
}

// dual returns the Lagrangian bound at each corner and the highest of them. It sets s.shares.
func (s *Separable) dual(n *node, m *multipliers) (sums corners, highest float64) {
	count := 1 << len(s.shared)
	for k, pieces := range n.pieces {
		shares := s.shares[k][:count]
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
		s.Work += 1 + len(pieces) + len(pieces)*count/cornersPerCost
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

// roundingSlack bounds what the floating-point sums of a node's bound can lose.
func (s *Separable) roundingSlack(n *node) float64 {
	gross := 0.0
	steps := 30 // more than the additions for the shared variables, the ties and the pruning of a piece
	for k, pieces := range n.pieces {
		largest := 0.0
		for _, p := range pieces {
			largest = max(largest, p.gross(&n.multiplier))
		}
		gross += largest
		steps += 1 + len(s.terms[k].private)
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
		s.push(n, parent)
		return
	}
	upper := min(parent, highest+slack)
	if upper <= threshold {
		s.close(upper)
		return
	}
	for k := range n.pieces {
		n.pieces[k] = slices.DeleteFunc(n.pieces[k], func(p *piece) bool {
			value, rises := p.bound(&n.multiplier)
			alone := math.Inf(-1) // the bound of the node if this were the term's only piece
			for corner := range 1 << len(s.shared) {
				alone = max(alone, sums[corner]-s.shares[k][corner]+value+rises[corner]+slack)
			}
			if alone <= threshold {
				s.close(alone)
			}
			return alone <= threshold
		})
		if len(n.pieces[k]) == 0 {
			return
		}
	}
	s.push(n, upper)
}

// propagate drops the pieces that the ties rule out, and reports whether every term has one left.
// It may narrow the sums too, if the pieces are about to be made again for the new shared box.
func (s *Separable) propagate(n *node, narrow bool) (feasible bool) {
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

// The three ways to branch. In each, the children cover the parent.

// splitPiece bisects a piece along one private variable.
func (s *Separable) splitPiece(n *node, t *term, p *piece, place int) []*piece {
	below, above := bisect(slices.Clone(p.box), place)
	return []*piece{s.newPiece(n, t, p.sign, below), s.newPiece(n, t, p.sign, above)}
}

// splitShared bisects a node along one shared variable.
func (s *Separable) splitShared(n *node, place int, upper, threshold float64) {
	twin := n.clone()
	n.shared, twin.shared = bisect(n.shared, place)
	for _, half := range []*node{n, twin} {
		if !s.propagate(half, true) {
			continue
		}
		for k, pieces := range half.pieces {
			for j, p := range pieces {
				pieces[j] = s.newPiece(half, s.terms[k], p.sign, p.box)
			}
		}
		s.add(half, upper, threshold)
	}
}

// splitList gives one node a term's first count pieces, and another the rest.
func (s *Separable) splitList(n *node, term, count int, upper, threshold float64) {
	twin := n.clone()
	n.pieces[term], twin.pieces[term] = n.pieces[term][:count], twin.pieces[term][count:]
	s.add(n, upper, threshold)
	s.add(twin, upper, threshold)
}

func (n *node) clone() *node {
	twin := &node{shared: slices.Clone(n.shared), multiplier: n.multiplier}
	for _, pieces := range n.pieces {
		twin.pieces = append(twin.pieces, slices.Clone(pieces))
	}
	return twin
}
