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
	// Guess seeks a high value of some row. It returns nil unless that seems to be above a value.
	Guess(above float64) *Guess
}

// Guess is a profile at which a row is about Value.
type Guess struct {
	Action  int
	Profile []float64
	Value   float64
	// Rivals lists up to count actions whose rows should be highest in that one's place.
	Rivals func(count int) []int
}

const (
	fewRows    = 24     // up to which rows are quicker searched one by one
	firstGuess = 20_000 // the work before the first guess
	guessPause = 0.5    // and before each later one, as a share of that so far
	groupRooms = 4      // that all the groups share, since no row is searched beside them
)

// searchGroups works on the highest group until all are under the threshold or give no more, and returns the work done.
func (s *Search) searchGroups(groups []Group) (work int) {
	var attempts []*attempt
	for _, g := range groups {
		g.SetRoom(groupRooms * room(s.goal.Work) / len(groups))
		attempts = append(attempts, &attempt{bounder: g, mark: math.Inf(1)})
	}
	tried := math.Inf(-1) // the highest value of a guess that was checked
	for next := firstGuess; ; {
		a := slices.MaxFunc(attempts, func(a, b *attempt) int { return cmp.Compare(a.Upper(), b.Upper()) })
		if a.Upper() <= s.threshold() {
			s.starved = false
			break
		}
		before := a.Spent()
		s.starved = work >= s.goal.Work || a.Stuck() && a.Cramped()
		last := s.starved || a.Stuck() || a.idle(s.goal.Work) || s.ctx.Err() != nil
		if work >= next || last {
			if guess := a.bounder.(Group).Guess(Within(solved, tried)); guess != nil {
				tried = guess.Value
				s.check(guess.Action, guess.Profile)
				if s.Action == guess.Action {
					s.rivals = guess.Rivals
				}
			}
			s.allowResidue()
			s.report(min(a.Upper(), s.Upper()))
			next = work + int(guessPause*float64(work))
		}
		if last {
			break
		}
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
