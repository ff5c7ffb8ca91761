package plugins

import (
	"os"
	"runtime/debug"
)

// largeGame is the number of actions from which a plugin's memory matters.
const largeGame = 100_000

// How far the heap may grow between collections.
const (
	usualPercent   = 100
	thriftyPercent = 15
)

// conserveMemory keeps a plugin's heap close to what it uses during the solve of a large game. Such a heap is a few
// long vectors, so collecting it often costs little. The function returned gives the memory back, since the host
// needs its own to verify the answer. GOGC in the environment overrides this.
func conserveMemory(actions int) (release func()) {
	if actions < largeGame || os.Getenv("GOGC") != "" {
		return func() {}
	}
	debug.SetGCPercent(thriftyPercent)
	return func() {
		debug.SetGCPercent(usualPercent)
		go debug.FreeOSMemory()
	}
}
