package plugins_test

import (
	"context"
	"fmt"
	"log"

	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
)

// Run a solver by name, in a process of its own. For a built-in one, main must first call ServeBuiltin.
func ExampleStart() {
	ctx := context.Background()
	game, err := interp.Load(ctx, "../examples/partners.game", interp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	plugin, err := plugins.Find("newton")
	if err != nil {
		log.Fatal(err)
	}
	client, err := plugins.Start(ctx, plugin, plugins.Config{})
	if err != nil {
		log.Fatal(err)
	}
	outcome, err := solvers.Run(ctx, game, client, solvers.Settings{Start: []float64{1, 1}})
	client.Close()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f, verified: %v\n", outcome.Profile, outcome.Verified)
	// Output: [0.6834 0.3668], verified: true
}
