// Package cli is the command line.
//
// A command is a struct of flags, listed in root. Its method Run(context.Context, *app) does the work, and its
// method Help adds an example to the help. Run prints results through the app and returns an error for exitCode to
// judge. The context ends on --timeout and on Ctrl-C, and Run then prints its best result so far, or is
// abandoned if it takes too long over that.
package cli

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/internal/render/present"
)

type root struct {
	commonFlags
	Version kong.VersionFlag `help:"Print the version."`

	Alpha alphaCommand `cmd:"" help:"Prove a bound on α, and say what it guarantees."`
	Solve solveCommand `cmd:"" help:"Find an equilibrium, and verify it."`
	Check checkCommand `cmd:"" help:"Validate a game, and test the assumptions of the theorems."`
	Eval  evalCommand  `cmd:"" help:"Show utilities, slopes and the gap at a profile."`

	Equilibria equilibriaCommand `cmd:"" group:"studies" help:"List all equilibria of a small game, and prove that there are no others."`

	Welfare  welfareCommand  `cmd:"" group:"studies" help:"Compare the social optimum with an equilibrium and with the potential's maximiser."`
	Sweep    sweepCommand    `cmd:"" group:"studies" help:"Run a grid of parameters, trials and solvers, with one CSV row for each run."`
	Optimize optimizeCommand `cmd:"" group:"studies" help:"Look for the parameters that are best at equilibrium."`
	Report   reportCommand   `cmd:"" group:"studies" help:"Write one HTML page with α, the assumptions, an equilibrium, welfare and plots."`
	Plot     plotCommand     `cmd:"" group:"studies" help:"Draw a game's mismatch, network or best responses, or the CSV of a sweep or a trace."`

	Examples   examplesCommand   `cmd:"" group:"tools" help:"List the example games, or write them out."`
	Network    networkCommand    `cmd:"" group:"tools" help:"Describe a network file, or the networks of a game."`
	Solvers    solversCommand    `cmd:"" group:"tools" help:"List the solvers, or test one."`
	Fmt        fmtCommand        `cmd:"" group:"tools" help:"Lay out .game files in the standard way."`
	Completion completionCommand `cmd:"" group:"tools" help:"Print the script that makes a shell complete commands."`
}

// Main runs the command in os.Args and returns its exit code. An empty version means that of the build.
func Main(version string) int {
	if code, done := runInChild(); done {
		return code
	}
	a := &app{stdin: os.Stdin, stdout: bufio.NewWriterSize(os.Stdout, outputBuffer), stderr: os.Stderr, screen: os.Stderr}
	// With SIGPIPE caught, a closed pipe is an error from Write, so plugins still get closed.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	if wanted, serves := strings.CutPrefix(strings.Join(os.Args[1:], " "), serveFlag); serves {
		return a.serve(version, wanted)
	}
	go dsl.Prepare() // while the flags are read
	var commands root
	command, err := parse(&commands, version, os.Args[1:])
	if err != nil {
		a.JSON = slices.Contains(os.Args[1:], "--json")
		return a.conclude(func() error { return err })
	}
	a.commonFlags = commands.commonFlags
	if err := commands.checkLaTeX(command.Selected().Name); err != nil {
		return a.exitCode(err)
	}
	return a.run(command)
}

func (a *app) run(command *kong.Context) int {
	interrupted, stop := signal.NotifyContext(context.Background(), endingSignals...)
	defer stop()
	defer context.AfterFunc(interrupted, exitOnNextSignal)()
	code := a.conclude(func() error { return a.execute(interrupted, command) })
	if interrupted.Err() != nil {
		return exitInterrupted
	}
	return code
}

var endingSignals = []os.Signal{os.Interrupt, syscall.SIGTERM}

// exitOnNextSignal lets another Ctrl-C end the program even while it writes its result.
func exitOnNextSignal() {
	time.Sleep(time.Second) // for wrappers that pass one signal on twice
	next := make(chan os.Signal, 1)
	signal.Notify(next, endingSignals...)
	<-next
	atomicfile.Abandon()
	os.Exit(exitInterrupted)
}

func (a *app) execute(ctx context.Context, command *kong.Context) error {
	if a.Threads > 0 {
		runtime.GOMAXPROCS(a.Threads)
	}
	if a.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, a.Timeout)
		defer cancel()
	}
	return a.supervise(ctx, func(ctx context.Context, a *app) error {
		command.BindTo(ctx, (*context.Context)(nil))
		return command.Run(a)
	})
}

// conclude does some work, prints what went wrong with it, and returns the exit code.
func (a *app) conclude(work func() error) (code int) {
	defer func() {
		if cause := recover(); cause != nil {
			code = a.internalError(cause)
		}
	}()
	err := work()
	if flushErr := a.stdout.Flush(); flushErr != nil && !brokenPipe(flushErr) {
		err = fmt.Errorf("cannot write the output: %w", flushErr)
	}
	code = a.exitCode(err)
	if code == exitBadInput && a.JSON && !a.answered {
		a.printJSON(nil, present.Diagnostics(err))
		_ = a.stdout.Flush() // the message is on standard error too
	}
	return code
}
