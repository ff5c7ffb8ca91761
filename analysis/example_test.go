package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp"
)

// The mismatch is c and both widths are 2, so α is c.
func ExampleAlpha() {
	ctx := context.Background()
	text := []byte(`
		param c = 1
		player ann: x in [0, 2]
		player bo:  y in [0, 2]
		utility[ann] = x * (1 + c * y) - x^2
		utility[bo]  = y - y^2`)
	for _, c := range []string{"0", "1/4"} {
		game, err := interp.Compile(ctx, "pair.game", text, interp.Options{Set: map[string]string{"c": c}})
		if err != nil {
			log.Fatal(err)
		}
		proof := analysis.Alpha(ctx, game, analysis.AlphaOptions{})
		fmt.Printf("c = %s: α = %.2f, exact potential: %v\n", c, proof.Sharp.Upper, proof.ExactPotential)
	}
	// Output:
	// c = 0: α = 0.00, exact potential: true
	// c = 1/4: α = 0.25, exact potential: false
}

func ExampleGap() {
	ctx := context.Background()
	game, err := interp.Load(ctx, "../examples/partners.game", interp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	gap, err := analysis.Gap(ctx, game, []float64{0.5, 0.4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s gains %.2f by moving to %.1f\n", game.Player(gap.Player), gap.Lower, gap.Response)
	// Output: alice gains 0.04 by moving to 0.7
}

func Example_faultyGame() {
	text := []byte("player ann: x in [0, 1]\nutility[ann] = 2x")
	_, err := interp.Compile(context.Background(), "slip.game", text, interp.Options{})
	if faults, ok := errors.AsType[dsl.Diagnostics](err); ok {
		fmt.Println(faults[0].Headline())
	}
	// Output: slip.game:2:17: missing operator between "2" and "x"
}
