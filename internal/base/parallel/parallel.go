// Package parallel spreads independent tasks over the processors.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// For runs tasks 0 to count-1 in no fixed order, so each must write only what is its own.
// Every worker calls start once, for a function that may keep scratch space. A panic reaches the caller.
func For(count int, start func() func(task int)) {
	var next atomic.Int64
	work := func() error {
		run := start()
		for task := int(next.Add(1)) - 1; task < count; task = int(next.Add(1)) - 1 {
			run(task)
		}
		return nil
	}
	var others sync.WaitGroup
	var failure atomic.Pointer[error]
	for range min(runtime.GOMAXPROCS(0), count) - 1 {
		others.Go(func() {
			if err := Catch(work); err != nil {
				failure.CompareAndSwap(nil, &err)
			}
		})
	}
	_ = work() // it fails only by a panic
	others.Wait()
	if err := failure.Load(); err != nil {
		_ = Rethrow(*err)
	}
}

// Stretch is how many tasks of Each a worker takes at a time. Up to that many, there is one worker.
const Stretch = 1024

// Each is For on a great many small tasks, which workers take a run at a time.
func Each(count int, start func() func(task int)) {
	For((count+Stretch-1)/Stretch, func() func(int) {
		run := start()
		return func(k int) {
			for task := k * Stretch; task < min(count, (k+1)*Stretch); task++ {
				run(task)
			}
		}
	})
}

// Strip is how many entries of a vector are worth a worker, for a few operations each.
const Strip = 1 << 15

// Strips covers the entries 0 to count-1 with runs of at most Strip, which do not depend on the number of workers.
func Strips(count int, run func(from, to int)) {
	if count <= Strip {
		run(0, count)
		return
	}
	For((count+Strip-1)/Strip, func() func(int) { return func(k int) { run(k*Strip, min(count, (k+1)*Strip)) } })
}
