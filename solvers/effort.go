package solvers

import "math"

// effort is an amount of work. It stands in for time, which would not be repeatable.
type effort struct {
	gradients int // or the like, such as products with the Jacobian
	responses int // best responses of one player
}

// searchBudget returns the work after which a search gives up. It is greatest for games of middling size,
// where paths are long and their steps still cheap.
func searchBudget(actions int) effort {
	return effort{
		gradients: min(20_000+10_000*actions, 1_500+100_000_000/(actions+1)),
		responses: min(1_000*actions+200*actions*actions, 1_000_000+500*actions, 5_000_000+40*actions),
	}
}

func (e effort) times(factor float64) effort {
	scale := func(amount int) int { return int(min(float64(amount)*factor, math.MaxInt/2)) }
	return effort{scale(e.gradients), scale(e.responses)}
}

// within runs a method that halts after some more work, and reports whether the method used it up.
func (r *run) within(more effort, method func()) (spent bool) {
	whole := r.budget
	r.budget = effort{
		min(whole.gradients, r.work.gradients+more.gradients),
		min(whole.responses, r.work.responses+more.responses),
	}
	method()
	spent, r.budget = r.spent(), whole
	return spent
}

func (r *run) spent() bool {
	return r.work.gradients >= r.budget.gradients || r.work.responses >= r.budget.responses
}
