// Package rowsearch encloses the largest value of a quantity over all players and all profiles.
//
// Each action has a row, which starts with a cheap bound. Only rows that can still hold the maximum are
// written out and narrowed, by branch and bound from above and local search from below. Rows take turns in
// rounds whose size is fixed, so the result does not depend on the number of threads.
package rowsearch

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/model"
)

// Quantity is a function of the profile for each action.
type Quantity struct {
	Model *model.Model
	// Write returns a row as a function of the frame's variables, or nil if it is too large.
	// It may be called on several goroutines.
	Write func(frame *Frame, action int) *bnb.Objective
	// At encloses a row at a profile. It serves for rows that are too large to climb, and may be nil.
	At func(profile []float64, action int) interval.Interval
}

// Search is the state of the enclosure.
type Search struct {
	// Uppers bounds each row. The caller may lower them before a Run.
	Uppers []float64
	// Lower is reached by the row of Action. It is -Inf until a value is known.
	Lower  float64
	Action int

	quantity Quantity
	budget   int
	best     witness
	profile  []float64 // in place of best, if not nil
	rows     map[int]*row
	lowers   map[int]float64
}

// New starts from a bound on each row.
func New(q Quantity, uppers []float64) *Search {
	return &Search{Uppers: uppers, Lower: math.Inf(-1), quantity: q, rows: map[int]*row{}, lowers: map[int]float64{}}
}

// Upper returns a proven bound on every row.
func (s *Search) Upper() float64 { return max(slices.Max(s.Uppers), s.Lower) }

// Profile returns where Lower is reached.
func (s *Search) Profile() []float64 {
	if s.profile != nil {
		return slices.Clone(s.profile)
	}
	return s.best.profile(s.quantity.Model)
}

// RowLower returns a value that a row is known to reach, or -Inf.
func (s *Search) RowLower(action int) float64 {
	if lower, known := s.lowers[action]; known {
		return lower
	}
	return math.Inf(-1)
}

// Offer records that a row reaches a value at a profile. A nil profile is the centre.
func (s *Search) Offer(action int, value float64, profile []float64) {
	if s.offer(action, witness{value: value}) {
		s.profile = profile
	}
}

func (s *Search) offer(action int, w witness) (isBest bool) {
	s.lowers[action] = max(s.RowLower(action), w.value)
	if isBest = w.value > s.Lower; isBest {
		s.Lower, s.Action, s.best, s.profile = w.value, action, w, nil
	}
	return isBest
}

// Goal says when a Run is over.
type Goal struct {
	// Bar returns the bound that every row has to get under, given Lower.
	Bar func(lower float64) float64
	// Work is the budget, in instructions on intervals.
	Work int
	// Progress may be nil.
	Progress func(lower, upper float64)
}

// Within returns the Bar of a relative tolerance.
func Within(tolerance float64) func(float64) float64 {
	return func(lower float64) float64 { return max(lower*(1+tolerance), lower*(1-tolerance)) }
}

const (
	roundSize = 4  // rows that take a turn at once
	overtime  = 3  // the multiple of its budget that a search may take when it has all but closed
	keptRows  = 64 // that may be left half done, with their frames in memory
)

// Run narrows the enclosure until it meets the goal, or its work is spent, or ctx ends.
func (s *Search) Run(ctx context.Context, goal Goal) {
	s.run(ctx, goal, goal.Work)
	s.raise(ctx, goal)
}

// Begin plays only the first round of Run.
func (s *Search) Begin(ctx context.Context, goal Goal) { s.run(ctx, goal, 1) }

func (s *Search) run(ctx context.Context, goal Goal, limit int) {
	s.budget = goal.Work
	open := s.queue(goal.Bar(s.Lower))
	ceiling, work := math.Inf(-1), 0 // nothing is gained by bounding a row below one that is stuck
	nearlyThere := func() bool { return ceiling < s.Lower && open.top()-s.Lower < 20*(goal.Bar(s.Lower)-s.Lower) }
	for (work < limit || work < overtime*limit && nearlyThere()) && ctx.Err() == nil {
		lower := s.Lower
		bar := func(own float64) float64 { return max(goal.Bar(max(lower, own)), ceiling) }
		round := s.nextRound(open, bar(lower))
		if len(round) == 0 {
			break
		}
		work += s.play(round, func(r *row) { r.advance(bar) })
		for _, r := range round {
			switch {
			case r.upper <= goal.Bar(s.Lower):
				delete(s.rows, r.action)
			case r.stuck:
				ceiling = max(ceiling, r.upper)
			default:
				heap.Push(open, int32(r.action))
			}
		}
		s.forget()
		if goal.Progress != nil {
			goal.Progress(s.Lower, max(open.top(), ceiling, s.Lower))
		}
	}
}

// nextRound takes the highest rows, but none that is nearer to the bar than to the top.
func (s *Search) nextRound(open *queue, bar float64) (round []*row) {
	least := max(bar, open.top()/2+bar/2)
	for len(round) < roundSize && open.top() > bar && (len(round) == 0 || open.top() >= least) {
		round = append(round, s.row(int(heap.Pop(open).(int32))))
	}
	return round
}

func (s *Search) row(action int) *row {
	if s.rows[action] == nil {
		s.rows[action] = &row{Quantity: &s.quantity, action: action, budget: s.budget, early: len(s.lowers) < contenders, best: witness{value: math.Inf(-1)}}
	}
	s.rows[action].upper = s.Uppers[action]
	return s.rows[action]
}

// play gives each row a turn, and returns the work done.
func (s *Search) play(round []*row, turn func(*row)) (work int) {
	for _, r := range round {
		work -= r.work
	}
	parallel.For(len(round), func() func(int) { return func(k int) { turn(round[k]) } })
	for _, r := range round {
		work, s.Uppers[r.action] = work+r.work, r.upper
		s.offer(r.action, r.best)
	}
	return work
}

// forget drops the frames of the lowest rows. Their bounds stay.
func (s *Search) forget() {
	if len(s.rows) <= keptRows {
		return
	}
	var actions []int
	for action := range s.rows {
		actions = append(actions, action)
	}
	slices.SortFunc(actions, func(a, b int) int { return cmp.Or(cmp.Compare(s.Uppers[b], s.Uppers[a]), a-b) })
	for _, action := range actions[keptRows/2:] {
		delete(s.rows, action)
	}
}
