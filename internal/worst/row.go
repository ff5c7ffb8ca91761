package worst

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/alphagame/alphagame/internal/maximize"
)

// row is the search for one action's maximum. It goes through a relaxed frame, and then an exact one.
type row struct {
	*Quantity
	action int
	upper  float64
	best   witness
	stuck  bool // it can lower upper no further
	work   int
	turns  int
	budget int // of the whole search, which the row's own limits are shares of

	frame    *Frame
	search   *maximize.Search
	lifted   *lifted
	starts   int
	improved int // the work of search when it last lowered upper by much
	mark     float64
}

// The sizes, in actions, up to which a row is written exactly from the start, and at all.
const (
	smallGame  = 12
	smallRow   = 8
	exactLimit = 400
)

// The evaluations of one climb, and the starts that a row gets before any splitting.
const (
	climbLength = 60
	firstStarts = 4
)

// advance works for a turn, or until upper is at most the bar.
func (r *row) advance(bar func(lower float64) float64) {
	if r.turns++; r.turns == 1 {
		r.open(r.Model.Size() > smallGame)
		for start := range firstStarts {
			if r.upper > bar(r.best.value) && (start < 2 || r.work < r.budget/8) {
				r.climbAfresh()
			}
		}
	}
	// The turns lengthen, so that a hard row is rarely interrupted.
	for end := r.work + 100_000<<min(r.turns, 5); r.work < end && !r.stuck && r.upper > bar(r.best.value); {
		if r.spent() {
			r.moveOn()
		} else {
			r.split(bar(r.best.value))
		}
	}
	if r.upper > bar(r.best.value) {
		r.climbAfresh()
	}
}

// open writes the row in a new frame.
func (r *row) open(relaxed bool) {
	frame := newFrame(r.Model, r.action, relaxed)
	objective := r.Write(frame, r.action)
	if r.work += frame.work(); objective == nil {
		r.stuck, r.search = true, nil
		return
	}
	frame.relaxed = false
	for _, v := range frame.variables {
		frame.relaxed = frame.relaxed || v.input != nil || v.feature != nil
	}
	if r.frame, r.improved, r.mark = frame, 0, math.Inf(1); frame.relaxed {
		r.search = maximize.NewRelaxedSearch(objective, frame.box)
	} else {
		r.search = maximize.NewSearch(objective, frame.box)
	}
	r.work, r.upper = r.work+r.search.Work, min(r.upper, r.search.Upper())
	if r.lifted = lift(frame, objective, max(r.budget/4000, 500)); r.lifted != nil {
		r.work += r.lifted.work()
	}
	r.adopt()
}

// spent reports whether the present frame has given what it can.
func (r *row) spent() bool {
	s, patience := r.search, r.budget/8
	if !r.frame.relaxed {
		return s.Stuck() || s.Work-r.improved > patience
	}
	if r.exactFits() {
		// A row that is 0 wherever it was tried probably cancels, which takes the exact frame to see.
		if len(r.lifted.box) <= smallRow || math.Abs(r.best.value) <= 1e-10*math.Abs(r.upper) {
			return true
		}
		patience /= 8
	}
	return s.Stuck() || s.Upper()-s.Lower <= 1e-4*math.Abs(s.Lower) && s.Best != nil || s.Work-r.improved > patience
}

func (r *row) exactFits() bool { return r.lifted != nil && len(r.lifted.box) <= exactLimit }

func (r *row) moveOn() {
	if r.frame.relaxed && r.exactFits() {
		r.open(false)
	} else {
		r.stuck, r.search = true, nil
	}
}

func (r *row) split(bar float64) {
	s := r.search
	before, lower := s.Work, s.Lower
	s.Split(max(bar, s.Lower))
	r.work, r.upper = r.work+s.Work-before, min(r.upper, s.Upper())
	// Progress is a fiftieth of the way to the bar.
	if r.upper < r.mark {
		if r.improved, r.mark = s.Work, r.upper; !math.IsInf(bar, 0) {
			r.mark -= (r.upper - bar) / 50
		}
	}
	if s.Lower > lower {
		r.adopt()
	}
}

// adopt climbs from the best point of the search. An exact frame's variables are its lift's, in the same order.
func (r *row) adopt() {
	if s := r.search; !r.frame.relaxed && s.Lower > r.best.value && r.lifted != nil {
		r.record(s.Best)
		r.climb(slices.Clone(s.Best))
	}
}

// climbAfresh climbs from the next of a fixed sequence of starts.
func (r *row) climbAfresh() {
	if r.lifted == nil {
		return
	}
	random := rand.New(rand.NewPCG(uint64(r.action), uint64(r.starts)))
	x := make([]float64, len(r.lifted.box))
	for k, span := range r.lifted.box {
		v, share := r.lifted.variables[k], random.Float64()
		switch own := v.action == r.action && !v.other; {
		case r.starts == 0:
			share = 0.4 + share/5
		case r.starts <= 2 && own == (r.starts == 1):
			share = 1
		case r.starts <= 2:
			share = 0
		case r.starts%2 == 0:
			share = math.Round(share)
		}
		x[k] = span.Clamp(span.Lo*(1-share) + span.Hi*share)
	}
	r.starts++
	r.climb(x)
}

func (r *row) climb(x []float64) {
	l := r.lifted
	counted := func(gradient, x []float64) float64 { r.work += l.cost; return l.float(gradient, x) }
	if maximize.Climb(counted, x, l.box, min(climbLength+2*len(x), max(r.budget/64/l.cost, 12))) > r.best.value {
		r.record(x)
	}
}

func (r *row) record(x []float64) {
	if value := r.lifted.prove(x); value > r.best.value {
		r.best = witness{value, r.lifted.variables, x}
	}
}
