package rowsearch

import "slices"

// When the enclosure stays open, the highest rows get more starts, two rows at a time.
const (
	contenders  = 12
	extraStarts = 16
	raiseShare  = 4  // of the budget, for all of them
	startsShare = 32 // and for the starts of one
)

// raise spends a little more on the incumbent.
func (s *Search) raise() {
	actions, work := s.Highest(contenders, s.threshold()), 0
	for pair := range slices.Chunk(actions, 2) {
		if work >= s.goal.Work/raiseShare || s.ctx.Err() != nil {
			break
		}
		var round []*row
		for _, action := range pair {
			if s.Uppers[action] > s.threshold() {
				round = append(round, s.row(action))
			}
		}
		incumbent := s.Lower
		work += s.play(round, func(r *row) {
			if r.turns == 0 {
				r.advance(func(own float64) float64 { return s.goal.threshold(max(own, incumbent)) })
			}
			for n, end := 0, r.work+s.goal.Work/startsShare; n < extraStarts && r.work < end; n++ {
				r.climbAfresh()
			}
			if r.best.value >= incumbent {
				r.polish(s.ctx)
			}
		})
	}
	if len(actions) > 0 && s.quantity.At != nil && s.row(actions[0]).lifted == nil {
		s.sample(actions[0])
	}
}

// sample tries a row at the profiles that have its action at one end, and all the others at one place.
func (s *Search) sample(action int) {
	m := s.model
	for _, others := range [][]float64{m.Lower, m.Upper, m.Centre()} {
		for _, own := range []float64{m.Upper[action], m.Lower[action]} {
			if s.Uppers[action] <= s.threshold() || s.ctx.Err() != nil {
				return
			}
			profile := slices.Clone(others)
			profile[action] = own
			s.check(action, profile)
		}
	}
}
