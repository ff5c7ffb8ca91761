package parallel

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestEveryTaskRunsOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	for name, spread := range map[string]func(int, func() func(int)){"For": For, "Each": Each} {
		for _, count := range []int{0, 1, 2, 1024, 1025, 5000} {
			var workers atomic.Int32
			runs := make([]int, count)
			spread(count, func() func(int) {
				workers.Add(1)
				return func(task int) { runs[task]++ }
			})
			if slices.ContainsFunc(runs, func(n int) bool { return n != 1 }) {
				t.Errorf("%s(%d) did not run each task once", name, count)
			}
			if n := int(workers.Load()); n > min(3, max(count, 1)) {
				t.Errorf("%s(%d) started %d workers on 3 threads", name, count, n)
			}
		}
	}
}

func TestCallsMayNestAndFollowClosely(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	var runs atomic.Int32
	for range 200 {
		For(3, func() func(int) {
			return func(int) { For(4, func() func(int) { return func(int) { runs.Add(1) } }) }
		})
	}
	if runs.Load() != 200*3*4 {
		t.Errorf("%d tasks ran, want %d", runs.Load(), 200*3*4)
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	defer func() {
		if recover() == nil {
			t.Error("the panic was lost")
		}
	}()
	var workers atomic.Int32
	For(2, func() func(int) {
		if workers.Add(1) == 2 {
			panic("in one worker")
		}
		return func(int) {}
	})
}
