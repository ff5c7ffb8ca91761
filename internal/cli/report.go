package cli

import (
	"context"
	"errors"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
)

type reportCommand struct {
	gameFile
	Out string `required:"" predictor:"file" placeholder:"FILE" help:"The page to write, such as market.html."`
	solveFlags
	Starts int `default:"1" placeholder:"N" help:"Run from --start and N-1 random profiles, and list the distinct equilibria."`
}

func (reportCommand) Help() string {
	return `The page needs no other file and no network, so it can be mailed or printed. It is written also when α has no bound or no equilibrium is found, and then says so.

Examples:

	alphagame report market.game --out market.html
	alphagame report peers.game --set gamma=0.2 --solver best-response --out peers.html`
}

// findings is all that a report tells of a game.
type findings struct {
	game       *interp.Game
	proof      analysis.AlphaResult
	guarantees analysis.Guarantees
	solution   solution // its best is nil if the solver left no profile
	failure    error    // of the solver, or nil
	welfare    welfareStudy
}

func (c *reportCommand) Run(ctx context.Context, a *app) error {
	if err := errors.Join(c.check(), positive("--starts", float64(c.Starts))); err != nil {
		return err
	}
	plugin, err := plugins.Find(c.Solver)
	if err != nil {
		return err
	}
	game, err := a.load(ctx, c.File)
	if err != nil {
		return err
	}
	if err := checkOutputs(append(gameInputs(game), c.Start), c.Out); err != nil {
		return err
	}
	f := &findings{game: game}
	if err := c.solve(ctx, a, plugin, f); err != nil {
		return err
	}
	progress := a.progress("Testing the assumptions, and maximising welfare")
	defer progress.Stop()
	guarantees := inBackground(func() analysis.Guarantees { return analysis.Check(ctx, game, f.proof) })
	f.studyWelfare(ctx)
	f.guarantees = guarantees()
	progress.Set("Drawing")
	page := f.page(ctx, a.Seed)
	progress.Stop()
	a.warnIfCutShort(ctx)
	for _, warning := range abridge(a.warnings) {
		page.Warnings = append(page.Warnings, f.withoutFolder(warning))
	}
	if err := atomicfile.Write(c.Out, page.Write); err != nil {
		return err
	}
	if a.JSON {
		a.printJSON(game, object{{"out", c.Out}, {"alpha", f.proof.Sharp.Upper}, {"verified", f.welfare.verified()}})
	} else {
		writeSummary(a.page(), c.Out, page)
	}
	return f.failure
}

// solve proves α and looks for an equilibrium. A solver that fails on the way is a finding, not an error.
func (c *reportCommand) solve(ctx context.Context, a *app, plugin plugins.Plugin, f *findings) error {
	settings, err := c.settings(f.game, a.Seed)
	if err != nil {
		return err
	}
	// A trace sends the profile after each iteration, which is too much if a large game changes one action at a time.
	const mostAlwaysTraced = 2000
	tracing := untraced
	if f.game.Size() <= mostAlwaysTraced || c.Solver == defaultSolver() {
		tracing = enoughToDraw
	}
	client, err := plugins.Start(ctx, plugin, plugins.Config{Trace: tracing != untraced})
	if err != nil {
		return err
	}
	defer client.Close()
	if _, err := client.Describe().Resolve(settings.Options); err != nil {
		return err
	}
	f.proof = a.proveAlpha(ctx, f.game, analysis.AlphaOptions{})
	if c.Alpha == nil {
		settings.Alpha = &f.proof.Sharp.Upper
	}

	progress := a.progress("Solving")
	defer progress.Stop()
	s := &f.solution
	s.search = &search{game: f.game, solver: client, tracing: tracing, progress: progress}
	s.alpha, s.alphaGiven, s.tolerance = *settings.Alpha, c.Alpha != nil, c.Tol
	switch err := s.run(ctx, settings, c.Starts); {
	case errors.As(err, new(*plugins.Failure)):
		f.failure = err
	case err != nil && ctx.Err() == nil:
		return err
	case s.failure != nil:
		f.failure = s.failure
	}
	if s.best == nil {
		return nil
	}
	s.emptyTarget = s.best.Verified && f.proof.LargestGain.Upper <= s.best.Target
	s.profileValues, err = valuesAt(ctx, f.game, s.best.Profile, nil)
	return err
}

func (f *findings) studyWelfare(ctx context.Context) {
	f.welfare = welfareStudy{game: f.game, solver: f.solution.solver.Describe()}
	var starts [][]float64
	if best := f.solution.best; best != nil {
		f.welfare.answer, f.welfare.answerWelfare = &best.Outcome, f.solution.welfare
		starts = append(starts, best.Profile)
	}
	f.welfare.WelfareResult = analysis.Welfare(ctx, f.game, starts...)
}

// abridge keeps the first warnings, and the last, which says if the work was cut short.
func abridge(warnings []string) []string {
	const most = 10
	if len(warnings) <= most {
		return warnings
	}
	return append(warnings[:most-2:most-2], text.Count(len(warnings)-most+1, "more warning")+" are left out", warnings[len(warnings)-1])
}
