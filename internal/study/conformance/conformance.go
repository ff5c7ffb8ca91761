// Package conformance tests a solver on games with known answers, and on how it behaves during a run.
//
// The suite is meant to be passed by any sound local method. Each game to be solved has one equilibrium and
// concave utilities, and both best responses and small gradient steps lead there. A solver is held to its own target.
package conformance

import (
	"context"
	"embed"
	"fmt"
	"time"

	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

//go:embed games
var games embed.FS

// caseTimeout ends a run that goes on and on. A case takes the built-in solvers some milliseconds.
const caseTimeout = 30 * time.Second

// Result is how a solver did on one case.
type Result struct {
	Name   string
	Passed bool
	Detail string // one line, on what was measured or what went wrong
}

// Run puts a solver, with the user's options, through every case that it handles, and returns a result for each.
//
// It stops early if the solver returns an error, since a plugin that has failed serves no more, or if ctx ends.
// It then returns the results so far with that error, and a case in which the solver failed is the last of them.
func Run(ctx context.Context, solver solvers.Solver, options map[string]string) ([]Result, error) {
	if _, err := solver.Describe().Resolve(options); err != nil {
		return nil, err
	}
	var results []Result
	for _, c := range cases(solver.Describe().Handles) {
		passed, detail, err := c.run(ctx, candidate{solver, options})
		if ctx.Err() != nil {
			return results, ctx.Err()
		}
		if err != nil {
			return append(results, Result{Name: c.name, Detail: "the solver failed"}), err
		}
		results = append(results, Result{Name: c.name, Passed: passed, Detail: detail})
	}
	return results, nil
}

type testCase struct {
	name string
	run  check
}

type check func(context.Context, candidate) (passed bool, detail string, err error)

// candidate is the solver under test.
type candidate struct {
	solver  solvers.Solver
	options map[string]string
}

func (c candidate) solve(ctx context.Context, game *interp.Game, settings solvers.Settings) (solvers.Outcome, error) {
	ctx, cancel := context.WithTimeout(ctx, caseTimeout)
	defer cancel()
	settings.Options, settings.Seed = c.options, 1
	return solvers.Run(ctx, game, c.solver, settings)
}

func load(ctx context.Context, name string, set map[string]string) (*interp.Game, error) {
	file := name + ".game"
	text, err := games.ReadFile("games/" + file)
	if err != nil {
		return nil, fmt.Errorf("the suite lacks a game: %w", err)
	}
	return interp.Compile(ctx, file, text, interp.Options{Set: set})
}
