package rowsearch

import (
	"cmp"
	"math"
	"slices"
)

// Group is one search that bounds many rows.
type Group interface {
	bounder
	// Tighten gives a proven bound on each of its rows.
	Tighten(func(action int, upper float64))
	// Suspect guesses the row and the profile at which the highest bound is reached.
	Suspect() (action int, profile []float64)
}

// A guess is checked at first after so much work, and then after a share of the work so far that depends on its cost.
const (
	firstGuess            = 100_000
	leastPause, mostPause = 0.1, 3
	guessWork             = 1000 // for each action: a few times what the check costs
)

// searchGroups works on the highest group until all are under the threshold or give no more, and returns the work done.
func (s *Search) searchGroups(groups []Group) (work int) {
	var attempts []*attempt
	for _, g := range groups {
		g.SetRoom(room(s.goal.Work))
		attempts, work = append(attempts, &attempt{bounder: g, mark: math.Inf(1)}), work+g.Spent()
	}
	for next := firstGuess; ; {
		a := slices.MaxFunc(attempts, func(a, b *attempt) int { return cmp.Compare(a.Upper(), b.Upper()) })
		if a.Upper() <= s.threshold() || a.Stuck() {
			break
		}
		last := work >= s.goal.Work || a.Spent()-a.improved > s.goal.Work/idleShare || s.ctx.Err() != nil
		if work >= next || last {
			s.check(a.bounder.(Group).Suspect())
			s.report(min(a.Upper(), s.Upper()))
			next = work + int(min(max(leastPause*float64(work), float64(guessWork*s.model.Size())), mostPause*float64(work)))
		}
		if last {
			break
		}
		before := a.Spent()
		a.step(s.threshold())
		work += a.Spent() - before
	}
	for _, g := range groups {
		g.Tighten(s.tighten)
	}
	return work
}

// check offers the value of a row at a profile.
func (s *Search) check(action int, profile []float64) {
	if value := s.quantity.At(profile, action); value.Finite() {
		s.offer(action, witness{value: value.Lo, whole: profile})
	}
}
