package solvers

// builtinVersion is the version that every built-in solver reports.
const builtinVersion = "1"

// Builtin returns the built-in solvers, the default first. To add a solver, list it here.
func Builtin() []Solver {
	return []Solver{
		auto{},
		bestResponse{},
		gradientPlay{},
		potentialAscent{},
		newton{},
		extragradient{},
	}
}
