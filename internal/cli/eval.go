package cli

import (
	"context"
	"fmt"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/study/profile"
)

type evalCommand struct {
	gameFile
	showFlag
	At       string `required:"" predictor:"profile" placeholder:"PROFILE" help:"Values such as 1,-2,3, a saved profile, center or random."`
	Base     string `default:"center" predictor:"profile" placeholder:"PROFILE" help:"Where the integral is 0. α is proven for the default, center."`
	Jacobian bool   `help:"Also show how each player's slope changes with each action."`
	potentialFlag
}

func (evalCommand) Help() string {
	return `A profile has one value for each action, in the order in which the players are declared. Its gap is the most that any player can gain by moving alone.

Examples:

	alphagame eval duopoly.game --at 0.5,1 --jacobian
	alphagame eval market.game --at saved.json --json`
}

// largestJacobian is the number of actions whose Jacobian takes 200 MB.
const largestJacobian = 5000

func (c *evalCommand) Run(ctx context.Context, a *app) error {
	a.study.Show = c.Show
	game, err := a.load(ctx, c.File)
	if err != nil {
		return err
	}
	if c.Jacobian && game.Size() > largestJacobian {
		return fmt.Errorf("--jacobian gives a full matrix, so it takes at most %s actions, and this game has %s",
			text.Integer(largestJacobian), text.Integer(game.Size()))
	}
	at, err := a.profile(game, "--at", c.At)
	if err != nil {
		return err
	}
	base, err := a.profile(game, "--base", c.Base)
	if err != nil {
		return err
	}
	game, _ = c.choose(ctx, a, game)
	line := a.progress("Evaluating")
	defer line.Stop()
	evaluation, err := profile.Evaluate(ctx, game, at, base, c.Jacobian)
	line.Stop()
	if err != nil {
		return err
	}
	a.warnIfCutShort(ctx)
	a.show(game, present.Evaluation(evaluation))
	return nil
}
