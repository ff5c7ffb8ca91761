package bnb

import (
	"container/heap"
	"math"
	"slices"
	"sort"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// frontier is the parts of a search that are still open, each with a bound.
type frontier[T any] struct {
	// Work counts the instructions run so far.
	Work int

	open    parts[T]
	closed  float64 // the highest bound of a part that will not be split
	born    int
	held    int // bytes, by the open parts
	room    int
	cramped bool                        // it has closed parts for lack of room
	onShed  func(item T, upper float64) // may be nil
}

// DefaultRoom is the memory that the open parts of one search may take, in bytes.
const DefaultRoom = 24 << 20

func newFrontier[T any]() frontier[T] { return frontier[T]{closed: math.Inf(-1), room: DefaultRoom} }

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

// Size returns about how many bytes the open parts take.
func (f *frontier[T]) Size() int { return f.held }

// SetRoom replaces DefaultRoom.
func (f *frontier[T]) SetRoom(bytes int) { f.room = bytes }

// Cramped reports whether parts were given up for lack of room.
func (f *frontier[T]) Cramped() bool { return f.cramped }

func (f *frontier[T]) push(item T, upper float64, bytes int) {
	f.born++
	f.held += bytes
	heap.Push(&f.open, part[T]{item, upper, f.born, bytes})
	if f.held > f.room {
		f.shed()
	}
}

// shed closes the lowest third of the parts, which a best-first search would come to last.
func (f *frontier[T]) shed() {
	sort.Sort(f.open) // which leaves it a heap
	kept := len(f.open) - len(f.open)/3
	for _, p := range f.open[kept:] {
		f.held, f.cramped = f.held-p.bytes, true
		f.close(p.upper)
		if f.onShed != nil {
			f.onShed(p.item, p.upper)
		}
	}
	f.open = slices.Delete(f.open, kept, len(f.open))
}

func (f *frontier[T]) pop() (item T, upper float64) {
	top := heap.Pop(&f.open).(part[T])
	f.held -= top.bytes
	return top.item, top.upper
}

type part[T any] struct {
	item  T
	upper float64
	born  int
	bytes int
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
