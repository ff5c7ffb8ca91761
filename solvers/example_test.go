package solvers_test

import (
	"context"
	"fmt"
	"log"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

// Load a game, prove α, and find a verified equilibrium.
func Example() {
	ctx := context.Background()
	game, err := interp.Load(ctx, "../examples/partners.game", interp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	alpha := analysis.Alpha(ctx, game, analysis.AlphaOptions{}).Sharp.Upper
	outcome, err := solvers.Run(ctx, game, solvers.Builtin()[0], solvers.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("α = %.2f, %v = %.4f, verified: %v\n", alpha, game.Actions(), outcome.Profile, outcome.Verified)
	// Output: α = 0.25, [x y] = [0.6834 0.3668], verified: true
}
