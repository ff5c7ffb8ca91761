package rowsearch

import (
	"container/heap"
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/model"
)

// Enclosure is all that a search claims: a bound on each row, and values that rows are proven to reach.
// It changes only through tighten and offer, so it is true after any schedule and whenever the work stops.
type Enclosure struct {
	// Uppers bounds each row. The caller must not change it.
	Uppers []float64
	// Lower is the incumbent, which the row of Action reaches at Profile. It is -Inf until a value is known.
	Lower  float64
	Action int

	model     *model.Model
	incumbent witness
	lowers    map[int]float64 // of the rows that have been searched
}

// tighten takes another proven bound on a row.
func (e *Enclosure) tighten(action int, upper float64) {
	e.Uppers[action] = min(e.Uppers[action], upper)
}

// offer takes a value that a row is proven to reach.
func (e *Enclosure) offer(action int, w witness) {
	e.lowers[action] = max(e.RowLower(action), w.value)
	if w.value > e.Lower {
		e.Lower, e.Action, e.incumbent = w.value, action, w
	}
}

// Upper returns a proven bound on every row.
func (e *Enclosure) Upper() float64 { return max(slices.Max(e.Uppers), e.Lower) }

// Profile returns where Lower is reached.
func (e *Enclosure) Profile() []float64 { return e.incumbent.profile(e.model) }

// Alternative returns Profile with the second values of the actions that have one.
func (e *Enclosure) Alternative() []float64 {
	profile := e.Profile()
	for k, v := range e.incumbent.variables {
		if v.other {
			profile[v.action] = e.incumbent.at[k]
		}
	}
	return profile
}

// RowLower returns a value that a row is known to reach, or -Inf.
func (e *Enclosure) RowLower(action int) float64 {
	if lower, known := e.lowers[action]; known {
		return lower
	}
	return math.Inf(-1)
}

// Highest lists up to count actions whose bounds are above a threshold, the highest first.
func (e *Enclosure) Highest(count int, threshold float64) (actions []int) {
	for q := e.above(threshold); len(actions) < count && q.Len() > 0; {
		actions = append(actions, q.take())
	}
	return actions
}

// queue is a heap of actions, with the highest bound on top.
type queue struct {
	actions []int32
	uppers  []float64
}

func (e *Enclosure) above(threshold float64) *queue {
	q := &queue{uppers: e.Uppers}
	for action, upper := range e.Uppers {
		if upper > threshold {
			q.actions = append(q.actions, int32(action))
		}
	}
	heap.Init(q)
	return q
}

func (q *queue) top() float64 {
	if len(q.actions) == 0 {
		return math.Inf(-1)
	}
	return q.uppers[q.actions[0]]
}

func (q *queue) take() int      { return int(heap.Pop(q).(int32)) }
func (q *queue) put(action int) { heap.Push(q, int32(action)) }

func (q *queue) Len() int      { return len(q.actions) }
func (q *queue) Swap(i, j int) { q.actions[i], q.actions[j] = q.actions[j], q.actions[i] }
func (q *queue) Push(x any)    { q.actions = append(q.actions, x.(int32)) }

func (q *queue) Less(i, j int) bool {
	a, b := q.actions[i], q.actions[j]
	return q.uppers[a] > q.uppers[b] || q.uppers[a] == q.uppers[b] && a < b
}

func (q *queue) Pop() any {
	last := q.actions[len(q.actions)-1]
	q.actions = q.actions[:len(q.actions)-1]
	return last
}
