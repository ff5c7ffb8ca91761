package cli

import (
	"context"
	"errors"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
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
	if a.JSON {
		a.printJSON(game, alphaJSON(game, proof))
	} else {
		alphaPage{a.page(), game, proof}.write(c.Max, cutShort)
	}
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
	progress := a.progress("Bounding α")
	defer progress.Stop()
	if progress != nil {
		options.Progress = func(lower, upper float64) { progress.Set("Bounding α: %s", text.Range(lower, upper)) }
	}
	return analysis.Alpha(ctx, game, options)
}

func alphaJSON(game *interp.Game, proof analysis.AlphaResult) object {
	var rows, pairs []object
	for _, row := range proof.Rows {
		rows = append(rows, object{{"player", game.Player(row.Player)}, {"lower", row.Lower}, {"upper", row.Upper}})
	}
	for _, pair := range proof.Pairs {
		pairs = append(pairs, object{
			{"player", game.Player(proof.Sharp.Player)}, {"other", game.Player(pair.Other)},
			{"mismatch", pair.Mismatch}, {"part", pair.Part},
		})
	}
	return object{
		{"alpha", proof.Sharp.Upper},
		{"exact_potential", proof.ExactPotential},
		{"sharp", enclosureJSON(game, proof.Sharp)},
		{"general", enclosureJSON(game, proof.General)},
		{"lq", proof.LQ},
		{"floor", floorJSON(game, proof.Floor)},
		{"largest_gain", enclosureJSON(game, proof.LargestGain)},
		{"empty_guarantee", emptyGuarantee(proof)},
		{"rows", rows},
		{"pairs", pairs},
		{"weights", proof.Weights},
		{"obstacle", obstacleJSON(proof)},
	}
}

// emptyGuarantee reports whether it is proven that every profile has a gap of at most 2α.
func emptyGuarantee(proof analysis.AlphaResult) bool {
	return proof.Sharp.Upper > 0 && 2*proof.Sharp.Upper >= proof.LargestGain.Upper
}

func enclosureJSON(game *interp.Game, e analysis.Enclosure) object {
	return object{{"lower", e.Lower}, {"upper", e.Upper}, {"converged", e.Converged}, {"player", game.Player(e.Player)}, {"at", e.At}}
}

func floorJSON(game *interp.Game, floor analysis.Rectangle) object {
	if floor.At == nil {
		return object{{"value", floor.Value}, {"players", nil}, {"corners", nil}, {"at", nil}}
	}
	return object{
		{"value", floor.Value},
		{"players", []string{game.Player(floor.Players[0]), game.Player(floor.Players[1])}},
		{"corners", [][]float64{floor.Corners[0][:], floor.Corners[1][:]}},
		{"at", floor.At},
	}
}

func obstacleJSON(proof analysis.AlphaResult) any {
	if proof.Obstacle == nil {
		return nil
	}
	return proof.Obstacle.Headline()
}
