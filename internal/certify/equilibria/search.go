// Package equilibria finds every equilibrium of a small game, by branch and prune on its box.
//
// At an equilibrium each action is stationary, or rests on a bound that its slope points past. A part of the box is
// narrowed to where that can hold (narrow.go), and dropped if nothing is left or some player has a better move
// throughout (dominance.go). What shrinks to a point is proven to hold exactly one such profile (isolate.go).
// Unless peaks tie, that is then proven an equilibrium (confirm.go). Only those four files make claims;
// this one decides where to work, and leaves whatever remains undecided.
package equilibria

import (
	"context"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/model"
)

// Box is an interval for each action.
type Box []interval.Interval

// Mid returns its middle.
func (b Box) Mid() []float64 {
	x := make([]float64, len(b))
	for k, span := range b {
		x[k] = span.Mid()
	}
	return x
}

// Around returns the box of one profile.
func Around(profile []float64) Box { return bnb.Points(profile) }

// sameness is the relative distance within which a solver's answer counts as in a box.
const sameness = 1e-6

// Near reports whether a profile is in the box, but for a solver's error.
func (b Box) Near(profile []float64) bool {
	for k, x := range profile {
		if !(math.Abs(x-b[k].Clamp(x)) <= sameness*max(1, math.Abs(x))) {
			return false
		}
	}
	return len(profile) == len(b)
}

func (b Box) holds(other Box) bool {
	for k, span := range other {
		if span.Lo < b[k].Lo || span.Hi > b[k].Hi {
			return false
		}
	}
	return true
}

func (b Box) touches(other Box) bool {
	for k, span := range other {
		if span.Hi < b[k].Lo || span.Lo > b[k].Hi {
			return false
		}
	}
	return true
}

// Result covers every equilibrium: each is in one of its boxes.
type Result struct {
	Isolated  []Candidate
	Undecided []Box
	// Exhausted says that the work ran out, so that more of it may decide more.
	Exhausted bool
}

// Candidate is a box a few floats wide. It holds at most one equilibrium, and no player is proven to gain there.
type Candidate struct {
	Box
	Exact bool // it is proven to hold one
}

// Limit is the most actions of a game that is searched.
const Limit = 64

// DefaultWork is several seconds' worth, in instructions on intervals.
const DefaultWork = 300_000_000

const (
	// workPerPart holds the parts of one size in proportion to the work. Only a continuum doubles them without end.
	workPerPart = 50_000
	tiny        = 1e-8  // in units: a part that is worth trying to isolate
	smallest    = 1e-13 // and one that is not split again
)

// part is a box, with the ways in which each action may meet its first-order condition there.
type part struct {
	box   Box
	modes []mode
}

type mode uint8

const (
	stationary mode = 1 << iota
	atLower
	atUpper
)

func (m mode) settled() bool { return m&(m-1) == 0 }

func newPart(box Box) part {
	return part{slices.Clone(box), slices.Repeat([]mode{stationary | atLower | atUpper}, len(box))}
}

func (p part) clone() part { return part{slices.Clone(p.box), slices.Clone(p.modes)} }

type search struct {
	*field
	dominance *dominance
	roots     []root
	undecided []Box
}

// Find searches a game on a finite box with no constraints, of at most Limit actions.
func Find(ctx context.Context, m *model.Model, work int) (result Result) {
	s := &search{field: newField(m)}
	s.dominance = newDominance(s.field)
	// Parts take turns by the number of times that they were halved, so a continuum cannot starve a point.
	level, next := []part{newPart(m.Box())}, []part(nil)
	for len(level) > 0 && !result.Exhausted {
		p := level[len(level)-1]
		cases, halves := s.visit(p)
		level, next = append(level[:len(level)-1], cases...), append(next, halves...)
		if len(level) == 0 {
			level, next = next, nil
		}
		result.Exhausted = len(level) > 0 && (s.work > work || len(next) > work/workPerPart || ctx.Err() != nil)
	}
	for _, p := range append(level, next...) {
		s.undecided = append(s.undecided, p.box)
	}
	for _, r := range s.roots {
		// Beside a bound, Krawczyk's enclosure is much wider than it need be.
		if p := newPart(r.enclosure); s.narrow(p) && !s.dominance.refutes(p.box) {
			result.Isolated = append(result.Isolated, Candidate{p.box, r.exists && s.dominance.confirms(r.enclosure)})
		}
	}
	result.Undecided = merge(s.undecided)
	return result
}

// visit narrows a part, and returns what it splits into: by the modes of an action, or by halving.
func (s *search) visit(p part) (cases, halves []part) {
	if !s.narrow(p) || slices.ContainsFunc(s.roots, func(r root) bool { return r.region.holds(p.box) }) {
		return nil, nil
	}
	if k := s.widest(p, func(k int) bool { return !p.modes[k].settled() }); k >= 0 {
		for _, m := range []mode{stationary, atLower, atUpper} {
			if p.modes[k]&m != 0 {
				cases = append(cases, p.clone())
				cases[len(cases)-1].modes[k] = m
			}
		}
		return cases, nil
	}
	wider := func(units float64) func(int) bool {
		return func(k int) bool { return p.box[k].Width() > units*s.unit(k, p.box[k]) }
	}
	if s.widest(p, wider(tiny)) < 0 && s.record(p.box) || s.dominance.refutes(p.box) {
		return nil, nil
	}
	k := s.widest(p, wider(smallest))
	if k < 0 {
		s.undecided = append(s.undecided, p.box)
		return nil, nil
	}
	upper, middle := p.clone(), p.box[k].Mid()
	p.box[k].Hi, upper.box[k].Lo = middle, middle
	return nil, []part{p, upper}
}

// widest returns the eligible action that has the largest share of its interval, or -1.
func (s *search) widest(p part, eligible func(k int) bool) int {
	best, most := -1, math.Inf(-1)
	for k, span := range p.box {
		if share := s.share(k, span); eligible(k) && share > most {
			best, most = k, share
		}
	}
	return best
}

// record reports whether a box is accounted for by one root, new or known.
func (s *search) record(box Box) bool {
	found, isolated := s.isolate(box)
	if !isolated {
		return false
	}
	for _, known := range s.roots {
		if known.enclosure.touches(found.enclosure) {
			return known.region.holds(found.enclosure) || found.region.holds(known.enclosure)
		}
	}
	s.roots = append(s.roots, found)
	return true
}

// merge joins boxes that touch into their hulls, until none do.
func merge(boxes []Box) (hulls []Box) {
	for _, box := range boxes {
		for k := 0; k < len(hulls); k++ {
			if hulls[k].touches(box) {
				for action, span := range hulls[k] {
					box[action] = box[action].Hull(span)
				}
				hulls, k = slices.Delete(hulls, k, k+1), -1
			}
		}
		hulls = append(hulls, box)
	}
	return hulls
}
