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
	budget int // of the whole search, which the row's own limits are shares of
	upper  float64
	best   witness
	stuck  bool // it can lower upper no further
	work   int
	turns  int
	early  bool // it is among the first rows, which are the likeliest to hold the maximum

	attempts []*attempt
	untried  []bool // for each attempt still to come, whether its frame is relaxed
	lifted   *lifted
	starts   int
}

// The sizes, in actions, up to which the exact frame comes first, is searched, and is written to see if it cancels.
const (
	smallGame   = 12
	exactLimit  = 48
	cancelLimit = 1000
)

const (
	firstStarts    = 5 // the climbs that a row gets before any splitting
	leastAllowance = 2_000_000
	fewActions     = 4
	firstTurn      = 200_000
	soloTurns      = 3 // that the first attempt has to itself
)

// advance works for a turn, or until upper is at most the bar.
func (r *row) advance(bar func(lower float64) float64) {
	above := func() bool { return r.upper > bar(r.best.value) }
	if r.turns++; r.turns == 1 {
		r.untried = []bool{r.Model.Size() > smallGame, r.Model.Size() <= smallGame}
		r.open()
		for start := range firstStarts {
			if above() && (start < 2 && r.early || r.work < r.budget/1000) {
				r.climbAfresh()
			}
		}
	}
	if above() && (r.turns > soloTurns || len(r.attempts) == 0 || r.mayCancel()) {
		r.open()
	}
	if len(r.attempts) > 0 && above() {
		r.attend(r.next(), bar)
	}
	r.attempts = slices.DeleteFunc(r.attempts, r.exhausted)
	if r.stuck = len(r.attempts)+len(r.untried) == 0; above() && (r.early || r.turns > 2) {
		r.climbAfresh()
	}
}

// mayCancel reports whether the row has been 0 wherever it was tried. It may take the exact frame to see why.
func (r *row) mayCancel() bool { return math.Abs(r.best.value) <= 1e-10*math.Abs(r.upper) }

func (r *row) exactFits() bool {
	return r.lifted != nil && (len(r.lifted.box) <= exactLimit || r.mayCancel() && len(r.lifted.box) <= cancelLimit)
}

// open starts the next attempt, if there is one.
func (r *row) open() {
	if len(r.untried) == 0 {
		return
	}
	first, relaxed := len(r.untried) == 2, r.untried[0]
	if r.untried = r.untried[1:]; !first && !relaxed && !r.exactFits() {
		return
	}
	frame := newFrame(r.Model, r.action, relaxed)
	frame.allowance = max(r.budget/4, leastAllowance)
	objective := r.Write(frame, r.action)
	if r.work += frame.work(); objective == nil {
		return
	}
	if first {
		if r.lifted = lift(frame, objective, max(r.budget/4000, 500)); r.lifted != nil {
			r.work += r.lifted.work()
		}
	}
	a := newAttempt(frame, objective)
	if relaxed && a.exact() { // the two attempts would be the same
		if r.untried = nil; !first {
			return
		}
	}
	r.attempts, r.work, r.upper = append(r.attempts, a), r.work+a.Spent(), min(r.upper, a.Upper())
	r.learn(a)
}

// next returns the attempt whose turn it is.
func (r *row) next() *attempt {
	ahead, behind := r.attempts[0], r.attempts[len(r.attempts)-1]
	if behind.Upper() < ahead.Upper() {
		ahead, behind = behind, ahead
	}
	if 8*behind.Spent() < ahead.Spent() {
		return behind
	}
	return ahead
}

// attend splits for one turn. The turns lengthen, so that a hard row is rarely interrupted.
func (r *row) attend(a *attempt, bar func(lower float64) float64) {
	before := a.Spent()
	for end := before + firstTurn<<min(r.turns-1, 4); a.Spent() < end && !r.exhausted(a) && r.upper > bar(r.best.value); {
		reached := a.reached()
		if a.step(bar(r.best.value)); a.exact() && a.reached() > reached {
			r.learn(a)
		}
		r.upper = min(r.upper, a.Upper())
	}
	if r.work += a.Spent() - before; r.upper > bar(r.best.value) {
		r.learn(a)
	}
}

// exhausted is patient with a search of a few actions, which may work through many equal peaks before its bound falls.
func (r *row) exhausted(a *attempt) bool {
	if a.exact() && len(a.frame.box) <= fewActions {
		return a.exhausted(r.budget)
	}
	return a.exhausted(r.budget / 8)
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
