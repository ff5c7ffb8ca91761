package rowsearch

import (
	"math"

	"github.com/alphagame/alphagame/internal/bound/bnb"
)

// attempt is one way of bounding a row from above.
type attempt struct {
	bounder
	frame    *Frame
	mark     float64 // the bound that would count as progress
	improved int     // the work spent when it last made some
}

// bounder is a bnb.Search or a bnb.Separable.
type bounder interface {
	Upper() float64
	Stuck() bool
	Spent() int
	Split(enough float64)
}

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

// step splits once. Progress is a fiftieth of the way to the bar.
func (a *attempt) step(bar float64) {
	if a.Split(max(bar, a.reached())); a.Upper() < a.mark {
		if a.improved, a.mark = a.Spent(), a.Upper(); !math.IsInf(bar, 0) {
			a.mark -= (a.Upper() - bar) / 50
		}
	}
}

// exhausted reports whether the attempt has given what it can, or has gone an amount of work without progress.
func (a *attempt) exhausted(patience int) bool {
	relaxationSolved := !a.exact() && a.Upper() <= Within(1e-4)(a.reached())
	return relaxationSolved || a.Stuck() || a.Spent()-a.improved > patience
}
