package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/alphagame/alphagame/internal/display"
	"github.com/alphagame/alphagame/interp"
)

// commonFlags are the flags of every command.
type commonFlags struct {
	Set     []string      `group:"common" sep:"none" placeholder:"NAME=VALUE" help:"Replace a parameter of the game. May be repeated."`
	Seed    uint64        `group:"common" default:"1" help:"Seed of every random draw."`
	JSON    bool          `group:"common" name:"json" help:"Print the result as one JSON object."`
	Timeout time.Duration `group:"common" placeholder:"30s" help:"Stop after this long, with the best result so far."`
	Threads int           `group:"common" placeholder:"N" help:"Use at most N processors. The result is the same."`
}

// gameFile is the argument of a command that studies one game.
type gameFile struct {
	File string `arg:"" predictor:"game" help:"A .game file."`
}

// app is what a command has of the world: the common flags and the standard streams.
type app struct {
	commonFlags
	stdin    io.Reader
	stdout   *bufio.Writer // flushed, and checked for faults, when the command returns
	stderr   io.Writer
	warnings []string // those printed so far, one line each, for JSON
}

// page returns the place for plain results.
func (a *app) page() *display.Page { return display.NewPage(a.stdout, display.IsTerminal(os.Stdout)) }

// progress starts a line of progress, which shows only on a terminal. Stop it before printing.
func (a *app) progress(text string) *display.Progress { return display.StartProgress(a.stderr, text) }

// note prints a line that is not a result. It comes after the results so far.
func (a *app) note(format string, args ...any) {
	_ = a.stdout.Flush() // the fault stays, for the last flush
	fmt.Fprintln(a.stderr, display.Text(fmt.Sprintf(format, args...)))
}

// warn prints a warning, and keeps it for JSON.
func (a *app) warn(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	a.warnings = append(a.warnings, text)
	a.note("warning: %s", text)
}

// gameOptions returns the instance that --set and --seed choose. Its Set is never nil.
func (a *app) gameOptions() (interp.Options, error) {
	set, err := assignments("--set", a.Set)
	return interp.Options{Seed: a.Seed, Set: set}, err
}

// load compiles a game with --set and --seed, and prints its warnings.
func (a *app) load(ctx context.Context, path string) (*interp.Game, error) {
	options, err := a.gameOptions()
	if err != nil {
		return nil, err
	}
	progress := a.progress("Reading " + display.Label(path))
	defer progress.Stop()
	game, err := interp.Load(ctx, path, options)
	progress.Stop()
	if err != nil {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return nil, err
	}
	a.warnOf(game)
	return game, nil
}

// warnOf prints a game's warnings, and keeps them for JSON.
func (a *app) warnOf(game *interp.Game) {
	const mostShown = 8
	warnings := game.Warnings()
	for k, warning := range warnings {
		a.warnings = append(a.warnings, warning.Headline())
		if k < mostShown {
			a.note("%s", warning.Error())
		}
	}
	if rest := len(warnings) - mostShown; rest > 0 {
		a.note("and %s, which --json lists", display.Count(rest, "more warning"))
	}
}

// warnIfCutShort says so if time ran out or the user interrupted, and reports whether it did.
func (a *app) warnIfCutShort(ctx context.Context) bool {
	switch {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		a.warn("stopped by --timeout after %s; this is the best result so far", a.Timeout)
	case ctx.Err() != nil:
		a.warn("interrupted; this is the best result so far")
	}
	return ctx.Err() != nil
}

// assignments reads the values of a repeated flag of the form name=value. The last value for a name wins.
func assignments(flag string, items []string) (map[string]string, error) {
	values := make(map[string]string, len(items))
	for _, item := range items {
		name, value, found := strings.Cut(item, "=")
		if name, value = strings.TrimSpace(name), strings.TrimSpace(value); !found || name == "" {
			return nil, fmt.Errorf("%s takes name=value, not %q", flag, item)
		}
		values[name] = value
	}
	return values, nil
}
