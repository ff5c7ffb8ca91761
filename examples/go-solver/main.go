// Command alphagame-solver-optimistic is a complete solver plugin: optimistic gradient play with the line search
// of Malitsky and Tam's forward-reflected-backward method. It converges on monotone games.
package main

import (
	"context"
	"math"
	"slices"

	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
)

func main() { plugins.Serve(optimistic{}) }

type optimistic struct{}

func (optimistic) Describe() solvers.Info {
	return solvers.Info{
		Name: "optimistic", Version: "1.0", Summary: "gradient play that expects the last change of slope to repeat",
		Handles: solvers.Handles{SeveralActions: true},
		Options: []solvers.Option{{Name: "max-iterations", Type: solvers.Integer, Default: "100000", Help: "the most steps"}},
	}
}

func (optimistic) Solve(ctx context.Context, p solvers.Problem) (solvers.Result, error) {
	lower, upper := p.Game.Bounds()
	vector := func() []float64 { return make([]float64, len(lower)) }
	x, slope, next, nextSlope, optimism, gains := p.Start, vector(), vector(), vector(), vector(), vector()
	p.Game.Gradient(slope, x)
	for k, step, limit := 0, 1.0, p.Options.Integer("max-iterations", 0); ; k++ {
		p.Report(k, x)
		p.Game.BestResponses(next, gains, x)
		switch {
		case ctx.Err() != nil:
			return solvers.Result{Profile: x, Iterations: k, Status: solvers.Cancelled}, nil
		case slices.Max(gains) <= p.Tolerance*p.Game.Scale(x)/2: // half, to leave room for the host's proof
			return solvers.Result{Profile: x, Iterations: k, Status: solvers.Converged}, nil
		case k == limit:
			return solvers.Result{Profile: x, Iterations: k, Status: solvers.IterationLimit}, nil
		}
		for step *= 1.2; ; step /= 2 { // shorten the step until the slopes change little along it
			if !(step > 1e-100 && step < 1e100) {
				return solvers.Result{Profile: x, Iterations: k, Status: solvers.Stalled}, nil
			}
			for i := range x {
				next[i] = min(max(x[i]+step*slope[i]+optimism[i], lower[i]), upper[i])
			}
			p.Game.Gradient(nextSlope, next)
			if step*distance(nextSlope, slope) <= 0.45*distance(next, x) {
				break
			}
		}
		for i := range x {
			optimism[i] = step * (nextSlope[i] - slope[i])
		}
		x, next, slope, nextSlope = next, x, nextSlope, slope
	}
}

func distance(a, b []float64) (d float64) {
	for i := range a {
		d += (a[i] - b[i]) * (a[i] - b[i])
	}
	return math.Sqrt(d)
}
