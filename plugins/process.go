package plugins

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

const (
	exitWait  = time.Second            // for a plugin to exit by itself
	drainWait = 500 * time.Millisecond // for its children to let go of its output
	crashWait = 3 * time.Second        // for news of its end, once the connection has broken
)

var errClosed = errors.New("was closed")

// process is a plugin's process. It is go-plugin's runner.Runner, in place of the default one, which shares
// the host's standard input, outlives a killed host, and can wait for ever on a stopped plugin.
type process struct {
	// alive ends with the first fault or with the process, whichever is sooner. Ending it kills the process.
	// Its cause completes a sentence about the solver.
	alive context.Context
	fail  context.CancelCauseFunc

	cmd       *exec.Cmd
	output    *output
	lifeline  io.Closer // the plugin's standard input, which closes even if the host is killed
	handshake *io.PipeReader
	exited    chan struct{}
	stopping  atomic.Bool
}

func newProcess(path string, echo io.Writer) *process {
	p := &process{exited: make(chan struct{})}
	p.alive, p.fail = context.WithCancelCause(context.Background())
	p.output = &output{echo: echo, fail: p.fail}
	p.cmd = exec.CommandContext(p.alive, path)
	p.cmd.Cancel = func() error { return killGroup(p.cmd.Process) }
	p.cmd.SysProcAttr = processAttributes()
	p.cmd.WaitDelay = drainWait
	return p
}

func (p *process) Start(context.Context) error {
	var handshake *io.PipeWriter
	p.handshake, handshake = io.Pipe()
	p.cmd.Stderr = p.output
	stdout := &firstLine{rest: p.output, found: func(line string) {
		if err := checkHandshake(line); err != nil {
			p.fail(err)
		} else {
			_, _ = io.WriteString(handshake, line+"\n")
		}
		_ = handshake.Close()
	}}
	p.cmd.Stdout = stdout
	started := make(chan error)
	go func() {
		// Linux sends the parent-death signal when the thread that started the child ends.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer close(p.exited)
		err := p.launch()
		started <- err
		if err != nil {
			return
		}
		_ = p.cmd.Wait()
		_ = killGroup(p.cmd.Process) // for any children that it left
		p.fail(p.exitCause(stdout.done))
		_ = handshake.Close()
	}()
	return <-started
}

func (p *process) launch() (err error) {
	if p.lifeline, err = p.cmd.StdinPipe(); err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		p.fail(launchFault(p.cmd.Path, err))
	}
	return err
}

func (p *process) exitCause(served bool) error {
	state := p.cmd.ProcessState
	crashed := state == nil || !state.Success()
	switch {
	case p.stopping.Load():
		return errClosed
	case crashed && served:
		return fmt.Errorf("crashed (%v)", state)
	case crashed:
		return fmt.Errorf("crashed (%v)%s", state, startAdvice(p.cmd.Path, p.output.tail()))
	case served:
		return errors.New("exited without answering")
	default:
		return errors.New("exited without answering; a solver must call plugins.Serve, or serve in Python")
	}
}

// stop asks the process to exit, kills it if it lingers, and returns when it has gone.
func (p *process) stop() {
	p.stopping.Store(true)
	if p.cmd.Process != nil {
		_ = p.lifeline.Close()
		p.awaitEnd(exitWait)
	}
	p.fail(errClosed)
	if p.cmd.Process != nil {
		<-p.exited
	}
}

// awaitEnd waits for alive to end, but no longer than the limit.
func (p *process) awaitEnd(limit time.Duration) {
	select {
	case <-p.alive.Done():
	case <-time.After(limit):
	}
}

func (p *process) Wait(context.Context) error {
	<-p.exited
	return nil
}

// Kill leaves the work to stop, which always follows and knows the cause.
func (p *process) Kill(context.Context) error { return nil }

func (p *process) ID() string {
	if p.cmd.Process == nil {
		return ""
	}
	return strconv.Itoa(p.cmd.Process.Pid)
}

func (p *process) Name() string                    { return p.cmd.Path }
func (p *process) Stdout() io.ReadCloser           { return p.handshake }
func (p *process) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }
func (p *process) Diagnose(context.Context) string { return "" }

func (p *process) PluginToHost(network, address string) (string, string, error) {
	return network, address, nil
}

func (p *process) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}
