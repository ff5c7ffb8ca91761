package cli

import (
	"context"
	"errors"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/interp"
)

type alphaCommand struct {
	gameFile
	Tol      float64  `default:"1e-3" help:"Stop when the two ends of each enclosure are this close, relatively."`
	Max      *float64 `placeholder:"X" help:"Exit with 1 unless α is proven to be at most X."`
	Reweight bool     `help:"Multiply each utility by a weight that lowers α. The equilibria stay the same."`
	Effort   float64  `default:"1" help:"Multiply the budget of work, which is a few seconds' worth."`
}

func (alphaCommand) Help() string {
	return `α measures how far a game is from having a potential: one function whose changes match every player's gains. The smaller it is, the closer simple dynamics get to an equilibrium.

Examples:

	alphagame alpha market.game
	alphagame alpha market.game --set gamma=0.2 --max 0.05`
}

func (c *alphaCommand) Run(ctx context.Context, a *app) error {
	if err := errors.Join(positive("--tol", c.Tol), positive("--effort", c.Effort), notNegative("--max", c.Max)); err != nil {
		return err
	}
	game, err := a.load(ctx, c.File)
	if err != nil {
		return err
	}
	options := analysis.AlphaOptions{Tolerance: c.Tol, Effort: c.Effort, Reweight: c.Reweight}
	if c.Max != nil {
		options.Threshold = *c.Max
	}
	proof := a.proveAlpha(ctx, game, options)
	cutShort := a.warnIfCutShort(ctx)
	a.show(game, present.Alpha{Game: game, AlphaResult: proof, Limit: c.Max, CutShort: cutShort})
	if proof.Obstacle != nil {
		a.note("%s", proof.Obstacle.Error())
	}
	if alpha := proof.Sharp.Upper; !text.Finite(alpha) || c.Max != nil && alpha > *c.Max {
		return errAnswerIsNo
	}
	return nil
}

// proveAlpha is analysis.Alpha, with the narrowing enclosure shown on a terminal.
func (a *app) proveAlpha(ctx context.Context, game *interp.Game, options analysis.AlphaOptions) analysis.AlphaResult {
	line := a.progress("Bounding α")
	defer line.Stop()
	if line != nil {
		options.Progress = func(lower, upper float64) { line.Set("Bounding α: %s", text.Range(lower, upper)) }
	}
	return analysis.Alpha(ctx, game, options)
}
