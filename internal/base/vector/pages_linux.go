package vector

import (
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/alphagame/alphagame/internal/base/memory"
)

const hugePage = 2 << 20

// Long is the length from which reading a vector at random is about twice as fast if it came from [New].
const Long = hugePage / 8

// New returns n zeros. If they are many, it asks for huge pages, whose addresses the processor can keep at hand.
func New(n int) []float64 {
	if n < Long {
		return make([]float64, n)
	}
	pages := (n + Long - 1) / Long
	room := memory.Make[float64]((pages + 1) * Long)
	room = room[-uintptr(unsafe.Pointer(&room[0]))%hugePage/8:]
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&room[0])), pages*hugePage)
	// This is only advice. Memory that the heap has used before keeps its small pages until they are dropped.
	if unix.Madvise(bytes, unix.MADV_HUGEPAGE) == nil {
		_ = unix.Madvise(bytes, unix.MADV_DONTNEED)
	}
	return room[:n:n]
}
