package rowsearch

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/bound/bnb"
)

// row is the search for one action's maximum. Up to two attempts bound it from above, one in a relaxed frame
// and one in an exact frame. Neither is always the better, so they take turns, and the one ahead gets more.
type row struct {
	*Quantity
	action int
	budget int  // of the whole search, which the row's own limits are shares of
	early  bool // it is among the first rows, which are the likeliest to hold the maximum

	upper float64
	best  witness
	stuck bool // it can lower upper no further
	work  int
	turns int

	attempts []*attempt
	untried  []bool // for each attempt still to come, whether its frame is relaxed
	lifted   *lifted
	starts   int
}

// The sizes, in actions, up to which an exact frame is worth its cost.
const (
	smallGame   = 12   // it comes first
	exactLimit  = 48   // it is searched
	cancelLimit = 1000 // it is written, to see whether the row cancels
	fewActions  = 4    // its search may work through many equal peaks before the bound falls
)

// How a row spends its work. A share divides the budget.
const (
	firstStarts  = 5 // the climbs that a row gets before any splitting
	sureStarts   = 2 // of those, that an early row gets whatever they cost
	firstShare   = 1000
	frameShare   = 4
	leastFrame   = 2_000_000 // so that a small budget can still write a row
	liftShare    = 4000      // in terms of aggregates, each of which every climb evaluates many times
	leastLift    = 500
	firstTurn    = 200_000
	doublings    = 4 // of the turn, so that a hard row is rarely interrupted
	soloTurns    = 3 // that the first attempt has to itself
	lateTurns    = 2 // after which any row is worth a fresh climb a turn
	leaderWeight = 8 // the work of the attempt that is ahead, for each unit of the other's
	idleShare    = 8 // that an attempt may spend without progress
)

// cancels is the share of its bound below which a row's best value counts as 0.
const cancels = 1e-10

func newRow(q *Quantity, action, budget int, early bool) *row {
	relaxedFirst := q.Model.Size() > smallGame
	return &row{
		Quantity: q, action: action, budget: budget, early: early,
		best: witness{value: math.Inf(-1)}, untried: []bool{relaxedFirst, !relaxedFirst},
	}
}

// advance works for a turn, or until upper is at most the threshold for the row's own best value.
func (r *row) advance(threshold func(incumbent float64) float64) {
	open := func() bool { return r.upper > threshold(r.best.value) }
	r.turns++
	if r.turns == 1 {
		r.begin(threshold(r.best.value))
		for start := range firstStarts {
			if open() && (start < sureStarts && r.early || r.work < r.budget/firstShare) {
				r.climbAfresh()
			}
		}
	}
	if open() && (r.turns > soloTurns || len(r.attempts) == 0 || r.mayCancel()) {
		r.begin(threshold(r.best.value))
	}
	if len(r.attempts) > 0 && open() {
		r.attend(r.next(), threshold)
	}
	r.attempts = slices.DeleteFunc(r.attempts, r.exhausted)
	r.stuck = len(r.attempts)+len(r.untried) == 0
	if open() && (r.early || r.turns > lateTurns) {
		r.climbAfresh()
	}
}

// size returns about how many bytes the row keeps.
func (r *row) size() (bytes int) {
	for _, a := range r.attempts {
		bytes += expressionBytes*a.frame.Len() + a.Size()
	}
	if r.lifted != nil {
		bytes += expressionBytes * r.lifted.Len()
	}
	return bytes
}

// mayCancel reports whether the row has been 0 wherever it was tried. It may take the exact frame to see why.
func (r *row) mayCancel() bool { return math.Abs(r.best.value) <= cancels*math.Abs(r.upper) }

func (r *row) exactFits() bool {
	return r.lifted != nil && (len(r.lifted.box) <= exactLimit || r.mayCancel() && len(r.lifted.box) <= cancelLimit)
}

// begin starts the next attempt, if there is one.
func (r *row) begin(threshold float64) {
	if len(r.untried) == 0 {
		return
	}
	first, relaxed := len(r.untried) == 2, r.untried[0]
	r.untried = r.untried[1:]
	if !first && !relaxed && !r.exactFits() {
		return
	}
	frame := newFrame(r.Model, r.action, relaxed)
	frame.allowance, frame.enough = max(r.budget/frameShare, leastFrame), threshold
	objective := r.Write(frame, r.action)
	r.work += frame.work()
	frame.dropForms()
	if frame.upper < r.upper {
		r.upper = frame.upper
	}
	if objective == nil {
		return
	}
	if first && frame.hidden <= max(r.budget/liftShare, leastLift) {
		r.lifted = lift(frame, objective)
		r.work += r.lifted.work()
	}
	a := newAttempt(frame, objective)
	a.SetRoom(room(r.budget))
	if relaxed && a.exact() { // the two attempts would be the same
		r.untried = nil
		if !first {
			return
		}
	}
	r.attempts = append(r.attempts, a)
	r.work += a.Spent()
	r.upper = min(r.upper, a.Upper())
	r.learn(a)
}

// next returns the attempt whose turn it is.
func (r *row) next() *attempt {
	ahead, behind := r.attempts[0], r.attempts[len(r.attempts)-1]
	if behind.Upper() < ahead.Upper() {
		ahead, behind = behind, ahead
	}
	if leaderWeight*behind.Spent() < ahead.Spent() {
		return behind
	}
	return ahead
}

// attend splits for one turn.
func (r *row) attend(a *attempt, threshold func(incumbent float64) float64) {
	before := a.Spent()
	end := before + firstTurn<<min(r.turns-1, doublings)
	for a.Spent() < end && !r.exhausted(a) && r.upper > threshold(r.best.value) {
		reached := a.reached()
		a.step(threshold(r.best.value))
		if a.exact() && a.reached() > reached {
			r.learn(a)
		}
		r.upper = min(r.upper, a.Upper())
	}
	r.work += a.Spent() - before
	if r.upper > threshold(r.best.value) {
		r.learn(a)
	}
}

// exhausted reports whether an attempt has given what it can, or has gone too long without progress.
func (r *row) exhausted(a *attempt) bool {
	budget := r.budget
	if a.exact() && len(a.frame.box) <= fewActions {
		budget *= idleShare
	}
	relaxationSolved := !a.exact() && a.Upper() <= Within(solved, a.reached())
	return relaxationSolved || a.Stuck() || a.idle(budget)
}

// learn climbs from where an attempt sees the maximum.
func (r *row) learn(a *attempt) {
	switch b := a.bounder.(type) {
	case *bnb.Separable:
		if a.improved > 0 && (r.early || r.turns > 1 || a.Stuck()) {
			r.climbFrom(a.frame, b.Guess())
		}
	case *bnb.Search:
		if b.Lower > r.best.value {
			r.climbFrom(a.frame, b.Best)
		}
	}
}

// attempt is one way of bounding a row from above.
type attempt struct {
	bounder
	frame    *Frame
	mark     float64 // the bound that would count as progress
	improved int     // the work spent when it last made some
}

// idle reports whether an attempt has gone too long without progress. A small budget runs out first, and so is blamed.
func (a *attempt) idle(budget int) bool {
	const leastPatience = 3_000_000
	return a.Spent()-a.improved > max(budget/idleShare, leastPatience)
}

// bounder is a bnb.Search or a bnb.Separable.
type bounder interface {
	Upper() float64
	Stuck() bool
	Spent() int
	Size() int
	SetRoom(bytes int)
	Cramped() bool
	Split(threshold float64)
}

const (
	solved        = 1e-4 // the relative width at which a relaxation has no more to give
	progressSteps = 50   // the parts of the way to the threshold, each of which counts as progress
)

func newAttempt(frame *Frame, objective *bnb.Objective) *attempt {
	a := &attempt{frame: frame, mark: math.Inf(1)}
	if frame.relaxed {
		if separable := bnb.NewSeparable(objective, frame.box, frame.ties()); separable != nil {
			a.bounder = separable
			return a
		}
	}
	a.bounder = bnb.NewSearch(objective, frame.box)
	return a
}

// exact reports whether the attempt is plain branch and bound on the actions themselves.
func (a *attempt) exact() bool {
	_, plain := a.bounder.(*bnb.Search)
	return plain && !a.frame.hasAggregates()
}

// reached returns a value that the attempt has seen in its frame, or -Inf.
func (a *attempt) reached() float64 {
	if search, plain := a.bounder.(*bnb.Search); plain {
		return search.Lower
	}
	return math.Inf(-1)
}

// step splits once.
func (a *attempt) step(threshold float64) {
	a.Split(max(threshold, a.reached()))
	if a.Upper() >= a.mark {
		return
	}
	a.improved, a.mark = a.Spent(), a.Upper()
	if !math.IsInf(threshold, 0) {
		a.mark -= (a.Upper() - threshold) / progressSteps
	}
}
