package memory

import "unsafe"

// Make is make for a list that grows with the game. If that does not fit, it panics with a [*Shortage], which
// the compiler and the command line turn into a refusal. The panic of make itself could not be recovered.
func Make[T any](n int) []T {
	var item T
	bytes := float64(n) * float64(unsafe.Sizeof(item))
	if bytes < Slight {
		return make([]T, n)
	}
	if err := Need(bytes); err != nil {
		panic(err)
	}
	list := make([]T, n)
	useHugePages(unsafe.Pointer(&list[0]), uintptr(bytes))
	return list
}

// Slight is the bytes that may be taken without asking.
const Slight = 1 << 20

// Try returns the error of some work, or the shortage with which [Make] ended it.
func Try(work func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Shortage:
			err = cause
		default:
			panic(cause)
		}
	}()
	return work()
}
