package main

import (
	"context"
	"fmt"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
)

func measureSolve(ctx context.Context, l *lab) ([]row, error) {
	var ours, theirs struct{ Profile []float64 }
	ourTime, err := l.askOurs(ctx, &ours, "solve", l.game("two_players"))
	if err != nil {
		return nil, err
	}
	theirTime, err := l.askPeer(ctx, l.runs, &theirs, "solve_jax.py")
	if err != nil {
		return nil, err
	}
	if err := agree("JAX", ours.Profile, theirs.Profile, 1e-9); err != nil {
		return nil, err
	}
	return []row{faster(20, "`solve` on two players, plugin start included", ourTime, "JAX", theirTime)}, nil
}

// measurePlugin times the solver alone, without the loading and the proof that both ways share.
// The plugin's time holds its start, the transfer of the model, and its end.
func measurePlugin(ctx context.Context, l *lab) ([]row, error) {
	game, err := l.load(ctx, "sparse_peers", l.players)
	if err != nil {
		return nil, err
	}
	solver := solvers.Builtin()[0]
	plugin, err := plugins.Find(solver.Describe().Name)
	if err != nil {
		return nil, err
	}
	var near, far []float64
	nearTime, err := best(l.runs, func() (err error) {
		near, err = solve(ctx, game, solver)
		return err
	})
	if err != nil {
		return nil, err
	}
	farTime, err := best(l.runs, func() error {
		client, err := plugins.Start(ctx, plugin, plugins.Config{})
		if err != nil {
			return err
		}
		defer client.Close()
		far, err = solve(ctx, game, client)
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := agree("the solver in-process", far, near, 0); err != nil {
		return nil, err
	}
	work := fmt.Sprintf("`%s` in a plugin, %s players", plugin.Name, text.Integer(l.players))
	return []row{within(1.2, work, farTime, "in-process", nearTime)}, nil
}

func solve(ctx context.Context, game *interp.Game, solver solvers.Solver) (profile []float64, err error) {
	options, err := solver.Describe().Resolve(nil)
	if err != nil {
		return nil, err
	}
	result, err := solver.Solve(ctx, solvers.Problem{
		Game: analysis.NewEvaluator(ctx, game), Start: analysis.Centre(game), Options: options,
		Tolerance: solvers.DefaultTolerance, Report: func(int, []float64) {},
	})
	if err == nil && result.Status != solvers.Converged {
		err = fmt.Errorf("the solver ended as %s", result.Status)
	}
	return result.Profile, err
}
