// Package alpha proves the sharp and general bounds on α, and finds what puts them in proportion:
// the floor, the largest gain, and weights that lower them.
package alpha

import (
	"context"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/jacobian"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/model"
)

// DefaultWork is the budget of one search, in instructions on intervals.
const DefaultWork = 300_000_000

// Study is the mismatch of one model.
type Study struct {
	*jacobian.Matrix
	model  *model.Model
	widths []interval.Interval
	// Widest and Narrowest enclose the extreme widths.
	Widest, Narrowest interval.Interval
}

// New returns the Study of a model that has no obstacle.
func New(m *model.Model) *Study {
	s := &Study{Matrix: jacobian.New(m, m.Coupled, -1), model: m, widths: make([]interval.Interval, m.Size()), Narrowest: m.Width(0)}
	for action := range s.widths {
		s.widths[action] = m.Width(action)
		s.Widest, s.Narrowest = s.Widest.Max(s.widths[action]), s.Narrowest.Min(s.widths[action])
	}
	return s
}

func (s *Study) width(action int) interval.Interval {
	if s.Widest == s.Narrowest {
		return s.Widest // which spares a large game a cache miss for each arc
	}
	return s.widths[action]
}

// Sharp encloses maxᵢ maxₐ ¼ Σₖ wₖ Σⱼ |Mₖⱼ| wⱼ, over the actions k of player i.
func (s *Study) Sharp(ctx context.Context, goal rowsearch.Goal) *rowsearch.Search {
	sums := jacobian.Sums{Matrix: s.Matrix, Scale: func(action int) interval.Interval { return s.widths[action].Scale(0.25) }, V: s.width}
	quantity := sums.Quantity(ctx)
	quantity.Residue = s.residue
	return rowsearch.Maximise(ctx, quantity, goal)
}

// General encloses ½ (max w)² maxᵢ maxₐ Σⱼ |Mᵢⱼ|.
func (s *Study) General(ctx context.Context, goal rowsearch.Goal) *rowsearch.Search {
	scale := s.Widest.Square().Scale(0.5)
	sums := jacobian.Sums{Matrix: s.Matrix, Scale: func(int) interval.Interval { return scale }, V: func(int) interval.Interval { return interval.Point(1) }}
	return rowsearch.Maximise(ctx, sums.Quantity(ctx), goal)
}
