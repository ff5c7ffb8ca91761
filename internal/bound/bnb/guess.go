package bnb

// This file guesses where a Separable's bound is reached. It proves nothing.

import (
	"cmp"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// Guess returns a value for each variable, near which the highest bound is reached.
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

// GuessMarket is Guess for a market that is not stuck. It sets the action of every member of every class,
// and returns the focus and its action.
func (s *Separable) GuessMarket(set func(class, member int, action float64)) (focus int, action float64) {
	n := s.open[0].item
	seats := s.seat(n)
	taken := map[*Band]int{}
	for _, seat := range seats {
		input, members := seat.private[0], seat.band.members[taken[seat.band]:]
		value := towards(seat.piece.box[0], s.whole[input], seat.piece.slopes[0].under(&n.multiplier))
		taken[seat.band] += seat.count
		if seat.band == n.focus {
			seat.count++ // any of them may turn out to be the focus
		}
		for _, member := range members[:seat.count] {
			set(seat.class, int(member), value)
		}
	}
	own := len(s.shared) - 1
	return s.bestFocus(n, seats), towards(n.shared[own], s.whole[s.shared[own]], side(n.corner, own))
}

// towards returns the end of the whole that a slope leads to, if a range reaches it, and otherwise its middle.
func towards(r, whole interval.Interval, slope float64) float64 {
	switch {
	case slope > 0 && r.Hi == whole.Hi:
		return r.Hi
	case slope < 0 && r.Lo == whole.Lo:
		return r.Lo
	}
	return r.Mid()
}

// seat is some members of a crowd in one piece.
type seat struct {
	*crowd
	piece *piece
	count int
}

// seat puts each crowd in its active piece, and then moves members until their parts add up to about the node's
// totals. The moves that lose least for the way that they go come first.
func (s *Separable) seat(n *node) (seats []seat) {
	var miss multipliers // in widths of the whole
	for k := range n.crowds {
		c := &n.crowds[k]
		seats = append(seats, seat{c, n.activePiece(c), c.count})
	}
	part := func(p *piece, tie int) float64 {
		return p.parts[tie].centre / s.span(s.ties[tie])
	}
	for k, t := range s.ties {
		for _, seat := range seats {
			miss[k] -= float64(seat.count) * part(seat.piece, k)
		}
		miss[k] += n.shared[t.place].Clamp(-miss[k]*s.span(t)) / s.span(t)
	}
	type move struct {
		from  int
		to    *piece
		step  multipliers
		price float64
	}
	dot := func(a, b multipliers) float64 { return a[0]*b[0] + a[1]*b[1] }
	var moves []move
	for from, seat := range seats {
		for _, p := range seat.pieces {
			m := move{from: from, to: p}
			for k := range s.ties {
				m.step[k] = part(p, k) - part(seat.piece, k)
			}
			if way := dot(m.step, miss); way > 0 {
				m.price = (n.height(seat.crowd, seat.piece) - n.height(seat.crowd, p)) / way
				moves = append(moves, m)
			}
		}
	}
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(a.price, b.price) })
	for _, m := range moves {
		if count := min(math.Round(dot(m.step, miss)/dot(m.step, m.step)), float64(seats[m.from].count)); count > 0 {
			seats[m.from].count -= int(count)
			seats = append(seats, seat{seats[m.from].crowd, m.to, int(count)})
			miss = multipliers{miss[0] - count*m.step[0], miss[1] - count*m.step[1]}
		}
	}
	return seats
}

// bestFocus returns the member of the focus whose attributes the seats' planes favour most.
func (s *Separable) bestFocus(n *node, seats []seat) (best int) {
	slopes := make([]float64, len(s.attributes))
	for _, seat := range seats {
		for attribute, slope := range seat.piece.slopes[len(seat.piece.slopes)-len(slopes):] {
			if width := n.focus.box[attribute].Width(); width > 0 {
				slopes[attribute] += float64(seat.count) * slope.term / width
			}
		}
	}
	best, highest := int(n.focus.members[0]), math.Inf(-1)
	for _, member := range n.focus.members {
		height := 0.0
		for attribute, slope := range slopes {
			height += slope * n.focus.values[attribute][member]
		}
		if height > highest {
			best, highest = int(member), height
		}
	}
	return best
}
