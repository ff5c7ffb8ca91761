package cli

import (
	"context"
	"fmt"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
)

type evalCommand struct {
	gameFile
	At       string `required:"" predictor:"profile" placeholder:"PROFILE" help:"Values such as 1,-2,3, a saved profile, center or random."`
	Base     string `default:"center" predictor:"profile" placeholder:"PROFILE" help:"Where the potential is 0. α is proven for the default, center."`
	Jacobian bool   `help:"Also show how each player's slope changes with each action."`
}

func (evalCommand) Help() string {
	return `A profile has one value for each action, in the order in which the players are declared. Its gap is the most that any player can gain by moving alone.

Examples:

	alphagame eval duopoly.game --at 0.5,1 --jacobian
	alphagame eval market.game --at saved.json --json`
}

// largestJacobian is the number of actions whose Jacobian takes 200 MB.
const largestJacobian = 5000

// evaluation is the result of the command eval.
type evaluation struct {
	profileValues
	at, gradient []float64
	jacobian     [][]float64 // nil unless asked for
	gap          analysis.NashGap
}

func (c *evalCommand) Run(ctx context.Context, a *app) error {
	game, err := a.load(ctx, c.File)
	if err != nil {
		return err
	}
	if c.Jacobian && game.Size() > largestJacobian {
		return fmt.Errorf("--jacobian gives a full matrix, so it takes at most %s actions, and this game has %s",
			text.Integer(largestJacobian), text.Integer(game.Size()))
	}
	e, err := c.evaluate(ctx, a, game)
	if err != nil {
		return err
	}
	a.warnIfCutShort(ctx)
	if a.JSON {
		a.printJSON(game, append(e.json(),
			object{{"profile", e.at}, {"gradient", e.gradient}, {"jacobian", e.jacobian}, {"gap", gapJSON(game, e.gap)}}...))
	} else {
		e.write(a.page(), game)
	}
	return nil
}

func (c *evalCommand) evaluate(ctx context.Context, a *app, game *interp.Game) (e evaluation, err error) {
	defer a.progress("Evaluating").Stop()
	if e.at, err = profile.Choose(game, c.At, a.Seed); err != nil {
		return e, fmt.Errorf("--at: %w", err)
	}
	base, err := profile.Choose(game, c.Base, a.Seed)
	if err != nil {
		return e, fmt.Errorf("--base: %w", err)
	}
	if e.profileValues, err = valuesAt(ctx, game, e.at, base); err != nil {
		return e, err
	}
	evaluator := analysis.NewEvaluator(ctx, game)
	e.gradient = make([]float64, len(e.at))
	evaluator.Gradient(e.gradient, e.at)
	if c.Jacobian {
		e.jacobian = evaluator.JacobianRows(e.at)
	}
	e.gap, err = analysis.Gap(ctx, game, e.at)
	return e, err
}

func (e evaluation) write(page *display.Page, game *interp.Game) {
	if text.Finite(e.gap.Upper) {
		page.Headline("At this profile no player can gain more than %s by moving alone.", text.Upper(e.gap.Upper))
	} else {
		page.Headline("At this profile the gain from moving alone has no proven bound.")
	}
	page.Say("%s", temptation(game, e.at, e.gap))
	page.Break()
	writeProfile(page, game, e.at, column{"utility", e.utilities}, column{"own slope", e.gradient})
	page.Break()
	page.Table(append(e.rows(), []string{"gap", text.Range(e.gap.Lower, e.gap.Upper)}))
	if e.jacobian != nil {
		page.Break()
		writeJacobian(page, game, e.jacobian)
	}
}

func writeJacobian(page *display.Page, game *interp.Game, jacobian [][]float64) {
	const mostShown = 6
	n := min(len(jacobian), mostShown)
	page.Say("Jacobian: how each player's own slope (row) changes with each action (column).")
	rows := [][]string{{""}}
	for i := range n {
		rows[0] = append(rows[0], actionName(game, i))
		row := []string{playerName(game, game.Owners()[i])}
		for _, entry := range jacobian[i][:n] {
			row = append(row, text.Number(entry))
		}
		rows = append(rows, row)
	}
	page.Table(rows)
	if n < len(jacobian) {
		page.Say("These are the first %d rows and columns of %s. --json has them all.", n, text.Integer(len(jacobian)))
	}
}
