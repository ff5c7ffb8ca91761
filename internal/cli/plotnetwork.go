package cli

import (
	"context"
	"errors"

	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/interp"
)

type networkPlotFlags struct {
	Network string `placeholder:"NAME" help:"The network for --show network (default: the last declared)."`
	Action  string `placeholder:"NAME" help:"The declaration of actions, such as q, that sizes the nodes, if a player has several."`
}

func (c *plotCommand) checkNetworkFlags() error {
	switch {
	case c.Show != showNetwork && c.networkPlotFlags != networkPlotFlags{}:
		return errors.New("--network and --action are for --show network")
	case c.Show == showNetwork && c.labelsAxes():
		return errors.New("a network has no axes for --x-label or --y-label; it takes --title")
	case c.Show == showNetwork && c.best():
		return errors.New("a network shows no potential, so it takes no --potential")
	}
	return nil
}

func (f networkPlotFlags) drawNetwork(ctx context.Context, a *app, game *interp.Game, at []float64) (present.Drawing, error) {
	sizing, err := present.NewSizing(game, f.Network, f.Action)
	if err != nil {
		return present.Drawing{}, err
	}
	outcome, err := a.profileToMark(ctx, game, at)
	if err != nil {
		return present.Drawing{}, err
	}
	defer a.progress("Laying out the network").Stop()
	return sizing.Draw(ctx, outcome.Profile, outcome.Equilibrium), nil
}
