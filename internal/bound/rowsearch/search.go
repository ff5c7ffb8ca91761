// Package rowsearch encloses the largest value of a quantity over all players and all profiles.
//
// Each action has a row, which starts with a cheap bound. Only rows above the pruning threshold are written out and
// narrowed, by branch and bound from above and local search from below. Rows take turns in rounds of a fixed size,
// so the result does not depend on the number of threads.
//
// To check that a result is valid, read three files: enclosure.go holds every claim, frame.go writes a row over a
// box that holds all profiles, and witness.go proves the value at one. A Group answers for its own bounds.
// The other files only decide where to work.
package rowsearch

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/model"
)

// Quantity is a function of the profile for each action, with the ways to bound it, the cheapest first.
// Those that may be nil say so.
type Quantity struct {
	Model *model.Model
	// Uppers bounds each row. The search takes the slice over.
	Uppers []float64
	// Least returns a value that a row has at least, at every profile. It may be nil.
	Least func(action int) float64
	// Sharpen returns other bounds on some rows, at a cost in proportion to their entries. It may be nil.
	Sharpen func(ctx context.Context, actions []int) []float64
	// Groups starts searches that each bound many rows, if there are any. It may be nil, and needs At.
	Groups func() []Group
	// Write returns a row as a function of the frame's variables, or nil if it is too large.
	// It may be called on several goroutines.
	Write func(frame *Frame, action int) *bnb.Objective
	// At encloses a row at a profile. It serves for rows that are too large to climb, and may be nil.
	At func(profile []float64, action int) interval.Interval
	// Residue returns a size that rounded coefficients could explain, given where the incumbent is. A quantity that
	// seems to be 0 is not narrowed below it. It may be nil.
	Residue func(profile []float64) float64
}

// Goal says when a search is over.
type Goal struct {
	// Tolerance is the relative width at which the enclosure has converged. Zero asks for no width at all.
	Tolerance float64
	// Decide, if not nil, keeps the search going until the maximum is known to be above it, or not to be.
	Decide *float64
	// Work is the budget, in instructions on intervals.
	Work int
	// Progress may be nil.
	Progress func(lower, upper float64)

	residue float64 // below which nothing is narrowed, if positive
}

// Within returns the highest upper end that is within a relative tolerance of a lower end.
func Within(tolerance, lower float64) float64 { return max(lower*(1+tolerance), lower*(1-tolerance)) }

// threshold returns the pruning threshold: the bound that every row has to get under, given the incumbent.
func (g Goal) threshold(incumbent float64) float64 {
	threshold := math.Inf(1)
	if g.Tolerance > 0 {
		threshold = Within(g.Tolerance, incumbent)
	}
	if g.Decide != nil && incumbent <= *g.Decide {
		threshold = min(threshold, *g.Decide)
	}
	if g.residue > 0 {
		threshold = max(threshold, g.residue)
	}
	return threshold
}

// Search is an Enclosure, with the state of the work on it.
type Search struct {
	Enclosure

	ctx      context.Context
	quantity Quantity
	goal     Goal
	rows     map[int]*row          // those that are half done
	rivals   func(count int) []int // of the incumbent, if groups were the whole search
	starved  bool
	backlog  float64 // the budgets that it would take to give each of the highest rows a turn
}

const (
	roundSize   = 4     // rows that take a turn at once
	overtime    = 3     // the multiple of its budget that a search may take when it has all but closed
	nearlyThere = 20    // the multiple of the tolerance within which it has all but closed
	keptRows    = 64    // that may be left half done, with their frames in memory
	keptRooms   = 2     // and the rooms that they may take together
	probeRows   = 64    // on which to see whether sharpening helps
	helpful     = 0.99  // the share of a bound that sharpening must get under, to count as help
	seemsZero   = 1e-12 // the share of the bound below which the incumbent may be only rounding
)

// Maximise narrows the enclosure until it meets the goal, or its work is spent, or ctx ends.
func Maximise(ctx context.Context, q Quantity, goal Goal) *Search {
	s := &Search{ctx: ctx, quantity: q, goal: goal, rows: map[int]*row{}}
	s.Enclosure = Enclosure{Uppers: q.Uppers, Lower: math.Inf(-1), model: q.Model, lowers: map[int]float64{}}
	if q.Least != nil {
		top := slices.Index(s.Uppers, slices.Max(s.Uppers))
		s.offer(top, witness{value: q.Least(top)})
	}
	if q.Model.Unbounded() {
		return s // only a finite box can be split or sampled
	}
	work := 0
	if q.Groups != nil && q.Model.Size() > fewRows && s.Upper() > s.threshold() {
		if groups := q.Groups(); groups != nil {
			work = s.searchGroups(groups)
		}
	}
	if s.rivals != nil && q.Model.Size() > exactLimit && s.goal.residue == 0 {
		return s // a row of its own would only repeat its group's search
	}
	s.rivals = nil
	if q.Sharpen != nil && s.sharpen(s.Highest(probeRows, s.threshold())) {
		s.branch(1) // one round usually finds a value that most rows are under already
		s.sharpen(s.open())
	}
	s.allowResidue()
	s.branch(goal.Work - work)
	s.raise()
	return s
}

// allowResidue stops a quantity that seems to be 0 from being narrowed below its rounding.
func (s *Search) allowResidue() {
	if upper := s.Upper(); s.quantity.Residue != nil && s.goal.residue == 0 && upper > 0 && s.Lower <= seemsZero*upper {
		s.goal.residue = s.quantity.Residue(s.Profile())
	}
}

// Shortfall returns about how many more budgets would lower the highest bound, or 0 if none would.
func (s *Search) Shortfall() float64 {
	if !s.starved {
		return 0
	}
	return max(s.backlog, 1)
}

func (s *Search) threshold() float64 { return s.goal.threshold(s.Lower) }

// open lists the rows above the threshold, in order.
func (s *Search) open() (actions []int) {
	threshold := s.threshold()
	for action, upper := range s.Uppers {
		if upper > threshold {
			actions = append(actions, action)
		}
	}
	return actions
}

func (s *Search) sharpen(actions []int) (helped bool) {
	if len(actions) == 0 {
		return false
	}
	for k, upper := range s.quantity.Sharpen(s.ctx, actions) {
		helped = helped || upper < helpful*s.Uppers[actions[k]]
		s.tighten(actions[k], upper)
	}
	return helped
}

// branch plays rounds of the highest rows, for an amount of work.
func (s *Search) branch(limit int) {
	open := s.above(s.threshold())
	ceiling := math.Inf(-1) // nothing is gained by bounding a row below one that is stuck
	allButClosed := func() bool { return ceiling < s.Lower && open.top()-s.Lower < nearlyThere*(s.threshold()-s.Lower) }
	work, turns := 0, 0
	for (work < limit || work < overtime*limit && allButClosed()) && s.ctx.Err() == nil {
		incumbent := s.Lower
		threshold := func(own float64) float64 { return max(s.goal.threshold(max(incumbent, own)), ceiling) }
		round := s.nextRound(open, threshold(incumbent))
		if len(round) == 0 {
			break
		}
		work += s.play(round, func(r *row) { r.advance(threshold) })
		turns += len(round)
		for _, r := range round {
			switch {
			case r.upper <= s.threshold():
				delete(s.rows, r.action)
			case r.stuck:
				ceiling = max(ceiling, r.upper)
			default:
				open.put(r.action)
			}
		}
		s.forget()
		s.report(max(open.top(), ceiling))
	}
	s.starved, s.backlog = open.top() > max(s.threshold(), ceiling), 0
	for _, upper := range s.Uppers {
		if s.starved && upper >= helpful*open.top() {
			s.backlog += float64(work) / float64(max(turns, 1)) / float64(max(s.goal.Work, 1))
		}
	}
}

func (s *Search) report(upper float64) {
	if s.goal.Progress != nil {
		s.goal.Progress(s.Lower, max(upper, s.Lower))
	}
}

// room is the memory that one search's open parts may take, in bytes. It grows with the budget, up to a limit.
func room(budget int) int {
	const workPerByte, most = 12, 1 << 29
	return min(max(budget/workPerByte, bnb.DefaultRoom), most)
}

// nextRound takes the highest rows, but none that is nearer to the threshold than to the top.
func (s *Search) nextRound(open *queue, threshold float64) (round []*row) {
	least := max(threshold, open.top()/2+threshold/2)
	for len(round) < roundSize && open.top() > threshold && (len(round) == 0 || open.top() >= least) {
		round = append(round, s.row(open.take()))
	}
	return round
}

func (s *Search) row(action int) *row {
	if s.rows[action] == nil {
		s.rows[action] = newRow(&s.quantity, action, s.goal.Work, len(s.lowers) < contenders)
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
		work += r.work
		s.tighten(r.action, r.upper)
		s.offer(r.action, r.best)
	}
	return work
}

// forget drops the frames of the lowest rows, if too many or too large are kept. Their bounds stay.
func (s *Search) forget() {
	actions := slices.SortedFunc(maps.Keys(s.rows), func(a, b int) int { return cmp.Or(cmp.Compare(s.Uppers[b], s.Uppers[a]), a-b) })
	size := 0
	for rank, action := range actions {
		size += s.rows[action].size()
		if len(actions) > keptRows && rank >= keptRows/2 || rank > 0 && size > keptRooms*room(s.goal.Work) {
			delete(s.rows, action)
		}
	}
}
