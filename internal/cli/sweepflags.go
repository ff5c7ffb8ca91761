package cli

import (
	"errors"
	"fmt"

	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/internal/study/sweep"
	"github.com/alphagame/alphagame/solvers"
)

// sweepFlags say which runs a sweep makes.
type sweepFlags struct {
	Vary    []string `sep:"none" placeholder:"NAME=VALUES" help:"Vary a parameter over a list, n=10,50,200, a range, gamma=0:1:0.1, or a set, 'k=nodes(G)'. Repeat it for a grid."`
	Trials  int      `default:"1" placeholder:"T" help:"Trials at each point of the grid. Each adds 1 to the seed."`
	Record  string   `default:"solve" enum:"solve,alpha,welfare" placeholder:"WHAT" help:"solve (the default), alpha for only α and the network's norms, or welfare for the welfare bounds."`
	Network string   `placeholder:"NAME" help:"The network for --record alpha (default: the last declared)."`
	Shard   string   `placeholder:"K/N" help:"Make only the Kth of N parts of the sweep."`
	Solver  []string `sep:"none" predictor:"solver" placeholder:"NAME[:KEY=VALUE,…]" help:"A solver, with any options of its own (default: auto). May be repeated."`
	Action  []string `sep:"none" placeholder:"NAME" help:"Add a column for an action, such as q[north], or for the mean of a group, such as q. May be repeated."`
	showFlag
	runFlags
	Starts int `default:"1" placeholder:"N" help:"In each run, keep the best equilibrium from --start and N-1 random profiles."`
}

func (f *sweepFlags) plan(a *app, path string) (sweep.Plan, error) {
	set, err := assignments("--set", a.Set)
	if err != nil {
		return sweep.Plan{}, err
	}
	plan := sweep.Plan{Path: path, Set: set, Show: f.Show, Seed: a.Seed, Trials: f.Trials, Best: f.best()}
	for _, text := range f.Vary {
		axis, err := sweep.ParseAxis(text)
		if err != nil {
			return plan, fmt.Errorf("--vary %s: %w", text, err)
		}
		plan.Axes = append(plan.Axes, axis)
	}
	if f.Shard != "" {
		if plan.Shard, err = sweep.ParseShard(f.Shard); err != nil {
			return plan, fmt.Errorf("--shard %s: %w", f.Shard, err)
		}
	}
	a.held.supply(&plan)
	plan.Study, err = f.study(a.Encoding)
	return plan, err
}

func (f *sweepFlags) study(encoding string) (sweep.Study, error) {
	asksToSolve := len(f.Solver)+len(f.Opt)+len(f.Action)+len(f.Show) > 0 || f.Start != "center" || f.Alpha != nil || f.Tol != solvers.DefaultTolerance || f.Starts != 1
	switch {
	case f.Network != "" && f.Record != "alpha":
		return nil, errors.New("--network is for --record alpha")
	case f.Record == "solve":
		return f.solving(encoding)
	case asksToSolve:
		return nil, fmt.Errorf("--record %s runs no solver, so it takes no flag for one, such as --solver, --start or --alpha", f.Record)
	case f.Record == "alpha":
		return &sweep.Alpha{Network: f.Network}, nil
	}
	return sweep.Welfare{}, nil
}

func (f *sweepFlags) solving(encoding string) (sweep.Study, error) {
	if err := errors.Join(f.check(), positive("--starts", float64(f.Starts))); err != nil {
		return nil, err
	}
	options, err := assignments("--opt", f.Opt)
	if err != nil {
		return nil, err
	}
	if len(options) < len(f.Opt) && len(f.Solver) > 1 {
		return nil, errors.New("an --opt is for every solver that has it, so it cannot come twice; give a solver its own as in --solver gradient-play:step=0.1")
	}
	study := &sweep.Solving{
		Common: solvers.Settings{Options: options, Tolerance: f.Tol, Alpha: f.Alpha},
		Start:  f.Start, Encoding: encoding, Starts: f.Starts, Actions: f.Action,
	}
	for _, text := range f.Solver {
		choice, err := sweep.ParseChoice(text)
		if err != nil {
			return nil, fmt.Errorf("--solver %s: %w", text, err)
		}
		study.Choices = append(study.Choices, choice)
	}
	if study.Choices == nil {
		study.Choices = []sweep.Choice{{Solver: solve.DefaultSolver()}}
	}
	return study, nil
}
