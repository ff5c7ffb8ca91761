// Package memory knows how much more memory the program can have, so that work that would not fit is refused with a
// message. Go cannot recover from an allocation that fails, and the system ends without a word a process that takes too much.
package memory

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

// A limit is one bound on the memory, as it stands now. Sizes are in bytes.
type limit struct {
	name   string  // completes "2 GB is at hand, by"
	used   float64 // by this program
	room   float64 // what it may still take
	margin float64 // has been left out of room, for what is taken between two looks
}

// Shortage is the error of work that does not fit.
type Shortage struct {
	Needed float64 // bytes in all, at least
	AtHand float64
	Limit  string // what decides AtHand
}

func (s *Shortage) Error() string {
	const unseen = 0.01 // a relative difference that three digits may hide
	if s.Needed <= s.AtHand*(1+unseen) {
		return fmt.Sprintf("the memory at hand is not enough: it is %s, by %s", size(s.AtHand), s.Limit)
	}
	return fmt.Sprintf("this needs at least %s of memory, and %s is at hand, by %s", size(s.Needed), size(s.AtHand), s.Limit)
}

func size(bytes float64) string {
	const mega, giga = 1e6, 1e9
	if bytes < giga {
		return fmt.Sprintf("%.0f MB", bytes/mega)
	}
	return fmt.Sprintf("%.2f GB", bytes/giga)
}

// unasked is the heap that any system can spare, so that a small game never asks.
const unasked = 16 << 20

// safeHeap is a size of the heap that is known to fit: half way to the limit, as that was last seen.
var safeHeap atomic.Int64

// Need returns a [*Shortage] if so many more bytes cannot be had. It takes a microsecond, unless they come near the limit.
func Need(bytes float64) error {
	if measure(heapObjects)+bytes < max(unasked, float64(safeHeap.Load())) {
		return nil
	}
	l := tightest()
	if l.room < bytes && bytes <= l.used+l.room {
		debug.FreeOSMemory() // garbage is no reason to refuse
		l = tightest()
	}
	safeHeap.Store(int64(measure(heapObjects) + l.room/2))
	if l.room < bytes {
		return &Shortage{Needed: l.used + bytes, AtHand: max(l.used+l.room, 0), Limit: l.name}
	}
	return nil
}

// Capacity returns the memory that the program can have in all.
func Capacity() float64 {
	l := tightest()
	return max(l.used+l.room, unasked)
}

// Watch returns a context that ends, with a [*Shortage] for its cause, when the memory is about to run out.
func Watch(ctx context.Context) (context.Context, context.CancelFunc) {
	const (
		fastest = 8e9 // bytes a second that a program can fill
		// A look takes up to a millisecond, so it is rare while there is much to spare.
		first, soonest, leisurely = 50 * time.Millisecond, 2 * time.Millisecond, 250 * time.Millisecond
	)
	ctx, end := context.WithCancelCause(ctx)
	go func() {
		for wait := first; ; {
			select {
			case <-ctx.Done():
				return
			case <-time.After(wait):
			}
			l := tightest()
			if l.spare() < 0 {
				debug.FreeOSMemory()
				l = tightest()
			}
			if l.spare() < 0 {
				end(&Shortage{AtHand: l.used + l.room, Limit: l.name})
			}
			wait = max(time.Duration(min(l.spare()/fastest, leisurely.Seconds())*float64(time.Second)), soonest)
		}
	}()
	return ctx, func() { end(nil) }
}

// spare is what may be taken before a watch ends. It is more than room, so that Need, whose caller knows a place, refuses first.
func (l limit) spare() float64 {
	if l.used < max(l.margin, unasked) {
		return math.Inf(1) // ending this program would free nothing
	}
	return l.room + l.margin/2
}

// limits lists those that hold. Tests replace it.
var limits = systemLimits

func tightest() limit {
	const boundless = 1 << 60
	least := limit{name: "the size of an address", room: boundless}
	for _, l := range limits() {
		if l.room < least.room {
			least = l
		}
	}
	return least
}

// The measures of package runtime/metrics.
const (
	heapObjects  = "/memory/classes/heap/objects:bytes"
	heapFree     = "/memory/classes/heap/free:bytes"
	heapReleased = "/memory/classes/heap/released:bytes"
	mapped       = "/memory/classes/total:bytes"
)

// inUse is what Go holds, less what it can use again.
func inUse() float64 { return measure(mapped) - measure(heapFree, heapReleased) }

// measure adds up some measures, taken at one instant.
func measure(names ...string) (sum float64) {
	samples := make([]metrics.Sample, len(names))
	for k, name := range names {
		samples[k].Name = name
	}
	metrics.Read(samples)
	for _, sample := range samples {
		sum += float64(sample.Value.Uint64())
	}
	return sum
}
