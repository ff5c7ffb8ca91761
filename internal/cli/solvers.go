package cli

import (
	"context"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/study/conformance"
	"github.com/alphagame/alphagame/plugins"
)

type solversCommand struct {
	List solversListCommand `cmd:"" default:"withargs" help:"List the solvers, or explain the options of one."`
	Test solversTestCommand `cmd:"" help:"Run a solver on games with known answers."`
}

func (solversCommand) Help() string {
	return `Besides the built-in solvers, any program named alphagame-solver-NAME is one, if it is in a folder of ALPHAGAME_SOLVER_PATH, in alphagame/solvers in your config folder, or in PATH. To see what a solver prints, set ALPHAGAME_SOLVER_OUTPUT=1.

Examples:

	alphagame solvers
	alphagame solvers best-response
	alphagame solvers test ./alphagame-solver-mine`
}

type solversListCommand struct {
	Name string `arg:"" optional:"" predictor:"solver" help:"A solver's name or path."`
}

func (solversListCommand) Help() string {
	return `Examples:

	alphagame solvers
	alphagame solvers best-response`
}

func (c *solversListCommand) Run(ctx context.Context, a *app) error {
	listings, err := c.find(ctx, a)
	if err == nil {
		a.show(nil, present.Solvers{Listings: listings, Folders: plugins.Folders(), Named: c.Name != ""})
	}
	return err
}

func (c *solversListCommand) find(ctx context.Context, a *app) ([]plugins.Listing, error) {
	if c.Name == "" {
		listings, warnings := plugins.List(ctx, plugins.Config{})
		for _, warning := range warnings {
			a.warn("%s", warning)
		}
		return listings, nil
	}
	plugin, client, err := startSolver(ctx, c.Name)
	if err != nil {
		return nil, err
	}
	defer client.Close()
	return []plugins.Listing{{Plugin: plugin, Info: client.Describe()}}, nil
}

func startSolver(ctx context.Context, name string) (plugins.Plugin, *plugins.Client, error) {
	plugin, err := plugins.Find(name)
	if err != nil {
		return plugin, nil, err
	}
	client, err := plugins.Start(ctx, plugin, plugins.Config{})
	return plugin, client, err
}

type solversTestCommand struct {
	Name string   `arg:"" predictor:"solver" help:"A solver's name or path."`
	Opt  []string `sep:"none" placeholder:"KEY=VALUE" help:"Set an option of the solver. May be repeated."`
}

func (solversTestCommand) Help() string {
	return `Any sound local method should pass. The exit code is 1 if a case fails, and 3 if the plugin does.

Example:

	alphagame solvers test ./alphagame-solver-mine --opt step=0.1`
}

func (c *solversTestCommand) Run(ctx context.Context, a *app) error {
	options, err := assignments("--opt", c.Opt)
	if err != nil {
		return err
	}
	_, client, err := startSolver(ctx, c.Name)
	if err != nil {
		return err
	}
	defer client.Close()
	line := a.progress("Testing " + text.Label(c.Name))
	defer line.Stop()
	results, err := conformance.Run(ctx, client, options)
	line.Stop()
	if len(results) == 0 {
		return err
	}
	if a.warnIfCutShort(ctx) {
		err = errAnswerIsNo
	}
	verdict := present.Conformance{Solver: client.Describe().Name, Results: results, Complete: err == nil}
	a.show(nil, verdict)
	if err == nil && !verdict.Passed() {
		return errAnswerIsNo
	}
	return err
}
