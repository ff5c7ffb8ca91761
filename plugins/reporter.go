package plugins

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/alphagame/alphagame/plugins/internal/wire"
)

// The first few reports of a small game all go out, so that an early crash leaves something to show.
// A plugin that has come through one solve sends only the first, since a sweep would pay for them every time.
const (
	earlyReports = 16
	earlyBytes   = 1 << 20
)

// busyShare is the share of one processor above which a process counts as working.
const busyShare = 0.02

// reporter sends a plugin's progress and heartbeats.
type reporter struct {
	send                          func(*wire.PluginMessage)
	progressEvery, heartbeatEvery time.Duration
	// allowance is how many reports may go out now. With it a skipped report reads no clock and copies nothing.
	allowance atomic.Int32
	reported  atomic.Bool // since the last heartbeat
}

func newReporter(send func(*wire.PluginMessage), problem *wire.Problem, early int) *reporter {
	r := &reporter{send: send, progressEvery: seconds(problem.ProgressSeconds), heartbeatEvery: seconds(problem.HeartbeatSeconds)}
	r.allowance.Store(int32(min(early, earlyBytes/max(len(problem.Start), 1))))
	return r
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

func (r *reporter) report(iteration int, profile []float64) {
	if r.progressEvery > 0 {
		if r.allowance.Load() <= 0 {
			if !r.reported.Load() {
				r.reported.Store(true)
			}
			return
		}
		r.allowance.Add(-1)
	}
	r.send(&wire.PluginMessage{Body: &wire.PluginMessage_Progress{Progress: &wire.Progress{
		Iteration: uint64(max(iteration, 0)), Profile: wire.Pack(profile...),
	}}})
}

// run keeps time until ctx ends. A heartbeat goes out only if the solver has reported or used the processor
// since the last one: an unconditional one would hide a deadlock.
func (r *reporter) run(ctx context.Context) {
	progress, heartbeat := time.Tick(r.progressEvery), time.Tick(r.heartbeatEvery)
	used := processorTime()
	for {
		select {
		case <-ctx.Done():
			return
		case <-progress:
			r.allowance.CompareAndSwap(0, 1)
		case <-heartbeat:
			before := used
			used = processorTime()
			if r.reported.Swap(false) || (used-before).Seconds() > busyShare*r.heartbeatEvery.Seconds() {
				r.send(&wire.PluginMessage{Body: &wire.PluginMessage_Heartbeat{Heartbeat: &wire.Heartbeat{}}})
			}
		}
	}
}
