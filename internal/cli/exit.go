package cli

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"syscall"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/plugins"
)

const (
	exitDone        = 0
	exitNo          = 1
	exitBadInput    = 2
	exitPlugin      = 3
	exitInternal    = 70 // EX_SOFTWARE
	exitInterrupted = 130
)

// errAnswerIsNo is returned by a command that ran and has already printed why its answer is no.
var errAnswerIsNo = errors.New("the answer is no")

// exitCode prints a command's error, and returns the code for it. An error of no known kind is bad input.
func (a *app) exitCode(err error) int {
	switch {
	case err == nil || brokenPipe(err):
		return exitDone
	case errors.Is(err, errAnswerIsNo):
		return exitNo
	case errors.Is(err, context.Canceled):
		a.note("alphagame: interrupted before there was a result")
		return exitInterrupted
	case errors.Is(err, context.DeadlineExceeded):
		a.note("alphagame: the --timeout of %s passed before there was a result", a.Timeout)
		return exitNo
	}
	if faults, ok := errors.AsType[dsl.Diagnostics](err); ok && len(faults) > 0 && faults[0].Source != nil {
		a.note("%s", err) // each starts with its place
	} else {
		a.note("alphagame: %s", err)
	}
	if _, ok := errors.AsType[*plugins.Failure](err); ok {
		return exitPlugin
	}
	return exitBadInput
}

// brokenPipe reports whether the reader of the output has had enough, as head does.
func brokenPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

// internalError reports a panic. It must be called while the panic's stack is still there.
func (a *app) internalError(cause any) int {
	fmt.Fprintf(a.stderr, "alphagame: internal error: %s\n", text.Safe(fmt.Sprint(cause)))
	fmt.Fprintf(a.stderr, "This is a bug in alphagame, not in your game. Please report it with the command, the game and this:\n\n%s", debug.Stack())
	return exitInternal
}
