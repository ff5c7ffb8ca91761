package conformance

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/alphagame/alphagame/solvers"
)

func reportsProgress(ctx context.Context, c candidate) (passed bool, detail string, err error) {
	game, err := load(ctx, "interior", nil)
	if err != nil {
		return false, "", err
	}
	var reported []int
	o, err := c.solve(ctx, game, solvers.Settings{Report: func(iteration int, _ []float64) { reported = append(reported, iteration) }})
	switch {
	case err != nil:
		return false, "", err
	case len(reported) == 0:
		return false, "it reported no profile, so a trace would be empty and a crash would lose all", nil
	case !slices.IsSorted(reported):
		return false, "its iteration numbers went down", nil
	case slices.Max(reported) > o.Iterations:
		return false, fmt.Sprintf("it reported iteration %d, but its result counts %d", slices.Max(reported), o.Iterations), nil
	}
	return true, "its iterations came in order", nil
}

func repeats(ctx context.Context, c candidate) (passed bool, detail string, err error) {
	game, err := load(ctx, "non-linear", nil)
	if err != nil {
		return false, "", err
	}
	var runs [2]solvers.Outcome
	for i := range runs {
		if runs[i], err = c.solve(ctx, game, solvers.Settings{}); err != nil {
			return false, "", err
		}
	}
	if !slices.Equal(runs[0].Profile, runs[1].Profile) || runs[0].Iterations != runs[1].Iterations {
		return false, "two runs with one seed differ: draw random numbers from the problem's seed, and keep nothing between runs", nil
	}
	return true, "the same seed gave the same profile", nil
}

const (
	silentWait = time.Second     // before a solver that reports nothing is asked to stop
	stopWait   = 3 * time.Second // as long as the host of a plugin waits
)

// stopsWhenAsked cancels a run at its first report. A solver that ends of its own accord meanwhile passes too.
func stopsWhenAsked(ctx context.Context, c candidate) (passed bool, detail string, err error) {
	game, err := load(ctx, "chase", nil)
	if err != nil {
		return false, "", err
	}
	ctx, cancel := context.WithTimeout(ctx, silentWait)
	defer cancel()
	began := time.Now()
	o, err := c.solve(ctx, game, solvers.Settings{Alpha: new(0.0), Report: func(int, []float64) { cancel() }})
	switch {
	case err != nil:
		return false, "", err
	case o.Status != solvers.Cancelled && time.Since(began) > silentWait+stopWait:
		return false, fmt.Sprintf("it ran on to iteration %d", o.Iterations), nil
	}
	return true, fmt.Sprintf("it returned a profile with the status %s", o.Status), nil
}
