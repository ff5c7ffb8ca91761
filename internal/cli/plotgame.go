package cli

import (
	"cmp"
	"context"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/render/plot"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

const (
	showMismatch  = "mismatch"
	showResponses = "responses"
	showNetwork   = "network"
)

type gamePlotFlags struct {
	Show string `placeholder:"WHAT" help:"What to draw of a game: mismatch, network, or responses (for two players)."`
	At   string `predictor:"profile" placeholder:"PROFILE" help:"The profile of the mismatch (default: where it is largest), or the one to mark among responses or to size nodes by (default: an equilibrium)."`
	networkPlotFlags
	potentialFlag
}

func (f gamePlotFlags) drawGame(ctx context.Context, a *app, game *interp.Game) (d present.Drawing, err error) {
	const samplingMismatch = "Sampling the mismatch"
	var at []float64
	if f.At != "" {
		at, err = a.profile(game, "--at", f.At)
		if err != nil {
			return d, err
		}
	}
	switch notTwo := plot.CheckTwoPlayers(game); {
	case f.Show == showNetwork:
		return f.drawNetwork(ctx, a, game, at)
	case f.Show == showResponses && notTwo != nil:
		return d, notTwo
	case f.Show != showMismatch && notTwo == nil:
		outcome, err := a.profileToMark(ctx, game, at)
		if err != nil {
			return d, err
		}
		game, _ = f.choose(ctx, a, game)
		defer a.progress("Following the best responses").Stop()
		return present.DrawResponses(ctx, game, outcome.Profile, outcome.Equilibrium)
	case at != nil:
		defer a.progress(samplingMismatch).Stop()
		return present.DrawMismatch(ctx, game, at, "at the given profile")
	}
	proof := a.proveAlpha(ctx, game, analysis.AlphaOptions{})
	defer a.progress(samplingMismatch).Stop()
	return present.DrawWorstMismatch(ctx, game, proof)
}

// profileToMark proves the gap of the given profile or, without one, of the default solver's answer.
func (a *app) profileToMark(ctx context.Context, game *interp.Game, given []float64) (solvers.Outcome, error) {
	line := a.progress("Verifying the profile")
	defer line.Stop()
	if given != nil {
		return solvers.Verify(ctx, game, solvers.Info{}, solvers.Result{Profile: given}, solvers.Settings{})
	}
	line.Set("Solving")
	_, client, err := startSolver(ctx, solve.DefaultSolver())
	if err != nil {
		return solvers.Outcome{}, err
	}
	defer client.Close()
	s, err := solve.Run(ctx, game, client, solve.Request{Settings: solvers.Settings{Seed: a.Seed}, Progress: showProgress(line)})
	if err != nil || s.Failure != nil {
		return solvers.Outcome{}, cmp.Or(err, s.Failure)
	}
	return s.Best.Outcome, nil
}
