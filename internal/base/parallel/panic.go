package parallel

import (
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/alphagame/alphagame/internal/base/memory"
)

// panicError is a panic with the stack of the goroutine that it happened on.
type panicError string

func (p panicError) Error() string { return string(p) }

// Catch runs work, and returns a panic as an error that [Rethrow] knows. A panic that is left on a goroutine of its own
// ends the process, with no chance to close a plugin or to say whose bug it is.
// A shortage of memory is no bug, and is returned as it is.
func Catch(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = panicError(fmt.Sprintf("%v\n\n%s", cause, debug.Stack()))
		}
	}()
	return memory.Try(work)
}

// Rethrow panics if err is from [Catch], and otherwise returns it.
func Rethrow(err error) error {
	if caught, ok := errors.AsType[panicError](err); ok {
		panic(string(caught))
	}
	if shortage, ok := errors.AsType[*memory.Shortage](err); ok {
		panic(shortage)
	}
	return err
}

// Background starts work on another goroutine, and returns a function to call once for its result or its panic.
func Background[T any](work func() T) (wait func() T) {
	var result T
	done := make(chan error, 1)
	go func() {
		done <- Catch(func() error {
			result = work()
			return nil
		})
	}()
	return func() T {
		_ = Rethrow(<-done) // there is no other error
		return result
	}
}
