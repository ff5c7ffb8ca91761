package sweep

import (
	"errors"
	"math"
	"os"

	"golang.org/x/sys/windows"
)

// lock claims a file until it is closed or the process dies, and reports false if another has it.
// The byte that it locks lies beyond any row, so others may still read the file.
func lock(file *os.File) bool {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, &windows.Overlapped{OffsetHigh: math.MaxInt32})
	return !errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}
