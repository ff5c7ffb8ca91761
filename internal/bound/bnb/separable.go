package bnb

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/affine"
	"github.com/alphagame/alphagame/internal/bound/simplify"
)

// Separable bounds a sum of magnitudes whose terms share only a few variables, at a cost that grows with
// the number of terms and not with a power of it.
//
// Once the shared variables are narrow, each term can be maximised alone. So a node of the search is a box of
// the shared variables, and for each term a list of pieces that cover its private ones. A piece bounds its
// term by a plane in the shared variables, and so the sum of the terms' highest pieces is greatest
// at a corner. A [Tie] couples the terms again. It enters through a Lagrange multiplier, any value of which
// gives a true bound, and what gap that leaves is closed by branching on the pieces.
type Separable struct {
	frontier[*node]

	whole  []interval.Interval
	shared []int
	terms  []*term
	ties   []tie
	tops   []*piece // by term: the pieces that the last bound to be refined rested on
	topBox []interval.Interval

	box     []interval.Interval // scratch, by variable
	highest []corners           // scratch, by term and corner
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

const (
	maxShared = 3
	maxTies   = 2
)

type multipliers [maxTies]float64

// NewSeparable starts on a finite box, at all of whose points of interest the ties hold.
// It returns nil if the objective does not suit it.
func NewSeparable(o *Objective, whole []interval.Interval, ties []Tie) *Separable {
	if !o.absolute || len(o.terms) < 2 || slices.ContainsFunc(whole, func(r interval.Interval) bool { return !r.Finite() }) {
		return nil
	}
	s := &Separable{frontier: newFrontier[*node](), whole: whole, box: slices.Clone(whole)}
	owners := s.assign(o)
	if len(s.shared) > maxShared {
		return nil
	}
	outputs := s.attach(o, owners, ties)
	root := &node{}
	for _, variable := range s.shared {
		root.shared = append(root.shared, whole[variable])
	}
	for k, t := range s.terms {
		t.private = slices.DeleteFunc(t.private, func(variable int) bool {
			return o.use(variable) == once && !slices.ContainsFunc(outputs[k][1:], simplify.Holds(o.graph, variable))
		})
		t.dimensions = slices.Concat(s.shared, t.private)
		t.Machine = affine.New(o.graph, outputs[k], t.dimensions)
		s.Work += 10 * t.Cost()
		var box []interval.Interval
		for _, variable := range t.private {
			box = append(box, whole[variable])
		}
		root.pieces = append(root.pieces, []*piece{s.evaluate(root, t, 1, box), s.evaluate(root, t, -1, box)})
		s.highest = append(s.highest, corners{})
	}
	s.settle(root, math.Inf(1), math.Inf(-1))
	return s
}

// assign finds which variables are shared, and returns the term of each of the others, or -1.
func (s *Separable) assign(o *Objective) (owners []int) {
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

// attach keeps the ties that are of use, and returns each term followed by its part of each.
func (s *Separable) attach(o *Objective, owners []int, ties []Tie) (outputs [][]autodiff.Expr) {
	g, known := o.graph, map[autodiff.Expr]interval.Interval{}
	for _, e := range o.terms {
		outputs = append(outputs, []autodiff.Expr{e})
	}
	for _, t := range ties {
		kept, parts := tie{slices.Index(s.shared, t.Sum), t.Rest}, make([]autodiff.Expr, len(outputs))
		reach := t.Rest
		for variable, owner := range owners {
			if e, found := t.Parts[variable]; found {
				r := g.Enclose(e, func(k int) interval.Interval { return s.whole[k] }, known)
				if reach = reach.Add(r); owner < 0 {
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

// Guess returns a value for each variable, near which the highest bound is reached.
func (s *Separable) Guess() []float64 {
	guess := make([]float64, len(s.whole))
	for variable, r := range s.whole {
		guess[variable] = r.Mid()
	}
	for place, r := range s.topBox {
		guess[s.shared[place]] = r.Mid()
	}
	for k, p := range s.tops {
		for place, r := range p.box {
			guess[s.terms[k].private[place]] = r.Mid()
		}
	}
	return guess
}
