// Package cli is the command line.
//
// A command is a struct of flags, listed in root. Its method Run(context.Context, *app) does the work, and its
// method Help adds an example to the help. Run prints results through the app and returns an error for exitCode to
// judge. The context ends on --timeout and on Ctrl-C, and Run then prints its best result so far.
package cli

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/alecthomas/kong"
)

type root struct {
	commonFlags
	Version kong.VersionFlag `help:"Print the version."`

	studyCommands
	reportCommands
}

// Main runs the command in os.Args and returns its exit code. An empty version means that of the build.
func Main(version string) (code int) {
	a := &app{stdin: os.Stdin, stdout: bufio.NewWriterSize(os.Stdout, 1<<16), stderr: os.Stderr}
	defer func() {
		if cause := recover(); cause != nil {
			code = a.internalError(cause)
		}
	}()
	var commands root
	parser := kong.Must(&commands, kong.Name("alphagame"), kong.Vars{"version": version}, kong.WithHyphenPrefixedParameters(true))
	command, err := parser.Parse(os.Args[1:])
	if err != nil {
		return a.exitCode(err)
	}
	a.commonFlags = commands.commonFlags
	return a.run(command)
}

func (a *app) run(command *kong.Context) int {
	if a.Threads > 0 {
		runtime.GOMAXPROCS(a.Threads)
	}
	// With SIGPIPE caught, a closed pipe is an error from Write, so plugins still get closed.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	interrupted, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(interrupted, stop) // a second Ctrl-C ends the program at once
	ctx := interrupted
	if a.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, a.Timeout)
		defer cancel()
	}
	command.BindTo(ctx, (*context.Context)(nil))
	err := command.Run(a)
	if flushErr := a.stdout.Flush(); flushErr != nil && !brokenPipe(flushErr) {
		err = fmt.Errorf("cannot write the output: %w", flushErr)
	}
	code := a.exitCode(err)
	if interrupted.Err() != nil {
		return exitInterrupted
	}
	return code
}
