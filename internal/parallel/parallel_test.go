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
