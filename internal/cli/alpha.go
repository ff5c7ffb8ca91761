package cli

import (
	"context"
	"errors"
	"io"
	"path/filepath"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/gametext"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/interp"
)

type alphaCommand struct {
	gameFile
	Quick    bool     `help:"Skip the search for the best α, and bound only that of the integral or of the declared potential."`
	Out      string   `predictor:"file" placeholder:"FILE" help:"Write the game with the best potential declared, and any data for it beside it."`
	Tol      float64  `default:"1e-3" help:"Stop when the two ends of each enclosure are this close, relatively."`
	Max      *float64 `placeholder:"X" help:"Exit with 1 unless α is proven to be at most X."`
	Reweight bool     `help:"Multiply each utility by a weight that lowers α. The equilibria stay the same."`
	Effort   float64  `default:"1" help:"Multiply the budget of work, which is a few seconds' worth."`
	potentialFlag
}

func (alphaCommand) Help() string {
	return `α measures how far a game is from having a potential: one function whose changes match every player's gains. The smaller it is, the closer simple dynamics get to an equilibrium. A cycle of moves bounds the best α from below, and a fitted potential from above.

Examples:

	alphagame alpha market.game
	alphagame alpha market.game --out fitted.game
	alphagame alpha market.game --set gamma=0.2 --max 0.05`
}

func (c *alphaCommand) check() error {
	switch {
	case c.Quick && (c.Out != "" || c.best()):
		return errors.New("--quick fits no potential, so it goes with neither --out nor --potential best")
	case c.Reweight && c.Out != "":
		return errors.New("--out cannot go with --reweight, whose potential is not one of the game as written; multiply the utilities by the weights in the file")
	}
	return errors.Join(positive("--tol", c.Tol), positive("--effort", c.Effort), notNegative("--max", c.Max))
}

func (c *alphaCommand) Run(ctx context.Context, a *app) error {
	if err := c.check(); err != nil {
		return err
	}
	game, err := a.load(ctx, c.File)
	if err != nil {
		return err
	}
	if err := checkOutputs(gameInputs(game), output{c.Out, gametext.Kind}); err != nil {
		return err
	}
	options := analysis.AlphaOptions{Tolerance: c.Tol, Effort: c.Effort, Reweight: c.Reweight, Best: !c.Quick}
	if c.Max != nil {
		options.Threshold = *c.Max
	}
	result := present.NewAlpha(ctx, game, a.proveAlpha(ctx, game, options), c.best())
	result.Limit, result.CutShort = c.Max, a.warnIfCutShort(ctx)
	if c.Out != "" && text.Finite(result.Least.Alpha) {
		result.Written, err = c.save(ctx, a, game, result.Best)
	} else if c.Out != "" {
		a.warn("did not write %s, since no potential has a proven α", c.Out)
	}
	a.show(game, result)
	alpha := result.Least.Alpha
	if result.Obstacle != nil && !text.Finite(alpha) {
		a.note("%s", result.Obstacle.Error())
	}
	if err == nil && (!text.Finite(alpha) || c.Max != nil && alpha > *c.Max) {
		return errAnswerIsNo
	}
	return err
}

// save writes the game after its data, and returns the paths with the game's first.
func (c *alphaCommand) save(ctx context.Context, a *app, game *interp.Game, best *analysis.Best) ([]string, error) {
	line := a.progress("Spelling out the potential")
	defer line.Stop()
	written, err := gametext.NewCopy(context.WithoutCancel(ctx), game, best, a.Seed, c.Out)
	line.Stop()
	if err != nil {
		return nil, err
	}
	paths, outputs := []string{c.Out}, []output{{c.Out, gametext.Kind}}
	for _, data := range written.Data {
		path := filepath.Join(filepath.Dir(c.Out), data.Name)
		paths, outputs = append(paths, path), append(outputs, output{path, gametext.DataKind})
	}
	if err := checkOutputs(gameInputs(game), outputs...); err != nil {
		return nil, err
	}
	for k, data := range written.Data {
		if err := a.write(paths[k+1], data.Write); err != nil {
			return nil, err
		}
	}
	err = a.write(c.Out, func(w io.Writer) error {
		_, err := io.WriteString(w, written.Text)
		return err
	})
	if err != nil {
		return nil, err
	}
	return paths, nil
}

// proveAlpha is analysis.Alpha, with the narrowing enclosure shown on a terminal.
func (a *app) proveAlpha(ctx context.Context, game *interp.Game, options analysis.AlphaOptions) analysis.AlphaResult {
	line := a.progress("Bounding α")
	defer line.Stop()
	options.Progress = func(lower, upper float64) {
		if line != nil {
			line.Set("Bounding α: the integral's is %s", text.Range(lower, upper))
		}
		if text.Finite(upper) && !options.Reweight {
			a.ifAbandoned(func(a *app) { a.note("so far, the α of the integral is %s", text.Range(lower, upper)) })
		}
	}
	return analysis.Alpha(ctx, game, options)
}
