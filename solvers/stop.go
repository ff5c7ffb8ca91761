package solvers

import "math"

// stopOption is shared by the paper's two algorithms.
func stopOption() Option {
	return Option{
		Name: "stop", Type: Choice, Default: "rest", Words: []string{"rest", "paper"},
		Help: "stop when nobody moves, or at the first iteration that changes no action by more than 1e-8 + 1e-5 |a|",
	}
}

// stillByPaper is the test for convergence in the experiment of Rokade et al., for one action.
func stillByPaper(before, after float64) bool {
	return math.Abs(after-before) <= 1e-8+1e-5*math.Abs(before)
}

const limitName = "max-iterations"

// limitOption is the iteration limit. An empty default leaves it to the solver.
func limitOption(byDefault, help string) Option {
	return Option{Name: limitName, Type: Integer, Default: byDefault, Help: help}
}
