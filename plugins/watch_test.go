package plugins

import (
	"context"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// pastTheLimit is three times the ticks of silence that make a hang.
const pastTheLimit = 30

// byHand makes the test the clock of a client's watch, so that a loaded machine cannot look like a hang.
// tick reports whether the plugin is still alive.
func byHand(client *Client) (tick func() bool) {
	ticks := make(chan time.Time)
	client.ticks, client.config.HangTimeout = ticks, 500*time.Millisecond
	return func() bool {
		select {
		case ticks <- time.Time{}:
			return true
		case <-client.process.alive.Done():
			return false
		}
	}
}

// wantHang is for a plugin that reports iteration 3, then sleeps. The clock starts with the report, and leaves room
// for any heartbeat that should not come.
func wantHang(t *testing.T, client *Client, p solvers.Problem) {
	t.Helper()
	tick := byHand(client)
	p.Report = func(int, []float64) {
		go func() {
			for tick() {
				time.Sleep(client.config.heartbeatInterval())
			}
		}()
	}
	_, err := client.Solve(t.Context(), p)
	failure := wantFailure(t, err, "hung: it gave no sign of work for 500ms")
	if failure.Iterations != 3 || !strings.Contains(failure.Stderr, "about to be asleep") {
		t.Errorf("got %+v, want iteration 3 and the last output", failure)
	}
}

// wantLeftAlone is for a plugin that is busy for ever. The clock ticks after each heartbeat.
func wantLeftAlone(t *testing.T, client *Client, p solvers.Problem) {
	t.Helper()
	tick, beats := byHand(client), 0
	client.service = &overheard{SolverClient: client.service, afterHeartbeat: func() {
		beats++
		if beats == pastTheLimit {
			go client.Close()
		} else if beats < pastTheLimit {
			tick()
		}
	}}
	_, err := client.Solve(t.Context(), p)
	wantFailure(t, err, "was closed")
}

// overheard is a service and its one stream. It tells of a heartbeat once the host has taken it in.
type overheard struct {
	wire.SolverClient
	wire.Solver_SolveClient
	afterHeartbeat func()
	last           *wire.PluginMessage
}

func (o *overheard) Solve(ctx context.Context, options ...grpc.CallOption) (_ wire.Solver_SolveClient, err error) {
	o.Solver_SolveClient, err = o.SolverClient.Solve(ctx, options...)
	return o, err
}

func (o *overheard) Recv() (_ *wire.PluginMessage, err error) {
	if o.last.GetHeartbeat() != nil {
		o.afterHeartbeat()
	}
	o.last, err = o.Solver_SolveClient.Recv()
	return o.last, err
}

func TestHang(t *testing.T) {
	t.Parallel()
	wantHang(t, startRole(t, "asleep", Config{}), ringProblem(2))
}

func TestSlowSolversAreLeftAlone(t *testing.T) {
	t.Parallel()
	for _, role := range []string{"deaf", "waiting"} {
		t.Run(role, func(t *testing.T) {
			t.Parallel()
			wantLeftAlone(t, startRole(t, role, Config{}), ringProblem(2))
		})
	}
}

func TestSlowHostIsNotHeldAgainstThePlugin(t *testing.T) {
	t.Parallel()
	client, p := startRole(t, "asleep", Config{}), ringProblem(2)
	tick := byHand(client)
	p.Report = func(int, []float64) {
		for range pastTheLimit {
			tick()
		}
		go client.Close()
	}
	_, err := client.Solve(t.Context(), p)
	wantFailure(t, err, "was closed")
}
