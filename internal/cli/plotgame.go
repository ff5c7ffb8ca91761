package cli

import (
	"context"
	"fmt"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/render/plot"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

const (
	showMismatch  = "mismatch"
	showResponses = "responses"
)

type gamePlotFlags struct {
	Show string `placeholder:"WHAT" help:"What to draw of a game: mismatch, or responses (for two players)."`
	At   string `predictor:"profile" placeholder:"PROFILE" help:"The profile of the mismatch (default: where it is largest), or the one to mark among responses (default: an equilibrium)."`
}

func (f gamePlotFlags) drawGame(ctx context.Context, a *app, game *interp.Game) (d drawing, err error) {
	var at []float64
	if f.At != "" {
		if at, err = profile.Choose(game, f.At, a.Seed); err != nil {
			return d, fmt.Errorf("--at: %w", err)
		}
	}
	switch notTwo := plot.CheckTwoPlayers(game); {
	case f.Show == showResponses && notTwo != nil:
		return d, notTwo
	case f.Show != showMismatch && notTwo == nil:
		outcome, err := profileToMark(ctx, game, at, a.Seed)
		if err != nil {
			return d, err
		}
		return drawResponses(ctx, game, outcome)
	case at != nil:
		return drawMismatch(ctx, game, at, "at the given profile"), nil
	}
	return drawWorstMismatch(ctx, game, a.proveAlpha(ctx, game, analysis.AlphaOptions{})), nil
}

// profileToMark proves the gap of the given profile or, without one, of the default solver's answer.
func profileToMark(ctx context.Context, game *interp.Game, given []float64, seed uint64) (solvers.Outcome, error) {
	if given != nil {
		return solvers.Verify(ctx, game, solvers.Info{}, solvers.Result{Profile: given}, solvers.Settings{})
	}
	_, client, err := startSolver(ctx, defaultSolver())
	if err != nil {
		return solvers.Outcome{}, err
	}
	defer client.Close()
	return solvers.Run(ctx, game, client, solvers.Settings{Seed: seed})
}

// exact reports whether an outcome is an equilibrium, and not only within a solver's looser target.
func exact(o solvers.Outcome) bool {
	return o.Verified && o.Gap.Upper <= solvers.DefaultTolerance*o.Gap.Scale
}

func drawResponses(ctx context.Context, game *interp.Game, marked solvers.Outcome) (drawing, error) {
	responses, err := plot.SampleResponses(ctx, game, marked.Profile, exact(marked))
	if err != nil {
		return drawing{}, err
	}
	caption := "Each player's best response to the other, over the level sets of the potential φ. Equilibria are where the curves meet."
	return drawing{responses.Figure(), caption, marked.Profile}, nil
}

// drawWorstMismatch draws the mismatch at the profile that shows the lower end of α, if there is one.
func drawWorstMismatch(ctx context.Context, game *interp.Game, proof analysis.AlphaResult) drawing {
	if proof.Sharp.At == nil || !(proof.Sharp.Lower > 0) {
		return drawMismatch(ctx, game, analysis.Centre(game), "at the centre of the box")
	}
	leading := []int{proof.Sharp.Player}
	for _, row := range proof.Rows {
		leading = append(leading, row.Player)
	}
	return drawMismatch(ctx, game, proof.Sharp.At, "at the worst profile found", leading...)
}

func drawMismatch(ctx context.Context, game *interp.Game, at []float64, where string, leading ...int) drawing {
	caption := "The mismatch " + where + ": how much j's action raises i's marginal utility, less the reverse."
	return drawing{plot.SampleMismatch(ctx, game, at, leading...).Figure(), caption, at}
}
