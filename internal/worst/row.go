package worst

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/maximize"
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
	opened   int
	lifted   *lifted
	starts   int
}

type attempt struct {
	bounder
	frame    *Frame
	mark     float64 // the bound that would count as progress
	improved int     // the work spent when it last made some
}

// bounder is a maximize.Search or a maximize.Separable.
type bounder interface {
	Upper() float64
	Stuck() bool
	Spent() int
	Split(enough float64)
}

// The sizes, in actions, up to which the exact frame comes first, is searched, and is written to see if it cancels.
const (
	smallGame   = 12
	exactLimit  = 48
	cancelLimit = 1000
)

const (
	firstStarts = 5 // the climbs that a row gets before any splitting
	firstTurn   = 200_000
	soloTurns   = 3 // that the first attempt has to itself
)

// advance works for a turn, or until upper is at most the bar.
func (r *row) advance(bar func(lower float64) float64) {
	above := func() bool { return r.upper > bar(r.best.value) }
	if r.turns++; r.turns == 1 {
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
	r.attempts = slices.DeleteFunc(r.attempts, r.spent)
	if r.stuck = len(r.attempts) == 0 && r.opened == 2; above() && (r.early || r.turns > 2) {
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
	if r.opened == 2 {
		return
	}
	r.opened++
	relaxed := r.opened == 1 == (r.Model.Size() > smallGame)
	if !relaxed && r.opened == 2 && !r.exactFits() {
		return
	}
	frame := newFrame(r.Model, r.action, relaxed)
	objective := r.Write(frame, r.action)
	if r.work += frame.work(); objective == nil {
		return
	}
	if r.opened == 1 {
		if r.lifted = lift(frame, objective, max(r.budget/4000, 500)); r.lifted != nil {
			r.work += r.lifted.work()
		}
	}
	a := &attempt{frame: frame, mark: math.Inf(1)}
	if relaxed {
		if separable := maximize.NewSeparable(objective, frame.box, frame.ties()); separable != nil {
			a.bounder = separable
		} else if !frame.hasAggregates() && r.opened == 2 {
			return
		} else if !frame.hasAggregates() {
			r.opened = 2 // the exact frame would be the same
		}
	}
	if a.bounder == nil {
		a.bounder = maximize.NewSearch(objective, frame.box)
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
	if 5*behind.Spent() < ahead.Spent() {
		return behind
	}
	return ahead
}

// attend splits for one turn. The turns lengthen, so that a hard row is rarely interrupted.
func (r *row) attend(a *attempt, bar func(lower float64) float64) {
	before := a.Spent()
	for end := before + firstTurn<<min(r.turns-1, 4); a.Spent() < end && !r.spent(a); {
		enough := bar(r.best.value)
		if r.upper <= enough {
			break
		}
		if search, plain := a.bounder.(*maximize.Search); plain {
			lower := search.Lower
			if a.Split(max(enough, lower)); search.Lower > lower && !a.frame.hasAggregates() {
				r.learn(a)
			}
		} else {
			a.Split(enough)
		}
		// Progress is a fiftieth of the way to the bar.
		if r.upper = min(r.upper, a.Upper()); a.Upper() < a.mark {
			if a.improved, a.mark = a.Spent(), a.Upper(); !math.IsInf(enough, 0) {
				a.mark -= (a.Upper() - enough) / 50
			}
		}
	}
	if r.work += a.Spent() - before; r.upper > bar(r.best.value) {
		r.learn(a)
	}
}

// spent reports whether an attempt has given what it can.
func (r *row) spent(a *attempt) bool {
	if search, plain := a.bounder.(*maximize.Search); plain && a.frame.hasAggregates() && search.Best != nil && a.Upper()-search.Lower <= 1e-4*math.Abs(search.Lower) {
		return true
	}
	return a.Stuck() || a.Spent()-a.improved > r.budget/8
}

// learn climbs from where an attempt sees the maximum.
func (r *row) learn(a *attempt) {
	switch b := a.bounder.(type) {
	case *maximize.Separable:
		if a.improved > 0 && (r.early || r.turns > 1 || a.Stuck()) {
			r.climbFrom(a.frame, b.Guess())
		}
	case *maximize.Search:
		if b.Lower > r.best.value {
			r.climbFrom(a.frame, b.Best)
		}
	}
}
