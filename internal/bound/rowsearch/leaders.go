package rowsearch

import (
	"cmp"
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/model"
)

const (
	narrowedRows = 2  // of those already searched, whose own enclosures are worth narrowing
	leadersShare = 20 // of the budget, for each row that is narrowed
	// Rivals are checked up to this many actions, since each check is a pass over all.
	checkedRivals = 100_000
)

// Leaders lists the incumbent's row and then the highest others, up to count. Each of those gets one more turn,
// to bring its own two ends within a tolerance, unless the enclosure has no bound.
func (s *Search) Leaders(count int, tolerance float64) []int {
	if s.rivals != nil {
		return s.checkRivals(count)
	}
	first := s.Action
	others := slices.DeleteFunc(s.Highest(count, 0), func(action int) bool { return action == first })
	others = others[:min(len(others), count-1)]
	leaders := append([]int{first}, others...)
	if s.ctx.Err() != nil || math.IsInf(s.Upper(), 1) {
		return leaders
	}
	// Rows that were never searched have no lower end yet. The others' show which come next.
	var unsearched, searched []int
	for _, action := range others {
		if math.IsInf(s.RowLower(action), -1) {
			unsearched = append(unsearched, action)
		} else {
			searched = append(searched, action)
		}
	}
	slices.SortStableFunc(searched, func(a, b int) int { return cmp.Compare(s.RowLower(b), s.RowLower(a)) })
	s.goal = Goal{Tolerance: tolerance, Work: s.goal.Work / leadersShare}
	var round []*row
	for _, action := range append(unsearched, searched[:min(len(searched), narrowedRows)]...) {
		if s.Uppers[action] > Within(tolerance, s.RowLower(action)) {
			delete(s.rows, action) // its search has closed boxes that are under the common threshold, but not its own
			round = append(round, s.row(action))
		}
	}
	s.play(round, func(r *row) { r.advance(s.goal.threshold) })
	return leaders
}

// checkRivals is Leaders for rows that were searched in groups. Each takes the incumbent's place in its profile.
func (s *Search) checkRivals(count int) []int {
	first, m, at := s.Action, s.model, s.Profile()
	others := slices.DeleteFunc(s.rivals(count), func(action int) bool { return action == first })
	others = others[:min(len(others), count-1)]
	move := func(from, to int) float64 {
		share := model.Size((at[from] - m.Lower[from]) / (m.Upper[from] - m.Lower[from]))
		return m.Interval(to).Clamp(m.Lower[to]*(1-share) + m.Upper[to]*share)
	}
	for _, action := range others {
		if m.Size() <= checkedRivals && s.ctx.Err() == nil {
			profile := slices.Clone(at)
			profile[action], profile[first] = move(first, action), move(action, first)
			s.check(action, profile)
		}
	}
	return append([]int{first}, others...)
}
