package bnb

import (
	"cmp"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// This file guesses where the rows of a market are highest. It proves nothing.

// Peak is such a guess. It comes from a climb in which each band stands at its mean attributes.
type Peak struct {
	// Focus is the member whose row is about Value there, with the focus's action at Action.
	Focus         int
	Action, Value float64

	search *MarketSearch
	seats  []seat
	focus  []float64 // its attributes
	x      []float64 // the action of each seat, and then the focus's
}

// seat is some members of a crowd in one piece.
type seat struct {
	*crowd
	piece *piece
	count int
}

// peakClimb is the evaluations that a climb gets.
const peakClimb = 40

// Peak climbs from the highest node. It returns nil if none is left.
func (s *MarketSearch) Peak() *Peak {
	n := s.summit
	if len(s.open) > 0 && (n == nil || !s.Stuck()) {
		n = s.open[0].item
	}
	if n == nil {
		return nil
	}
	p := &Peak{search: s, seats: s.seat(n)}
	var box []interval.Interval
	for _, seat := range p.seats {
		p.x, box = append(p.x, seat.piece.box[0].Mid()), append(box, s.whole[seat.private[0]])
	}
	p.x, box = append(p.x, n.shared[len(s.ties)].Mid()), append(box, s.whole[s.market.Focus.Action])
	for attribute := range n.focus.box {
		p.focus = append(p.focus, n.focus.mean(attribute))
	}
	Climb(p.row, p.x, box, peakClimb)
	p.Focus = p.favourites(n.focus, 1)[0]
	for attribute, values := range n.focus.values {
		p.focus[attribute] = values[p.Focus]
	}
	p.Value = Climb(p.row, p.x, box, peakClimb)
	p.Action = p.x[len(p.seats)]
	return p
}

// Each yields an action for every member of every class, but for the focus. The search must not have moved on.
func (p *Peak) Each(yield func(class, member int, action float64)) {
	seated := map[*Band]int{}
	for k, seat := range p.seats {
		for count, members := seat.count, seat.band.members; count > 0 && seated[seat.band] < len(members); seated[seat.band]++ {
			member := int(members[seated[seat.band]])
			if member != p.Focus || seat.class != p.search.market.Own {
				yield(seat.class, member, p.x[k])
				count--
			}
		}
	}
}

// Rivals lists up to count members of the focus's class whose rows should be highest there.
func (p *Peak) Rivals(count int) []int {
	return p.favourites(p.search.market.Classes[p.search.market.Own].Band, count)
}

// favourites ranks the members of a band by the row's slopes in their attributes.
func (p *Peak) favourites(b *Band, count int) []int {
	const step = 1e-4 // of the band's width
	gradient, slopes := make([]float64, len(p.x)), make([]float64, len(p.focus))
	here := p.row(gradient, p.x)
	for attribute, value := range p.focus {
		if h := step * b.box[attribute].Width(); h > 0 {
			p.focus[attribute] += h
			slopes[attribute], p.focus[attribute] = (p.row(gradient, p.x)-here)/h, value
		}
	}
	var members []int
	var heights []float64
	for _, member := range b.members {
		height, place := 0.0, len(members)
		for attribute, slope := range slopes {
			height += slope * b.values[attribute][member]
		}
		for place > 0 && height > heights[place-1] {
			place--
		}
		if place < count {
			members, heights = slices.Insert(members, place, int(member)), slices.Insert(heights, place, height)
			members, heights = members[:min(len(members), count)], heights[:min(len(heights), count)]
		}
	}
	return members
}

// row is the focus's row as a function of the seats' actions and its own.
func (p *Peak) row(gradient, x []float64) (sum float64) {
	s, m := p.search, &p.search.market
	point, slopes := make([]float64, len(s.whole)), make([]float64, len(s.whole))
	enter := func(k int) {
		seat := p.seats[k]
		point[seat.private[0]] = x[k]
		for attribute, input := range seat.attributes {
			point[input] = seat.band.mean(attribute)
		}
	}
	rises := make([]multipliers, len(p.seats)) // of the totals
	for k, seat := range p.seats {
		enter(k)
		for tie, part := range s.floats[seat.class][1:] {
			point[m.Totals[tie]] += float64(seat.count) * part.Float(slopes, point)
			rises[k][tie] = float64(seat.count) * slopes[seat.private[0]]
		}
	}
	own := len(p.seats)
	point[m.Focus.Action], gradient[own] = x[own], 0
	for attribute, input := range m.Focus.Attributes {
		point[input] = p.focus[attribute]
	}
	var pulls multipliers // by the totals
	for k, seat := range p.seats {
		enter(k)
		term, count := s.floats[seat.class][0], float64(seat.count)
		sum += count * term.Float(slopes, point)
		gradient[k] = count * slopes[seat.private[0]]
		gradient[own] += count * slopes[m.Focus.Action]
		for tie, input := range m.Totals {
			pulls[tie] += count * slopes[input]
		}
		s.Work += term.Cost() / floatsPerCost
	}
	for k := range p.seats {
		gradient[k] += pulls.dot(rises[k])
	}
	return sum
}

// floatsPerCost is how much quicker floats are than the intervals that work is counted in.
const floatsPerCost = 4

func (a multipliers) dot(b multipliers) float64 { return a[0]*b[0] + a[1]*b[1] }

// seat puts each crowd in its active piece, and then moves members until their parts add up to about the node's
// totals. The moves that lose least for the way that they go come first.
func (s *Separable) seat(n *node) (seats []seat) {
	var miss multipliers // in widths of the whole
	for k := range n.crowds {
		c := &n.crowds[k]
		seats = append(seats, seat{c, n.activePiece(c), c.count})
	}
	part := func(p *piece, tie int) float64 { return p.parts[tie].centre / s.span(s.ties[tie]) }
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
	var moves []move
	for from, seat := range seats {
		for _, p := range seat.pieces {
			m := move{from: from, to: p}
			for k := range s.ties {
				m.step[k] = part(p, k) - part(seat.piece, k)
			}
			if way := m.step.dot(miss); way > 0 {
				m.price = (n.height(seat.crowd, seat.piece) - n.height(seat.crowd, p)) / way
				moves = append(moves, m)
			}
		}
	}
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(a.price, b.price) })
	for _, m := range moves {
		if count := min(math.Round(m.step.dot(miss)/m.step.dot(m.step)), float64(seats[m.from].count)); count > 0 {
			seats[m.from].count -= int(count)
			seats = append(seats, seat{seats[m.from].crowd, m.to, int(count)})
			miss = multipliers{miss[0] - count*m.step[0], miss[1] - count*m.step[1]}
		}
	}
	return slices.DeleteFunc(seats, func(seat seat) bool { return seat.count == 0 })
}
