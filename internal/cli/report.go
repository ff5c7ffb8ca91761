package cli

import (
	"context"
	"errors"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/study/solve"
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
	if err := checkOutputs(append(gameInputs(game), c.Start), output{c.Out, present.ReportKind}); err != nil {
		return err
	}
	s, err := c.solve(ctx, a, game, plugin)
	if err != nil {
		return err
	}
	line := a.progress("Testing the assumptions, and maximising welfare")
	defer line.Stop()
	survey, err := s.Survey(ctx)
	if err != nil {
		return err
	}
	line.Set("Drawing")
	report := present.NewReport(ctx, survey, c.Out)
	line.Stop()
	a.warnIfCutShort(ctx)
	report.Warn(a.warnings)
	if err := atomicfile.Write(c.Out, report.WriteHTML); err != nil {
		return err
	}
	a.show(game, report)
	return s.Failure
}

// solve proves α and looks for an equilibrium.
func (c *reportCommand) solve(ctx context.Context, a *app, game *interp.Game, plugin plugins.Plugin) (*solve.Solution, error) {
	request, err := c.request(a, game, c.Starts)
	if err != nil {
		return nil, err
	}
	// A trace sends the profile after each iteration, which is too much if a large game changes one action at a time.
	const mostAlwaysTraced = 2000
	if game.Size() <= mostAlwaysTraced || c.Solver == solve.DefaultSolver() {
		request.Tracing = solve.EnoughToDraw
	}
	client, err := plugins.Start(ctx, plugin, plugins.Config{Trace: request.Tracing != solve.Untraced})
	if err != nil {
		return nil, err
	}
	defer client.Close()
	if _, err := client.Describe().Resolve(request.Options); err != nil {
		return nil, err
	}
	request.Proof = new(a.proveAlpha(ctx, game, analysis.AlphaOptions{}))
	line := a.progress("Solving")
	defer line.Stop()
	request.Progress = showProgress(line)
	s, err := solve.Run(ctx, game, client, request)
	if ctx.Err() != nil {
		return s, nil // the page says that the search was cut short
	}
	return s, err
}
