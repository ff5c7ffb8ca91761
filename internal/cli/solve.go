package cli

import (
	"context"
	"errors"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/render/plot"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
)

type solveCommand struct {
	gameFile
	showFlag
	solveFlags
	Sensitivity []string `sep:"none" placeholder:"PARAM" help:"Give the derivatives of the equilibrium, welfare and shown lets by a parameter. May be repeated."`

	Starts int    `default:"1" placeholder:"N" help:"Run from --start and N-1 random profiles, and list the distinct equilibria."`
	Out    string `predictor:"file" placeholder:"FILE" help:"Save the profile, for --start and --at to read: as a table if FILE ends with .csv, else as JSON."`
	Trace  string `predictor:"file" placeholder:"FILE" help:"Write iteration, potential, welfare and gap as CSV."`
	Plot   string `predictor:"file" placeholder:"FILE" help:"Draw the potential, gap and actions by iteration, as .svg, .png or .pdf."`
	labelFlags
}

func (solveCommand) Help() string {
	return `A solver proposes a profile. alphagame then proves how much any player could gain by moving alone, and calls the profile verified only if that gap is within the solver's target.

Examples:

	alphagame solve market.game
	alphagame solve market.game --starts 20 --out best.json
	alphagame solve market.game --solver best-response --opt order=greedy --trace moves.csv`
}

func (c *solveCommand) Run(ctx context.Context, a *app) error {
	a.study.Show, a.study.Free = c.Show, c.Sensitivity
	if err := errors.Join(c.check(), positive("--starts", float64(c.Starts))); err != nil {
		return err
	}
	if err := c.checkFigure(c.Plot); err != nil {
		return err
	}
	game, client, err := a.loadWithSolver(ctx, c.File, c.Solver, plugins.Config{Trace: c.tracing() != solve.Untraced})
	if err != nil {
		return err
	}
	defer client.Close()
	outputs := []output{{c.Out, profile.Kind}, {c.Trace, solve.TraceKind}, {c.Plot, plot.FileKind}}
	if err := checkOutputs(append(gameInputs(game), c.Start), outputs...); err != nil {
		return err
	}
	s, err := c.solve(ctx, a, game, client)
	if err != nil {
		return err
	}
	if s.Best == nil {
		return s.Failure
	}
	result := c.result(ctx, a, s)
	a.warnIfCutShort(ctx)
	err = errors.Join(s.Failure, c.save(a, s))
	a.show(game, result)
	if err == nil && !s.Best.Verified {
		return errAnswerIsNo
	}
	return err
}

func (c *solveCommand) result(ctx context.Context, a *app, s *solve.Solution) document.Document {
	if c.Sensitivity == nil {
		return present.Solution{Solution: s}
	}
	line := a.progress("Differentiating")
	defer line.Stop()
	return present.Sensitivity{Solution: present.Solution{Solution: s}, By: s.Derivatives(ctx)}
}

func (c *solveCommand) tracing() solve.Tracing {
	switch {
	case c.Trace != "":
		return solve.EveryIteration
	case c.Plot != "":
		return solve.EnoughToDraw
	}
	return solve.Untraced
}

func (c *solveCommand) solve(ctx context.Context, a *app, game *interp.Game, client *plugins.Client) (*solve.Solution, error) {
	request, err := c.request(a, game, c.Starts)
	if err != nil {
		return nil, err
	}
	game, proof := c.choose(ctx, a, game)
	c.inform(&request, proof)
	line := a.progress("Solving")
	defer line.Stop()
	request.Tracing, request.Progress = c.tracing(), showProgress(line)
	request.WantAlpha = a.JSON // plain output shows α only for a solver that needs it
	request.Found = func(found []float64) { c.keepIfAbandoned(a, game, found) }
	request.Release = client.Close
	s, err := solve.Run(ctx, game, client, request)
	if err != nil {
		return nil, err
	}
	line.Set("Evaluating the answer")
	s.CountUnbound(ctx)
	return s, s.Assess(ctx)
}

// keepIfAbandoned sees that a long search is not lost for want of time to verify it.
func (c *solveCommand) keepIfAbandoned(a *app, game *interp.Game, found []float64) {
	if c.Out == "" {
		return
	}
	a.ifAbandoned(func(a *app) {
		unknown := slices.Repeat([]float64{math.NaN()}, game.PlayerCount())
		if err := c.saveProfile(a, game, found, unknown, profile.Verdict{}); err != nil {
			a.warn("%s", err)
			return
		}
		a.warn("%s holds the best profile so far, unverified; --start goes on from it, and eval --at proves its gap", c.Out)
	})
}

func (c *solveCommand) saveProfile(a *app, game *interp.Game, values, utilities []float64, verdict profile.Verdict) error {
	return a.write(c.Out, func(w io.Writer) error {
		if strings.EqualFold(filepath.Ext(c.Out), ".csv") {
			return profile.SaveTable(w, game, values, utilities, verdict)
		}
		return profile.Save(w, game, values, verdict)
	})
}

func (c *solveCommand) save(a *app, s *solve.Solution) error {
	wanted := func(path string) bool {
		if s.Failure != nil && atomicfile.Occupied(path) {
			a.warn("kept %s as it was, since the solver failed", path)
			return false
		}
		return path != ""
	}
	best := s.Best
	var faults []error
	if wanted(c.Out) {
		faults = append(faults, c.saveProfile(a, s.Game, best.Profile, s.Values.Utilities, s.Verdict()))
	}
	if wanted(c.Trace) {
		faults = append(faults, a.write(c.Trace, best.Trace.WriteCSV))
	}
	if wanted(c.Plot) {
		faults = append(faults, c.saveFigure(a, present.Solution{Solution: s}.Convergence(), c.Plot))
	}
	return errors.Join(slices.DeleteFunc(faults, brokenPipe)...)
}
