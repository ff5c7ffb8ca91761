package solvers

import "math"

// The options that say when to stop.
const (
	stopName  = "stop"
	limitName = "max-iterations"
)

// Default limits on iterations.
const (
	usualLimit = 10_000
	paperLimit = 10_000
)

// stopOption is shared by the solvers that run simple dynamics.
func stopOption() Option {
	return Option{
		Name: stopName, Type: Choice, Default: "rest", Words: []string{"rest", "paper"},
		Help: "paper: stop at the first iteration that changes no action by more than 1e-8 + 1e-5 |a|",
	}
}

// limitOption is the limit on iterations, whose default the help states.
func limitOption(help string) Option {
	return Option{Name: limitName, Type: Integer, Help: help}
}

// stillByPaper is the test for convergence in the experiment of Rokade et al., for one action.
func stillByPaper(before, after float64) bool {
	return math.Abs(after-before) <= 1e-8+1e-5*math.Abs(before)
}

// still reports whether the step from one profile to the next ends the dynamics:
// it passes the paper's test if that is in use, or else changes nothing beyond rounding.
func (r *run) still(before, after []float64) bool {
	for i, value := range before {
		if r.byPaper && stillByPaper(value, after[i]) {
			continue
		}
		if math.Abs(after[i]-value) > 0x1p-52*math.Abs(value) {
			return false
		}
	}
	return true
}
