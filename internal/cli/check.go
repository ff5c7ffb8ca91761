package cli

import (
	"context"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/render/present"
)

type checkCommand struct {
	gameFile
	potentialFlag
}

func (checkCommand) Help() string {
	return `Each assumption is proven, refuted with a point, or unknown. None is needed to solve a game: they say which theorems apply to it.

Example:

	alphagame check market.game`
}

func (c *checkCommand) Run(ctx context.Context, a *app) error {
	game, err := a.load(ctx, c.File)
	if err != nil {
		return err
	}
	game, proof := c.prove(ctx, a, game)
	line := a.progress("Testing the assumptions")
	defer line.Stop()
	guarantees := analysis.Check(ctx, game, proof)
	line.Stop()
	a.warnIfCutShort(ctx)
	a.show(game, present.Check{Game: game, Proof: proof, Guarantees: guarantees})
	return nil
}
