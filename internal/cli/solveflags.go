package cli

import (
	"errors"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/progress"
	"github.com/alphagame/alphagame/internal/study/solve"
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
	Tol   float64  `default:"1e-9" help:"The gain that counts as none, relative to each player's own scale."`
	potentialFlag
}

// check refuses values that no game could make sense of.
func (f runFlags) check() error {
	return errors.Join(notNegative("--alpha", f.Alpha), positive("--tol", f.Tol))
}

// request returns what the flags ask of a solve.
func (f runFlags) request(a *app, game *interp.Game, starts int) (solve.Request, error) {
	options, err := assignments("--opt", f.Opt)
	if err != nil {
		return solve.Request{}, err
	}
	start, err := a.profile(game, "--start", f.Start)
	return solve.Request{Starts: starts, Settings: solvers.Settings{Options: options, Start: start, Seed: a.Seed, Tolerance: f.Tol, Alpha: f.Alpha}}, err
}

// showProgress returns a Request.Progress that writes to a line.
func showProgress(line *progress.Line) func(*solve.Solution, int) {
	return func(s *solve.Solution, iteration int) {
		if s.Request.Starts <= 1 {
			line.Set("Solving: iteration %s", text.Integer(iteration))
		} else {
			line.Set("Solving: %s starts, %d found", progress.Bar(s.Tried, s.Request.Starts), len(s.Equilibria))
		}
	}
}
