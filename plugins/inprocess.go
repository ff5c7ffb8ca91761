package plugins

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/solvers"
)

// solveInProcess runs a built-in solver on the host's own game. Its faults are worded as those of a plugin.
func (c *Client) solveInProcess(ctx context.Context, p solvers.Problem) (result solvers.Result, err error) {
	failure := &Failure{Solver: c.name, Profile: slices.Clone(p.Start)}
	defer func() {
		if value := recover(); value != nil {
			failure.Cause, failure.Stderr = oneLine(fmt.Sprint("failed: panic: ", value)), strings.TrimSpace(string(panicSite(debug.Stack())))
			result, err = solvers.Result{}, failure
		}
	}()
	p.Start = slices.Clone(p.Start)
	if p.Report == nil {
		p.Report = func(int, []float64) {}
	}
	result, err = c.inProcess.Solve(ctx, p)
	if err != nil {
		failure.Cause = oneLine("failed: " + err.Error())
		return solvers.Result{}, failure
	}
	if err := checkProfile(p.Game, result.Profile); err != nil {
		failure.Cause = "returned a profile with " + err.Error()
		return solvers.Result{}, failure
	}
	return result, nil
}
