package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/alphagame/alphagame/internal/base/memory"
)

const (
	// smallHeap is not worth collecting. A small game needs no more in all, and is a fifth quicker for it.
	smallHeap = 32 << 20
	// lavishPercent puts the first collection there, since Go takes the heap to be 4 MB until then.
	lavishPercent = 800
	// thriftyPercent suits a large game, whose heap is a few long vectors, so that collecting it often costs little.
	thriftyPercent = 15
	// pointerRoom is the growth allowed for each byte that a collection must scan, which is what makes one slow.
	pointerRoom = 2

	// glance is how often the heap is looked at for memory to give back. It is short beside a stage of work on a large game.
	glance = 50 * time.Millisecond
	// A stage has ended when less than trickle is allocated in a glance, after at least stage since the last release.
	trickle, stage = 1 << 20, 64 << 20
)

// paceCollector suits the garbage collector to the heap as it grows, unless GOGC sets the pace.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(lavishPercent)
		afterCollection(repace)
		go releaseWhenIdle()
	}
}

// limitHeap makes the collector work harder near the end of the memory at hand, or of a lower GOMEMLIMIT.
var limitHeap = sync.OnceFunc(func() { debug.SetMemoryLimit(min(int64(memory.Capacity()), debug.SetMemoryLimit(-1))) })

func repace() {
	limitHeap()
	live := max(measure("/gc/heap/live:bytes"), 1)
	room := max(smallHeap-min(live, smallHeap), pointerRoom*measure("/gc/scan/heap:bytes"))
	debug.SetGCPercent(int(min(max(100*room/live, thriftyPercent), lavishPercent)))
	afterCollection(repace)
}

// afterCollection calls do when the next collection has found a scrap of garbage, too large to share its cell.
func afterCollection(do func()) {
	runtime.AddCleanup(new([64]byte), func(do func()) { do() }, do)
}

// releaseWhenIdle gives memory back when a stage of work has ended, since host and plugin need theirs by turns.
func releaseWhenIdle() {
	var before, released uint64 // the bytes ever allocated, at the last glance and at the last release
	for range time.Tick(glance) {
		allocated := measure("/gc/heap/allocs:bytes")
		if allocated-before < trickle && allocated-released > stage {
			debug.FreeOSMemory()
			released = allocated
		}
		before = allocated
	}
}

func measure(name string) uint64 {
	samples := []metrics.Sample{{Name: name}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}
