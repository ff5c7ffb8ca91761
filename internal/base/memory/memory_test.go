package memory

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"
)

const megabyte = 1 << 20

// allow leaves so many bytes at hand.
func allow(t *testing.T, bytes float64) {
	t.Cleanup(func() { limits = systemLimits })
	runtime.GC()
	size := inUse() + bytes
	limits = func() []limit { return []limit{{name: "the test", used: inUse(), room: size - inUse()}} }
	safeHeap.Store(0)
}

func TestNeedRefusesOnlyWhatDoesNotFit(t *testing.T) {
	allow(t, 100*megabyte)
	if err := Need(90 * megabyte); err != nil {
		t.Error(err)
	}
	short, refused := errors.AsType[*Shortage](Need(2e9))
	if !refused || !strings.HasPrefix(short.Error(), "this needs at least 2.0") || short.Limit != "the test" {
		t.Errorf("got %v", short)
	}
}

func TestGarbageIsNoReasonToRefuse(t *testing.T) {
	allow(t, 100*megabyte)
	held := make([]byte, 60*megabyte)
	if Need(60*megabyte) == nil {
		t.Error("both fit")
	}
	runtime.KeepAlive(held)
	if err := Need(60 * megabyte); err != nil {
		t.Error(err)
	}
}

func TestWatchEndsWhenTheMemoryRunsOut(t *testing.T) {
	allow(t, 20*megabyte)
	ctx, stop := Watch(t.Context())
	defer stop()
	held := make([]byte, 60*megabyte)
	<-ctx.Done()
	runtime.KeepAlive(held)
	if _, short := errors.AsType[*Shortage](context.Cause(ctx)); !short {
		t.Errorf("got %v", context.Cause(ctx))
	}
}

func TestNoMachineHasAnExabyte(t *testing.T) {
	const exabyte = 1e18
	if Need(exabyte) == nil || Capacity() <= unasked || Capacity() >= exabyte {
		t.Errorf("the capacity is %v", Capacity())
	}
}

func TestMakeEndsWorkThatDoesNotFit(t *testing.T) {
	allow(t, 100*megabyte)
	made := 0
	err := Try(func() error {
		made += len(Make[int32](10 * megabyte))
		made += len(Make[float64](20 * megabyte))
		return nil
	})
	if _, short := errors.AsType[*Shortage](err); !short || made != 10*megabyte {
		t.Errorf("made %d, and got %v", made, err)
	}
}
