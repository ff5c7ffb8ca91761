package bnb

import (
	"maps"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// MaxTotals is the most totals that a market may have.
const MaxTotals = maxTies

// Market is the rows of one class of members. The row of a member, the focus, is the sum of the magnitudes of a term
// for each other member of every class. A term holds the actions and attributes of those two, and the totals over all
// but the focus.
type Market struct {
	Graph *autodiff.Graph
	// Box has a finite range for each input.
	Box     []interval.Interval
	Totals  []int
	Classes []Class
	// The focus is of Classes[Own], and has inputs of its own.
	Own   int
	Focus Inputs
}

// Inputs says which inputs stand for one member.
type Inputs struct {
	Action     int
	Attributes []int
}

// Class is members who have the same formulas.
type Class struct {
	Inputs
	*Band
	Term autodiff.Expr
	// Parts has a member's part of each total, as a function of its own inputs alone.
	Parts []autodiff.Expr
}

// MarketSearch bounds all the rows of a market at once. Its work hardly grows with the number of members.
type MarketSearch struct {
	*Separable
	market Market
	floats [][]*Objective // by class: the term and its parts, for climbs
}

// Search starts a search.
func (m Market) Search() *MarketSearch {
	s := &MarketSearch{Separable: newSeparable(m.Box), market: m}
	s.shared, s.attributes = append(slices.Clone(m.Totals), m.Focus.Action), m.Focus.Attributes
	for place := range m.Totals {
		s.ties = append(s.ties, tie{place: place})
	}
	root := &node{shared: s.rangesOf(s.shared), focus: m.Classes[m.Own].Band}
	for k, class := range m.Classes {
		c := crowd{term: &term{class: k, weight: 1, private: []int{class.Action}, attributes: class.Attributes}, band: class.Band, count: len(class.members)}
		floats := []*Objective{SumOfMagnitudes(m.Graph, []autodiff.Expr{class.Term}, []interval.Interval{interval.Point(1)})}
		for _, part := range class.Parts {
			floats = append(floats, Of(m.Graph, part))
		}
		s.floats = append(s.floats, floats)
		if k == m.Own {
			c.count--
		}
		if c.count > 0 {
			s.enlist(root, c, m.Graph, append([]autodiff.Expr{class.Term}, class.Parts...))
		}
	}
	s.add(root, math.Inf(1), math.Inf(-1))
	return s
}

// EachUpper yields a proven bound on the row of each member of the market's own class.
func (s *MarketSearch) EachUpper(yield func(member int, upper float64)) {
	marks := maps.Clone(s.marks)
	for _, p := range s.open {
		marks[p.item.focus] = max(marks[p.item.focus], p.upper)
	}
	var walk func(b *Band, upper float64)
	walk = func(b *Band, upper float64) {
		upper = max(upper, marks[b])
		for _, half := range b.halves {
			walk(half, upper)
		}
		if b.halves == nil {
			for _, member := range b.members {
				yield(int(member), upper)
			}
		}
	}
	walk(s.market.Classes[s.market.Own].Band, 0)
}
