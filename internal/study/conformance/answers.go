package conformance

import (
	"context"
	"fmt"
	"math"

	"github.com/alphagame/alphagame/solvers"
)

func cases(handles solvers.Handles) []testCase {
	interior := listed(4, 3)
	answers := []testCase{
		{"interior equilibrium", known{game: "interior", answer: interior}.check},
		{"start in a corner", known{game: "interior", answer: interior, start: []float64{0, 10}}.check},
		{"start at the equilibrium", known{game: "interior", answer: interior, start: []float64{4, 3}}.check},
		{"equilibrium on the boundary", known{game: "boundary", answer: listed(0, 0.3, 1)}.check},
		{"non-linear utilities", known{game: "non-linear", answer: listed(1, 1)}.check},
		{"utilities times 1e6", known{game: "scaled", answer: listed(0, -1)}.check},
		{"utilities times 1e-6", known{game: "scaled", answer: listed(0, -1), set: map[string]string{"size": "1e-6"}}.check},
		{"a fixed action", known{game: "fixed-action", answer: listed(2, 3, 2)}.check},
		{"no exact potential", known{game: "asymmetric", answer: listed(0.8, 0.1)}.check},
		{"2,000 players on a ring", known{game: "sparse", answer: func(i int) float64 { return math.Sin(float64(i+1)) / 2 }}.check},
	}
	if handles.SeveralActions {
		answers = append(answers, testCase{"several actions a player", known{game: "several", answer: listed(1, 2, 0, 3)}.check})
	}
	if handles.Unbounded {
		answers = append(answers, testCase{"unbounded intervals", known{game: "unbounded", answer: listed(-20, 30)}.check})
	}
	if handles.Constraints {
		answers = append(answers, testCase{"constraints", known{game: "constrained", answer: listed(2, 3)}.check})
	}
	return append(answers, []testCase{
		{"reports progress", reportsProgress},
		{"repeats its answer", repeats},
		{"stops when asked", stopsWhenAsked},
	}...)
}

// known is a game whose only equilibrium has a closed form.
type known struct {
	game   string
	set    map[string]string
	start  []float64 // nil for the centre
	answer func(action int) float64
}

func listed(answer ...float64) func(int) float64 {
	return func(action int) float64 { return answer[action] }
}

func (k known) check(ctx context.Context, c candidate) (passed bool, detail string, err error) {
	game, err := load(ctx, k.game, k.set)
	if err != nil {
		return false, "", err
	}
	o, err := c.solve(ctx, game, solvers.Settings{Start: k.start})
	if err != nil {
		return false, "", err
	}
	distance := 0.0
	for action, value := range o.Profile {
		distance = max(distance, math.Abs(value-k.answer(action))/max(1, math.Abs(k.answer(action))))
	}
	switch {
	case o.Status == solvers.Cancelled:
		return false, fmt.Sprintf("gave no answer within %v", caseTimeout), nil
	case o.Broken != nil:
		return false, fmt.Sprintf("breaks the constraint %s; the solver says %s at iteration %d", game.Constraint(o.Broken[0]), o.Status, o.Iterations), nil
	case !o.Verified:
		return false, fmt.Sprintf("gap %.2g misses the target %.2g; the solver says %s at iteration %d",
			o.Gap.Upper, o.Target, o.Status, o.Iterations), nil
	}
	// A gap is about the square of the distance, and the factor allows for the coupling of the players.
	near := distance <= 30*math.Sqrt(o.Target/o.Gap.Scale)
	return near, fmt.Sprintf("%.1g from the known answer at iteration %d", distance, o.Iterations), nil
}
