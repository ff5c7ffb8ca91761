package bnb

import (
	"container/heap"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// frontier is the parts of a search that are still open, each with a bound.
type frontier[T any] struct {
	// Work counts the instructions run so far.
	Work int

	open   parts[T]
	closed float64 // the highest bound of a part that will not be split
	born   int
}

func newFrontier[T any]() frontier[T] { return frontier[T]{closed: math.Inf(-1)} }

// Upper returns a proven bound on the maximum.
func (f *frontier[T]) Upper() float64 {
	if len(f.open) == 0 {
		return f.closed
	}
	return max(f.closed, f.open[0].upper)
}

// Stuck reports whether no split can lower Upper.
func (f *frontier[T]) Stuck() bool { return len(f.open) == 0 || f.open[0].upper <= f.closed }

// Spent returns Work.
func (f *frontier[T]) Spent() int { return f.Work }

// close gives up a part of the search, whose bound stays in Upper for good.
func (f *frontier[T]) close(upper float64) { f.closed = max(f.closed, upper) }

func (f *frontier[T]) push(item T, upper float64) {
	f.born++
	heap.Push(&f.open, part[T]{item, upper, f.born})
}

func (f *frontier[T]) pop() (item T, upper float64) {
	top := heap.Pop(&f.open).(part[T])
	return top.item, top.upper
}

type part[T any] struct {
	item  T
	upper float64
	born  int
}

// parts is a heap with the highest bound on top, and among equals the newest, so that ties are dived into.
type parts[T any] []part[T]

func (p parts[T]) Len() int      { return len(p) }
func (p parts[T]) Swap(i, j int) { p[i], p[j] = p[j], p[i] }
func (p *parts[T]) Push(x any)   { *p = append(*p, x.(part[T])) }

func (p parts[T]) Less(i, j int) bool {
	return p[i].upper > p[j].upper || p[i].upper == p[j].upper && p[i].born > p[j].born
}

func (p *parts[T]) Pop() any {
	last := (*p)[len(*p)-1]
	*p = slices.Delete(*p, len(*p)-1, len(*p))
	return last
}

func splittable(r interval.Interval) bool { return r.Mid() != r.Lo && r.Mid() != r.Hi }

// bisect returns two boxes that cover one. The first takes over its memory.
func bisect(box []interval.Interval, k int) (below, above []interval.Interval) {
	below, above = box, slices.Clone(box)
	below[k].Hi, above[k].Lo = box[k].Mid(), box[k].Mid()
	return below, above
}
