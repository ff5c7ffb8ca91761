package cli

import (
	"context"

	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/plugins"
)

type welfareCommand struct {
	gameFile
	solveFlags
}

func (*welfareCommand) Help() string {
	return `Each maximum is marked as proven, or as only the best found. For a linear-quadratic game, alphagame also checks the assumption of the welfare theorem and gives its three bounds.

Examples:

	alphagame welfare market.game
	alphagame welfare peers.game --set gamma=0.2 --solver best-response --json`
}

func (c *welfareCommand) Run(ctx context.Context, a *app) error {
	if err := c.check(); err != nil {
		return err
	}
	game, client, err := a.loadWithSolver(ctx, c.File, c.Solver, plugins.Config{})
	if err != nil {
		return err
	}
	defer client.Close()
	request, err := c.request(a, game, 1)
	if err != nil {
		return err
	}
	game, proof := c.choose(ctx, a, game)
	c.inform(&request, proof)
	line := a.progress("Looking for an equilibrium")
	defer line.Stop()
	request.Progress, request.Release = showProgress(line), client.Close
	s, err := solve.Run(ctx, game, client, request)
	if err != nil {
		return err
	}
	s.CountUnbound(ctx)
	if err := s.Assess(ctx); err != nil {
		return err
	}
	line.Set("Maximising welfare and the potential")
	comparison := s.Compare(ctx)
	line.Stop()
	a.warnIfCutShort(ctx)
	a.show(game, present.Welfare{Comparison: comparison})
	return s.Failure
}
