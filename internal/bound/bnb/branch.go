package bnb

// This file holds the ways in which a Separable branches. In each, the children cover the parent.

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// splitPiece bisects a piece along one private variable.
func (s *Separable) splitPiece(n *node, c *crowd, p *piece, place int) []*piece {
	below, above := bisect(slices.Clone(p.box), place)
	return []*piece{s.newPiece(n, c, p.sign, below), s.newPiece(n, c, p.sign, above)}
}

// splitBand returns a crowd for each half of a crowd's band, with pieces that have yet to be renewed.
func splitBand(c crowd, attribute int) (halves []crowd) {
	for _, half := range c.band.halve(attribute) {
		halves = append(halves, crowd{term: c.term, band: half, count: len(half.members), pieces: slices.Clone(c.pieces)})
	}
	return halves
}

// merge joins neighbouring pieces of one private variable, for which idle is true, so that fewer have to be renewed.
func merge(c *crowd, idle func(*piece) bool) {
	if len(c.private) != 1 {
		return
	}
	var kept []*piece
	var open *piece // the last one kept, if it may take another
	for _, p := range c.pieces {
		switch {
		case !idle(p):
			kept, open = append(kept, p), nil
		case open != nil && open.sign == p.sign && open.box[0].Hi == p.box[0].Lo:
			kept[len(kept)-1], open = open.with(p), nil
		default:
			kept, open = append(kept, p), p
		}
	}
	c.pieces = kept
}

// with returns a piece that covers two. It has no plane until it is renewed.
func (p *piece) with(q *piece) *piece {
	joined := &piece{sign: p.sign, box: []interval.Interval{p.box[0].Hull(q.box[0])}, natural: max(p.natural, q.natural)}
	for k := range joined.parts {
		joined.parts[k].whole = p.parts[k].whole.Hull(q.parts[k].whole)
	}
	return joined
}

// renew makes a crowd's pieces again, for boxes that have narrowed.
func (s *Separable) renew(n *node, c *crowd) {
	for k, p := range c.pieces {
		c.pieces[k] = s.newPiece(n, c, p.sign, p.box)
	}
}

func (s *Separable) addRenewed(n *node, upper, threshold float64) {
	if !s.propagate(n, true) {
		return
	}
	for k := range n.crowds {
		s.renew(n, &n.crowds[k])
	}
	s.add(n, upper, threshold)
}

// splitShared bisects a node along one shared variable.
func (s *Separable) splitShared(n *node, place int, upper, threshold float64) {
	s.coarsen(n)
	twin := n.clone()
	n.shared, twin.shared = bisect(n.shared, place)
	s.addRenewed(n, upper, threshold)
	s.addRenewed(twin, upper, threshold)
}

// splitFocus gives each half of the focus a node.
func (s *Separable) splitFocus(n *node, attribute int, upper, threshold float64) {
	s.coarsen(n)
	own := slices.IndexFunc(n.crowds, func(c crowd) bool { return c.band == n.focus })
	for side, child := range []*node{n.clone(), n} {
		halves := splitBand(child.crowds[own], attribute)
		child.focus = halves[side].band
		halves[side].count--
		child.replace(own, halves...)
		s.addRenewed(child, upper, threshold)
	}
}

// splitList branches on how many of a crowd are in its first pieces: at least half, or fewer.
// The members must be alike.
func (s *Separable) splitList(n *node, place, first int, upper, threshold float64) {
	count := n.crowds[place].count
	half := (count + 1) / 2
	for side, child := range []*node{n.clone(), n} {
		held, free := child.crowds[place], child.crowds[place]
		held.count, held.pieces = half, slices.Clone(free.pieces[:first])
		if side == 1 {
			held.count, held.pieces = count-half+1, slices.Clone(free.pieces[first:])
		}
		free.count -= held.count
		child.replace(place, held, free)
		s.add(child, upper, threshold)
	}
}

// replace puts some crowds in the place of one, but for those that are empty.
func (n *node) replace(place int, crowds ...crowd) {
	n.crowds = slices.Replace(n.crowds, place, place+1, slices.DeleteFunc(crowds, func(c crowd) bool { return c.count == 0 })...)
}

func (n *node) clone() *node {
	twin := *n
	twin.shared, twin.crowds = slices.Clone(n.shared), slices.Clone(n.crowds)
	for k, c := range n.crowds {
		twin.crowds[k].pieces, twin.crowds[k].tilt = slices.Clone(c.pieces), nil
	}
	return &twin
}
