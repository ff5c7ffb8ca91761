package plugins

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const (
	exitWait   = time.Second     // for a plugin to save its files and exit, and its children to let go of its output
	crashWait  = 3 * time.Second // for news of its end, once the connection has broken
	signalWait = 2 * time.Second // for the signal that ended it to reach the host too
)

var errClosed = errors.New("was closed")

// process is a plugin's process. It is go-plugin's runner.Runner, in place of the default one, which shares
// the host's standard input, outlives a killed host, and can wait for ever on a stopped plugin.
type process struct {
	// alive ends with the first fault or with the process, whichever is sooner. Ending it closes the
	// process's standard input, and kills it if it lingers. Its cause completes a sentence about the solver.
	alive context.Context
	fail  context.CancelCauseFunc

	cmd       *exec.Cmd
	output    *output
	handshake *io.PipeReader
	exited    chan struct{}
}

func newProcess(path string, echo io.Writer) *process {
	p := &process{exited: make(chan struct{})}
	p.alive, p.fail = context.WithCancelCause(context.Background())
	p.output = &output{echo: echo, fail: p.fail}
	p.cmd = exec.CommandContext(p.alive, path)
	p.cmd.SysProcAttr = processAttributes()
	p.cmd.WaitDelay = exitWait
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
	if err := p.launch(); err != nil {
		p.fail(launchFault(p.cmd.Path, err))
		close(p.exited)
		return err
	}
	endGroup := guardGroup(p.cmd.Process)
	go func() {
		defer close(p.exited)
		_ = p.cmd.Wait()
		endGroup()
		p.fail(p.exitCause(stdout.done))
		_ = handshake.Close()
	}()
	return nil
}

func (p *process) launch() error {
	lifeline, err := p.cmd.StdinPipe() // which closes even if the host is killed
	if err != nil {
		return err
	}
	p.cmd.Cancel = lifeline.Close
	return p.cmd.Start()
}

func (p *process) exitCause(served bool) error {
	state := p.cmd.ProcessState
	crashed := state == nil || !state.Success()
	switch {
	case state != nil && endedFromOutside(state):
		return signalError{state}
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

// signalError is the end of a plugin by a signal that may have been meant for the whole job.
type signalError struct{ state *os.ProcessState }

func (e signalError) Error() string { return fmt.Sprintf("crashed (%v)", e.state) }

func endedFromOutside(state *os.ProcessState) bool {
	const shellBase = 128 // a wrapper script, or a handler, exits with this plus the signal's number
	signal := syscall.Signal(state.ExitCode() - shellBase)
	if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		signal = status.Signal()
	}
	return slices.Contains([]syscall.Signal{syscall.SIGHUP, syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL}, signal)
}

// endedWithHost reports whether a signal ended the process and ctx ends too. A scheduler such as Slurm signals
// every process of a job, children first, so the host's turn may be yet to come.
func (p *process) endedWithHost(ctx context.Context) bool {
	if !errors.As(context.Cause(p.alive), &signalError{}) {
		return false
	}
	awaitEnd(ctx, signalWait)
	return ctx.Err() != nil
}

// stop ends the process, and returns when it has gone.
func (p *process) stop() {
	p.fail(errClosed)
	if p.cmd.Process != nil {
		<-p.exited
	}
}

// awaitEnd waits for ctx to end, but no longer than the limit.
func awaitEnd(ctx context.Context, limit time.Duration) {
	select {
	case <-ctx.Done():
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
