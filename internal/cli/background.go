package cli

import (
	"fmt"
	"runtime/debug"
	"sync"
)

// inBackground starts work on another goroutine, and returns a function that waits for its result.
// A panic comes out of that function, where Main can report it.
func inBackground[T any](work func() T) (wait func() T) {
	var result T
	var crash string
	var group sync.WaitGroup
	group.Go(func() {
		defer func() {
			if cause := recover(); cause != nil {
				crash = fmt.Sprintf("%v\n\n%s", cause, debug.Stack())
			}
		}()
		result = work()
	})
	return func() T {
		if group.Wait(); crash != "" {
			panic(crash)
		}
		return result
	}
}
