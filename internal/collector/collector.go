// Package collector sets the pace of Go's garbage collector, unless GOGC in the environment does.
package collector

import (
	"os"
	"runtime"
	"runtime/debug"
)

// How far the heap may grow between collections.
const (
	lavishPercent  = 800
	usualPercent   = 100
	thriftyPercent = 15
)

// The numbers of actions up to which memory does not matter, and from which it matters most.
const (
	smallGame = 300
	largeGame = 100_000
)

// PostponeFirst lets the heap reach 32 MB, not 4, before garbage is first collected.
// A small game then needs no collection at all, which saves a fifth of its time. Later ones come as usual.
func PostponeFirst() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(lavishPercent)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}

// Suit sets the pace for work on a game. A large game's heap is a few long vectors, so collecting it often costs little.
func Suit(actions int) {
	switch {
	case os.Getenv("GOGC") != "":
	case actions <= smallGame:
		debug.SetGCPercent(lavishPercent)
	case actions < largeGame:
		debug.SetGCPercent(usualPercent)
	default:
		debug.SetGCPercent(thriftyPercent)
	}
}

// Release gives back the memory of a stage of work on a large game, since host and plugin need theirs by turns.
func Release(actions int) {
	if actions >= largeGame {
		go debug.FreeOSMemory()
	}
}
