package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/collector"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/interp"
)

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
	fmt.Fprintln(a.stderr, text.Safe(fmt.Sprintf(format, args...)))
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
	progress := a.progress("Reading " + text.Label(path))
	defer progress.Stop()
	game, err := interp.Load(ctx, path, options)
	progress.Stop()
	if err != nil {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return nil, withFileHint(err, path)
	}
	a.warnOf(game)
	collector.Suit(game.Size())
	collector.Release(game.Size())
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
		a.note("and %s, which --json lists", text.Count(rest, "more warning"))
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
