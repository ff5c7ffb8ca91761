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
// the number of terms and not with a power of it. See lagrangian.go for the bound.
type Separable struct {
	frontier[*node]

	whole      []interval.Interval
	shared     []int
	ties       []tie
	attributes []int // the inputs that are the focus's, in a market

	workspace affine.Workspace
	code      int               // the bytes of the terms
	marks     map[*Band]float64 // by focus: the highest bound that was closed
	summit    *node             // the first that no split could lower
	last      *node             // the last to be refined, as it was then

	box []interval.Interval // scratch, by variable

	shares []corners // by crowd: one member's share of the last dual bound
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

// Sizes in memory, of a term and for each instruction that it costs.
const termBytes, costBytes = 300, 4

func newSeparable(whole []interval.Interval) *Separable {
	s := &Separable{frontier: newFrontier[*node](), whole: whole, box: slices.Clone(whole), marks: map[*Band]float64{}}
	s.onShed = s.giveUp
	return s
}

// NewSeparable starts on a finite box, at all of whose points of interest the ties hold.
// It returns nil if the objective does not suit it.
func NewSeparable(o *Objective, whole []interval.Interval, ties []Tie) *Separable {
	if !o.absolute || len(o.terms) < 2 || slices.ContainsFunc(whole, func(r interval.Interval) bool { return !r.Finite() }) {
		return nil
	}
	s, terms := newSeparable(whole), make([]term, len(o.terms))
	owners := s.partition(o, terms)
	if len(s.shared) > maxShared {
		return nil
	}
	outputs := s.attachTies(o, owners, ties)
	root := &node{shared: s.rangesOf(s.shared), crowds: make([]crowd, 0, len(terms))}
	for k := range terms {
		t := &terms[k]
		t.weight = o.weights[k].Hi
		t.private = slices.DeleteFunc(t.private, func(variable int) bool {
			return o.use(variable) == once && !slices.ContainsFunc(outputs[k][1:], simplify.Holds(o.graph, variable))
		})
		s.enlist(root, crowd{term: t, count: 1}, o.graph, outputs[k])
	}
	s.add(root, math.Inf(1), math.Inf(-1))
	return s
}

// enlist compiles a crowd's term, and adds the crowd to the root with a piece for each sign.
func (s *Separable) enlist(root *node, c crowd, g *autodiff.Graph, outputs []autodiff.Expr) {
	c.dimensions = slices.Concat(s.shared, c.private, c.attributes, s.attributes)
	c.Machine = s.workspace.Compile(g, outputs, c.dimensions)
	s.Work += compileCost * c.Cost()
	s.code += termBytes + costBytes*c.Cost()
	box := s.rangesOf(c.private)
	c.pieces = []*piece{s.newPiece(root, &c, 1, box), s.newPiece(root, &c, -1, box)}
	root.crowds = append(root.crowds, c)
}

// Size returns about how many bytes the search takes.
func (s *Separable) Size() int { return s.code + s.frontier.Size() }

func (s *Separable) rangesOf(variables []int) (box []interval.Interval) {
	for _, variable := range variables {
		box = append(box, s.whole[variable])
	}
	return box
}

// partition finds which variables are shared, and returns the term of each of the others, or -1.
func (s *Separable) partition(o *Objective, terms []term) (owners []int) {
	owners = slices.Repeat([]int{-1}, len(s.whole))
	for _, p := range o.partials {
		if owners[p.variable] >= 0 && !slices.Contains(s.shared, p.variable) && len(s.shared) <= maxShared {
			s.shared = append(s.shared, p.variable)
		}
		owners[p.variable] = p.term
	}
	for variable, owner := range owners {
		if slices.Contains(s.shared, variable) {
			owners[variable] = -1
		} else if owner >= 0 {
			terms[owner].private = append(terms[owner].private, variable)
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
