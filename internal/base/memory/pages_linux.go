package memory

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// HugePage is the size of the pages that a long list asks for.
const HugePage = 2 << 20

// useHugePages asks for them wherever one fits in a new list. They cost far fewer faults to fill.
func useHugePages(start unsafe.Pointer, size uintptr) {
	if skip := -uintptr(start) % HugePage; size >= skip+HugePage {
		_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Add(start, skip)), (size-skip)/HugePage*HugePage), unix.MADV_HUGEPAGE) // it is only advice
	}
}
