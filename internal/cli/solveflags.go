package cli

import (
	"errors"
	"fmt"

	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

// solveFlags choose one solver and say how to run it.
type solveFlags struct {
	Solver string `default:"auto" predictor:"solver" placeholder:"NAME" help:"A solver that 'alphagame solvers' lists, or the path of a plugin (default: auto)."`
	runFlags
}

// runFlags say how to run a solver.
type runFlags struct {
	Opt   []string `sep:"none" placeholder:"KEY=VALUE" help:"Set an option of the solver. May be repeated."`
	Start string   `default:"center" predictor:"profile" placeholder:"PROFILE" help:"Where to start: center (the default), random, values such as 1,-2,3, or a saved profile."`
	Alpha *float64 `placeholder:"X" help:"Work with this α in place of the proven one."`
	Tol   float64  `default:"1e-9" help:"The gap that counts as an equilibrium, relative to the scale of the utilities."`
}

// check refuses values that no game could make sense of.
func (f runFlags) check() error {
	return errors.Join(notNegative("--alpha", f.Alpha), positive("--tol", f.Tol))
}

// settings returns what the flags ask of solvers.Run, for one instance of a game and the seed that made it.
func (f runFlags) settings(game *interp.Game, seed uint64) (solvers.Settings, error) {
	s := solvers.Settings{Seed: seed, Tolerance: f.Tol, Alpha: f.Alpha}
	err := f.check()
	if err != nil {
		return s, err
	}
	if s.Options, err = assignments("--opt", f.Opt); err != nil {
		return s, err
	}
	if s.Start, err = profile.Choose(game, f.Start, seed); err != nil {
		return s, fmt.Errorf("--start: %w", err)
	}
	return s, nil
}
