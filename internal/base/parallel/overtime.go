package parallel

import (
	"context"
	"time"
)

// Overtime is how long work may go on after its context has ended, to make a result of what it has so far.
// It leaves most of the two seconds that a command has for stopping to the steps that cannot be left out.
const Overtime = 500 * time.Millisecond

// Extend returns a context that ends some time after ctx does. If ctx ends by its deadline, the time counts from that,
// so that stages of work share one extension.
func Extend(ctx context.Context, extra time.Duration) (context.Context, context.CancelFunc) {
	extended, end := context.WithCancel(context.WithoutCancel(ctx))
	left := func() time.Duration {
		if deadline, has := ctx.Deadline(); has {
			return extra + min(time.Until(deadline), 0)
		}
		return extra
	}
	if left() <= 0 {
		end()
	}
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(left(), end) })
	return extended, func() {
		stop()
		end()
	}
}

// Until runs work that cannot be interrupted, such as a call of LAPACK, and gives up on it when ctx ends.
// The work then runs on unheard, so it must change nothing that the caller goes on to use. A panic reaches the caller.
func Until[T any](ctx context.Context, work func() T) (T, error) {
	var none, result T
	if err := ctx.Err(); err != nil {
		return none, err
	}
	done := make(chan error, 1)
	go func() {
		done <- Catch(func() error {
			result = work()
			return nil
		})
	}()
	select {
	case err := <-done:
		return result, Rethrow(err)
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
