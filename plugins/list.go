package plugins

import (
	"context"
	"io"
	"sync"

	"github.com/alphagame/alphagame/solvers"
)

// Listing is a working solver and what it says of itself.
type Listing struct {
	Plugin
	Info solvers.Info
}

// List returns the built-in solvers, then those in [Folders], each of which it starts to ask for its description.
// A program that is broken, or hidden by another of its name, is left out with a warning.
func List(ctx context.Context, config Config) (listings []Listing, warnings []error) {
	found, skipped := scan()
	infos, errs := make([]solvers.Info, len(found)), make([]error, len(found))
	var group sync.WaitGroup
	for i, plugin := range found {
		group.Go(func() { infos[i], errs[i] = describe(ctx, plugin, config) })
	}
	group.Wait()
	for i, plugin := range found {
		if errs[i] != nil {
			warnings = append(warnings, errs[i])
		} else {
			listings = append(listings, Listing{plugin, infos[i]})
		}
	}
	for _, file := range skipped {
		warnings = append(warnings, file.reason)
	}
	return listings, warnings
}

func describe(ctx context.Context, plugin Plugin, config Config) (solvers.Info, error) {
	if plugin.Path == "" {
		return builtinSolver(plugin.Name).Describe(), nil
	}
	config.Output = io.Discard // the plugins run at once
	client, err := Start(ctx, plugin, config)
	if err != nil {
		return solvers.Info{}, err
	}
	defer client.Close()
	return client.Describe(), nil
}
