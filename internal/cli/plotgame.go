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
		outcome, err := profileToMark(ctx, game, at, a.Seed)
		if err != nil {
			return d, err
		}
		game, _ = f.choose(ctx, a, game)
		return present.DrawResponses(ctx, game, outcome.Profile, outcome.Equilibrium)
	case at != nil:
		return present.DrawMismatch(ctx, game, at, "at the given profile"), nil
	}
	return present.DrawWorstMismatch(ctx, game, a.proveAlpha(ctx, game, analysis.AlphaOptions{})), nil
}

// profileToMark proves the gap of the given profile or, without one, of the default solver's answer.
func profileToMark(ctx context.Context, game *interp.Game, given []float64, seed uint64) (solvers.Outcome, error) {
	if given != nil {
		return solvers.Verify(ctx, game, solvers.Info{}, solvers.Result{Profile: given}, solvers.Settings{})
	}
	_, client, err := startSolver(ctx, solve.DefaultSolver())
	if err != nil {
		return solvers.Outcome{}, err
	}
	defer client.Close()
	s, err := solve.Run(ctx, game, client, solve.Request{Settings: solvers.Settings{Seed: seed}})
	if err != nil || s.Failure != nil {
		return solvers.Outcome{}, cmp.Or(err, s.Failure)
	}
	return s.Best.Outcome, nil
}
