package cli

import (
	"cmp"
	"context"
	"errors"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
)

type reportCommand struct {
	gameFile
	showFlag
	Out string `required:"" predictor:"file" placeholder:"FILE" help:"The page to write, such as market.html."`
	solveFlags
	Starts int    `default:"1" placeholder:"N" help:"Run from --start and N-1 random profiles, and list the distinct equilibria."`
	Quick  bool   `help:"Skip the search for the best α."`
	Title  string `placeholder:"TEXT" help:"The title of the page (default: the name of the game's file)."`
}

func (reportCommand) Help() string {
	return `The page needs no other file and no network, so it can be mailed or printed. It is written also when α has no bound or no equilibrium is found, and then says so.

Examples:

	alphagame report market.game --out market.html
	alphagame report peers.game --set gamma=0.2 --solver best-response --out peers.html`
}

func (c *reportCommand) Run(ctx context.Context, a *app) error {
	a.study.Show = c.Show
	if err := errors.Join(c.check(), positive("--starts", float64(c.Starts))); err != nil {
		return err
	}
	if c.Quick && c.best() {
		return errors.New("--quick fits no potential, so it cannot go with --potential best")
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
	s, proof, err := c.solve(ctx, a, game, plugin)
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
	report := present.NewReport(ctx, proof, survey, c.Out)
	line.Stop()
	a.warnIfCutShort(ctx)
	report.Title = cmp.Or(c.Title, report.Title)
	report.Warn(a.warnings)
	if err := a.draw(c.Out, report.WriteHTML); err != nil {
		return err
	}
	a.show(game, report)
	return s.Failure
}

// solve proves α and looks for an equilibrium.
func (c *reportCommand) solve(ctx context.Context, a *app, game *interp.Game, plugin plugins.Plugin) (s *solve.Solution, proof present.Alpha, err error) {
	request, err := c.request(a, game, c.Starts)
	if err != nil {
		return nil, proof, err
	}
	// A trace sends the profile after each iteration, which is too much if a large game changes one action at a time.
	const mostAlwaysTraced = 2000
	if game.Size() <= mostAlwaysTraced || c.Solver == solve.DefaultSolver() {
		request.Tracing = solve.EnoughToDraw
	}
	client, err := plugins.Start(ctx, plugin, plugins.Config{Trace: request.Tracing != solve.Untraced})
	if err != nil {
		return nil, proof, err
	}
	defer client.Close()
	if err := client.Describe().Accepts(game); err != nil {
		return nil, proof, err
	}
	if _, err := client.Describe().Resolve(request.Options); err != nil {
		return nil, proof, err
	}
	proof = present.NewAlpha(ctx, game, a.proveAlpha(ctx, game, analysis.AlphaOptions{Best: !c.Quick}), c.best())
	c.inform(&request, &proof.AlphaResult)
	if c.best() {
		game = proof.Best.Game()
	}
	line := a.progress("Solving")
	defer line.Stop()
	request.Progress, request.Release = showProgress(line), client.Close
	s, err = solve.Run(ctx, game, client, request)
	if ctx.Err() != nil {
		return s, proof, nil // the page says that the search was cut short
	}
	return s, proof, err
}
