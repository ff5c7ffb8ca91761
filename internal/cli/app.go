package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/render/progress"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
)

// outputBuffer makes the system's share of a long output negligible.
const outputBuffer = 64 << 10

// app is what a command has of the world: the common flags and the standard streams.
type app struct {
	commonFlags
	stdin    io.Reader
	stdout   *bufio.Writer // flushed, and checked for faults, when the command returns
	stderr   io.Writer
	screen   io.Writer      // takes the progress, if it is a terminal
	gate     *gate          // nil unless the command is supervised
	study    interp.Options // what the command asks of a game, beyond the common flags
	held     *heldGame      // nil unless Python is served
	page     *document.Page // if not nil, it takes the result for people as well
	answered bool           // the JSON object has been printed
	warnings []string       // those printed so far, one line each, for JSON
}

// show prints a result in the form that was asked for. The game may be nil.
func (a *app) show(game *interp.Game, result document.Document) {
	if a.gate.hold() != nil {
		return
	}
	if qualified, ok := result.(interface{ Caveats() present.Caveats }); ok {
		a.warnOfCaveats(qualified.Caveats())
	}
	if info, err := os.Stdout.Stat(); err == nil && info.Mode().IsRegular() { // a pipe may end on the same screen
		defer a.progress("Printing the result").Stop()
	}
	if a.page != nil {
		result.Compose(a.page)
	}
	if a.JSON {
		a.printJSON(game, result.Data())
		return
	}
	if a.LaTeX {
		a.printLaTeX(result)
		return
	}
	var page document.Page
	result.Compose(&page)
	page.WriteText(a.stdout, progress.IsTerminal(os.Stdout))
}

func (a *app) printJSON(game *interp.Game, result document.Object) {
	a.answered = true
	append(present.Envelope(game, a.warnings), result...).WriteJSON(a.stdout)
}

// progress starts a line of progress, which shows only on a terminal. Stop it before printing.
func (a *app) progress(task string) (line *progress.Line) {
	_ = a.gate.pass(func(g *gate) {
		line = progress.Start(a.screen, task)
		g.line = line
	})
	return line
}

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
	options := a.study
	options.Seed, options.Set = a.Seed, set
	return a.held.complete(options), err
}

// load compiles a game with --set and --seed, and prints its warnings.
func (a *app) load(ctx context.Context, path string) (*interp.Game, error) {
	options, err := a.gameOptions()
	if err != nil {
		return nil, err
	}
	a.blame(dsl.Diagnostic{Source: &dsl.Source{Name: path}})
	line := a.progress("Reading " + text.Label(path))
	defer line.Stop()
	game, err := a.held.load(ctx, path, options)
	line.Stop()
	if err != nil {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return nil, withFileHint(err, path)
	}
	a.warnOf(game)
	return game, nil
}

// profile returns the profile that the value of a flag names.
func (a *app) profile(game *interp.Game, flag, value string) ([]float64, error) {
	defer a.progress("Reading the profile of " + flag).Stop()
	chosen, err := profile.Choose(game, value, a.Encoding, a.Seed)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	return chosen, nil
}

// warnOf prints a game's warnings, and keeps them for JSON.
func (a *app) warnOf(game *interp.Game) { a.warnOfFaults(game.Warnings()) }

// warnOfCaveats leaves the notes to the result's own words, unless JSON takes their place.
func (a *app) warnOfCaveats(caveats present.Caveats) {
	a.warnOfFaults(caveats.Faults)
	if a.JSON {
		a.warnings = append(a.warnings, caveats.Notes...)
	}
}

func (a *app) warnOfFaults(warnings dsl.Diagnostics) {
	const mostShown = 8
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
