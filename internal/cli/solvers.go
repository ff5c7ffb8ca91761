package cli

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/internal/study/conformance"
	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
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
	switch {
	case err != nil:
		return err
	case a.JSON:
		a.printJSON(nil, object{{"solvers", listingsJSON(listings)}, {"folders", plugins.Folders()}})
	case c.Name != "":
		writeSolver(a.page(), listings[0])
	default:
		writeSolvers(a.page(), listings)
	}
	return nil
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

func defaultSolver() string { return solvers.Builtin()[0].Describe().Name }

func origin(l plugins.Listing) string { return cmp.Or(l.Path, "built in") }

// provenance says where a solver is from, and what it is held to.
func provenance(l plugins.Listing) string {
	return fmt.Sprintf("%s, version %s, target %s", origin(l), cmp.Or(l.Info.Version, "unknown"), targetName(l.Info.Target))
}

func listingsJSON(listings []plugins.Listing) (list []object) {
	for _, l := range listings {
		var options []object
		for _, o := range l.Info.Options {
			options = append(options, object{{"name", o.Name}, {"values", o.Values()}, {"default", o.Default}, {"help", o.Help}})
		}
		list = append(list, object{
			{"name", l.Name}, {"origin", origin(l)}, {"version", l.Info.Version}, {"summary", l.Info.Summary},
			{"target", targetName(l.Info.Target)}, {"options", options},
		})
	}
	return list
}

func writeSolvers(page *display.Page, listings []plugins.Listing) {
	var rows [][]string
	for _, l := range listings {
		var options []string
		for _, o := range l.Info.Options {
			options = append(options, o.Name)
		}
		rows = append(rows,
			[]string{text.Label(l.Name), l.Info.Summary},
			[]string{"", provenance(l) + "; options: " + cmp.Or(strings.Join(options, ", "), "none")})
	}
	page.Table(rows)
	page.Break()
	page.Say("Choose one with solve --solver NAME. alphagame solvers NAME explains its options.")
}

func writeSolver(page *display.Page, l plugins.Listing) {
	page.Headline("%s: %s", l.Name, l.Info.Summary)
	page.Say("(%s)", provenance(l))
	page.Break()
	var rows [][]string
	for _, o := range l.Info.Options {
		values := o.Values()
		if o.Default != "" {
			values += "; default " + o.Default
		}
		rows = append(rows, []string{"--opt " + text.Label(o.Name) + "=…", o.Help}, []string{"", "(" + values + ")"})
	}
	if rows == nil {
		page.Say("It has no options.")
	}
	page.Table(rows)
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
	progress := a.progress("Testing " + text.Label(c.Name))
	defer progress.Stop()
	results, err := conformance.Run(ctx, client, options)
	progress.Stop()
	if len(results) == 0 {
		return err
	}
	if a.warnIfCutShort(ctx) {
		err = errAnswerIsNo
	}
	if passed := printConformance(a, client.Describe(), results, err == nil); !passed && err == nil {
		return errAnswerIsNo
	}
	return err
}

// printConformance reports whether the solver passed, which takes a complete run.
func printConformance(a *app, info solvers.Info, results []conformance.Result, complete bool) bool {
	var cases []object
	var rows [][]string
	passes := 0
	for _, r := range results {
		verdict := "FAIL"
		if r.Passed {
			verdict = "pass"
			passes++
		}
		cases = append(cases, object{{"name", r.Name}, {"passed", r.Passed}, {"detail", r.Detail}})
		rows = append(rows, []string{verdict, r.Name, r.Detail})
	}
	passed := complete && passes == len(results)
	if a.JSON {
		a.printJSON(nil, object{{"solver", info.Name}, {"passed", passed}, {"complete", complete}, {"cases", cases}})
		return passed
	}
	page, ending := a.page(), ""
	if !complete {
		ending = ", and the rest were not run"
	}
	page.Headline("Solver %s passed %d of %s%s.", text.Label(info.Name), passes, text.Count(len(results), "case"), ending)
	page.Break()
	page.Table(rows)
	return passed
}
