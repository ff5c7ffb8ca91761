package rowsearch

import (
	"container/heap"
	"math"
)

// queue is a heap of actions, with the highest bound on top.
type queue struct {
	actions []int32
	uppers  []float64
}

// queue holds the rows that are above a bar.
func (s *Search) queue(bar float64) *queue {
	q := &queue{uppers: s.Uppers}
	for action, upper := range s.Uppers {
		if upper > bar {
			q.actions = append(q.actions, int32(action))
		}
	}
	heap.Init(q)
	return q
}

// Highest lists up to count actions whose bounds are above a bar, the highest first.
func (s *Search) Highest(count int, bar float64) (actions []int) {
	for q := s.queue(bar); len(actions) < count && q.Len() > 0; {
		actions = append(actions, int(heap.Pop(q).(int32)))
	}
	return actions
}

func (q *queue) top() float64 {
	if len(q.actions) == 0 {
		return math.Inf(-1)
	}
	return q.uppers[q.actions[0]]
}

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
