package vector

import (
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/alphagame/alphagame/internal/base/memory"
)

// Long is the length from which reading a vector at random is about twice as fast if it came from [New].
const Long = memory.HugePage / 8

// New returns n zeros. If they are many, they lie wholly on huge pages, whose addresses the processor can keep at hand.
func New(n int) []float64 {
	if n < Long {
		return make([]float64, n)
	}
	pages := (n + Long - 1) / Long
	room := memory.Make[float64]((pages + 1) * Long)
	room = room[-uintptr(unsafe.Pointer(&room[0]))%memory.HugePage/8:]
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&room[0])), pages*memory.HugePage)
	// Make has asked for huge pages, but memory that the heap has used before keeps its small ones until they are dropped.
	_ = unix.Madvise(bytes, unix.MADV_DONTNEED)
	return room[:n:n]
}
