package cli

import (
	"bufio"
	"context"
	"errors"
	"io"
	"regexp"
	"sync"
	"time"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/memory"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/render/progress"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
)

// A command stops within two seconds of the end of its context.
const (
	// solverPatience is how long a plugin has to answer. It then has a second to exit.
	solverPatience = 750 * time.Millisecond
	// patience is how long the command has to begin giving its result. The rest is for printing that, or for leaving.
	patience = 1600 * time.Millisecond
)

var errAbandoned = errors.New("the command was abandoned")

// supervise runs a command, and abandons it if it is stuck in work that cannot be interrupted when ctx has ended,
// or at once if the memory is about to run out.
// The command gets an app of its own, so that nothing more of it is heard, even in a program that goes on.
func (a *app) supervise(ctx context.Context, command func(context.Context, *app) error) error {
	solvers := new(plugins.Group)
	ctx = plugins.WithGroup(ctx, solvers)
	defer solvers.Dismiss()
	solving, stopSolving := parallel.Extend(ctx, solverPatience)
	defer stopSolving()
	context.AfterFunc(solving, solvers.Dismiss)
	patient, stopPatience := parallel.Extend(ctx, patience)
	defer stopPatience()

	watched, stopWatching := memory.Watch(context.Background())
	defer stopWatching()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	a.tellParent(dsl.Diagnostic{})
	worker, g := *a, new(gate)
	worker.gate, worker.stdout, worker.stderr = g, bufio.NewWriterSize(gated{g, a.stdout}, outputBuffer), gated{g, a.stderr}
	done := make(chan error, 1)
	go func() {
		done <- parallel.Catch(func() error {
			defer func() { _ = worker.stdout.Flush() }() // a fault stays in a.stdout
			return command(interp.WithHeaviest(ctx, worker.blame), &worker)
		})
	}()
	finish := func(err error) error {
		a.warnings, a.answered = worker.warnings, worker.answered
		if _, short := errors.AsType[*memory.Shortage](err); short {
			return g.refusal(err)
		}
		if failure, failed := errors.AsType[*plugins.Failure](err); failed && diedOfMemory(failure.Stderr) {
			return g.refusal(errors.New("the memory at hand is not enough for solver " + failure.Solver))
		}
		return parallel.Rethrow(err)
	}
	select {
	case err := <-done:
		return finish(err)
	case <-patient.Done():
	case <-watched.Done():
	}
	if !g.close() {
		return finish(<-done)
	}
	cause := ctx.Err()
	if cause == nil {
		cause = g.refusal(context.Cause(watched))
	}
	cancel()
	g.salvage(a)
	return cause
}

// gate stands between a command and the world. It closes on an abandoned command, but never on one that has begun
// to give its result, so that no file and no JSON object is left half written. A nil gate is always open.
type gate struct {
	mutex        sync.Mutex
	closed, held bool
	line         *progress.Line // the latest
	blamed       dsl.Diagnostic // the place for a refusal, without a message
	rescue       func(*app)     // or nil
}

// pass runs a step, unless the gate has closed.
func (g *gate) pass(step func(*gate)) error {
	if g == nil {
		g = new(gate)
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.closed {
		return errAbandoned
	}
	step(g)
	return nil
}

// hold keeps the gate open for good, unless it has closed.
func (g *gate) hold() error { return g.pass(func(g *gate) { g.held = true }) }

// close reports whether it could.
func (g *gate) close() (closed bool) {
	_ = g.pass(func(g *gate) { g.closed, closed = !g.held, !g.held })
	return closed
}

// salvage clears the terminal, and keeps what can be kept of a command on which the gate has closed.
func (g *gate) salvage(a *app) {
	g.line.Stop()
	if g.rescue != nil {
		g.rescue(a)
	}
}

// ifAbandoned says how to keep the command's work so far. rescue gets the supervisor's app, and must be quick.
func (a *app) ifAbandoned(rescue func(*app)) { _ = a.gate.pass(func(g *gate) { g.rescue = rescue }) }

// blame names the place to point at if the memory runs out.
func (a *app) blame(place dsl.Diagnostic) {
	_ = a.gate.pass(func(g *gate) { g.blamed = place })
	a.tellParent(place)
}

// diedOfMemory recognises the last words of a Go program to which the system has refused memory.
func diedOfMemory(stderr string) bool {
	return regexp.MustCompile(`(?m)^(fatal error: .*(out of memory|cannot allocate memory)|runtime/cgo: pthread_create failed)`).MatchString(stderr)
}

// refusal puts a shortage of memory at the place that was blamed.
func (g *gate) refusal(shortage error) error {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	place := g.blamed
	place.Message, place.Hint = shortage.Error(), interp.MemoryHint
	return dsl.Diagnostics{place}
}

// gated is a stream behind a gate.
type gated struct {
	gate   *gate
	stream io.Writer
}

func (w gated) Write(data []byte) (n int, err error) {
	closed := w.gate.pass(func(*gate) {
		n, err = w.stream.Write(data)
		if buffer, isBuffered := w.stream.(*bufio.Writer); isBuffered {
			err = buffer.Flush()
		}
	})
	return n, errors.Join(closed, err)
}
