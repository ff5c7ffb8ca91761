package cli

import (
	"cmp"
	"context"

	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
)

// loadWithSolver loads a game while a solver's plugin starts, and refuses a game that the solver does not handle.
// Without an error, the caller must close the client.
func (a *app) loadWithSolver(ctx context.Context, path, solver string, config plugins.Config) (*interp.Game, *plugins.Client, error) {
	plugin, err := plugins.Find(solver)
	if err != nil {
		return nil, nil, err
	}
	starting, abandon := context.WithCancel(ctx)
	defer abandon()
	var client *plugins.Client
	started := parallel.Background(func() (err error) {
		client, err = plugins.Start(starting, plugin, config)
		return err
	})
	game, err := a.load(ctx, path)
	if err != nil {
		abandon()
	}
	startErr := started()
	if startErr != nil {
		return nil, nil, cmp.Or(err, startErr)
	}
	if err == nil {
		err = client.Describe().Accepts(game)
	}
	if err != nil {
		client.Close()
		return nil, nil, err
	}
	return game, client, nil
}
