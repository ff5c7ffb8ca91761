package cli

import (
	"context"

	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/study/solve"
)

type equilibriaCommand struct {
	gameFile
	Effort float64 `default:"1" help:"Multiply the budget of work, which is several seconds' worth."`
}

func (equilibriaCommand) Help() string {
	return `The list is called complete only if it is proven that there is no other equilibrium. Otherwise any other is in one of the regions left undecided, as a continuum is.

Examples:

	alphagame equilibria market.game
	alphagame equilibria market.game --effort 10 --json`
}

func (c *equilibriaCommand) Run(ctx context.Context, a *app) error {
	if err := positive("--effort", c.Effort); err != nil {
		return err
	}
	game, err := a.load(ctx, c.File)
	if err != nil {
		return err
	}
	line := a.progress("Searching the box")
	defer line.Stop()
	census, err := solve.All(ctx, game, c.Effort)
	if err != nil {
		return err
	}
	line.Stop()
	a.warnIfCutShort(ctx)
	a.show(game, present.Equilibria{Census: census})
	return nil
}
