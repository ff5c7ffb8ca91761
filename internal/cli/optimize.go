package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/render/progress"
	"github.com/alphagame/alphagame/internal/study/optimize"
	"github.com/alphagame/alphagame/plugins"
)

type optimizeCommand struct {
	gameFile
	Over      []string `required:"" sep:"none" placeholder:"PARAM=LO:HI" help:"A parameter to choose, and its range. Each entry of a table varies on its own. May be repeated."`
	Maximize  string   `xor:"goal" placeholder:"NAME" help:"The let to make greatest at equilibrium, or welfare."`
	Minimize  string   `xor:"goal" placeholder:"NAME" help:"The let to make least, or welfare."`
	SubjectTo []string `sep:"none" placeholder:"'A <= B'" help:"A limit to meet at equilibrium, with <=, >= or ==. May be repeated."`
	Starts    int      `default:"5" placeholder:"N" help:"Search from the file's values and N-1 random ones (default: 5)."`
	showFlag
	solveFlags
}

func (optimizeCommand) Help() string {
	return `The search is local, from several starts, so its answer is the best that it found and may not be the best there is. The equilibrium there is verified.

Examples:

	alphagame optimize tax.game --over tax=0:9 --maximize revenue
	alphagame optimize peers.game --over b=0:3 --maximize welfare --subject-to 'spent<=1'`
}

func (c *optimizeCommand) plan() (optimize.Plan, error) {
	plan := optimize.Plan{Objective: cmp.Or(c.Maximize, c.Minimize), Minimize: c.Minimize != "", Starts: c.Starts, Show: c.Show}
	if plan.Objective == "" {
		return plan, errors.New("say what is best, with --maximize NAME or --minimize NAME")
	}
	if c.best() {
		return plan, errors.New("optimize needs true equilibria and no potential, so it takes no --potential best")
	}
	for _, written := range c.Over {
		r, err := optimize.ParseRange(written)
		if err != nil {
			return plan, fmt.Errorf("--over %s: %w", written, err)
		}
		plan.Over = append(plan.Over, r)
	}
	for _, written := range c.SubjectTo {
		limit, err := optimize.ParseLimit(written)
		if err != nil {
			return plan, fmt.Errorf("--subject-to %s: %w", written, err)
		}
		plan.Limits = append(plan.Limits, limit)
	}
	return plan, errors.Join(c.check(), positive("--starts", float64(c.Starts)))
}

func (c *optimizeCommand) Run(ctx context.Context, a *app) error {
	plan, err := c.plan()
	if err != nil {
		return err
	}
	a.study = plan.Options()
	game, client, err := a.loadWithSolver(ctx, c.File, c.Solver, plugins.Config{})
	if err != nil {
		return err
	}
	defer client.Close()
	request, err := c.request(a, game, 1)
	if err != nil {
		return err
	}
	if _, err := client.Describe().Resolve(request.Options); err != nil {
		return err
	}
	request.WantAlpha = a.JSON
	line := a.progress("Searching")
	defer line.Stop()
	result, err := optimize.Run(ctx, game, client, request, plan, func(start, solves int) {
		line.Set("Searching: %s starts, %s", progress.Bar(start, plan.Starts), text.Count(solves, "solve"))
	})
	line.Stop()
	if errors.Is(err, optimize.ErrNoEquilibrium) {
		a.note("alphagame: %v", err)
		return errAnswerIsNo
	}
	if err != nil {
		return err
	}
	a.warnIfCutShort(ctx)
	a.show(game, present.Optimum{Result: result})
	if !result.Feasible {
		return errAnswerIsNo
	}
	return nil
}
