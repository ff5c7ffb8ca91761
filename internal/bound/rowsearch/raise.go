package rowsearch

import (
	"context"
	"slices"
)

// The rows that get more starts when the enclosure stays open, and how many each may get.
const (
	contenders  = 12
	extraStarts = 16
)

// raise spends a little more on the lower end.
func (s *Search) raise(ctx context.Context, goal Goal) {
	actions := s.Highest(contenders, goal.Bar(s.Lower))
	for k, work := 0, 0; k < len(actions) && work < goal.Work/4 && ctx.Err() == nil; k += 2 {
		var round []*row
		for _, action := range actions[k:min(k+2, len(actions))] {
			if s.Uppers[action] > goal.Bar(s.Lower) {
				round = append(round, s.row(action))
			}
		}
		lower := s.Lower
		work += s.play(round, func(r *row) {
			if r.turns == 0 {
				r.advance(func(own float64) float64 { return goal.Bar(max(own, lower)) })
			}
			for n, end := 0, r.work+goal.Work/32; n < extraStarts && r.work < end; n++ {
				r.climbAfresh()
			}
			if r.best.value >= lower {
				r.polish(ctx)
			}
		})
	}
	if len(actions) > 0 && s.row(actions[0]).lifted == nil {
		s.sample(ctx, actions[0], goal)
	}
}

// sample tries a row at the profiles that have its action at one end, and all the others at one place.
func (s *Search) sample(ctx context.Context, action int, goal Goal) {
	m := s.quantity.Model
	for _, others := range [][]float64{m.Lower, m.Upper, m.Centre()} {
		for _, own := range []float64{m.Upper[action], m.Lower[action]} {
			if s.quantity.At == nil || s.Uppers[action] <= goal.Bar(s.Lower) || ctx.Err() != nil {
				return
			}
			profile := slices.Clone(others)
			profile[action] = own
			if value := s.quantity.At(profile, action); value.Finite() {
				s.Offer(action, value.Lo, profile)
			}
		}
	}
}

// Narrow gives some rows one more turn each, to bring their own two ends within a tolerance.
func (s *Search) Narrow(actions []int, tolerance float64) {
	var round []*row
	s.budget /= 20
	for _, action := range actions {
		if s.Uppers[action] > Within(tolerance)(s.RowLower(action)) {
			delete(s.rows, action) // its search has closed boxes that are under the common bar, but not its own
			round = append(round, s.row(action))
		}
	}
	s.play(round, func(r *row) { r.advance(Within(tolerance)) })
}
