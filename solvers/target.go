package solvers

import (
	"math"
	"slices"
)

// shareOfTolerance is what solvers aim at, since the host accepts only a proven upper bound on a gain.
const shareOfTolerance = 0.5

// edgeMargin is how far to step back from a bound at which a utility is singular.
const edgeMargin = 1e-3

// gap returns the most that a player can gain at x, and fills responses and gains.
func (r *run) gap(x []float64) float64 {
	if r.gains == nil {
		r.responses, r.gains = r.vector(), r.vector()
	}
	r.work.responses += len(x)
	r.Game.BestResponses(r.responses, r.gains, x)
	gap := 0.0
	for i, gain := range r.gains {
		if math.IsNaN(gain) {
			r.gains[i] = math.Inf(1)
		}
		gap = max(gap, r.gains[i])
	}
	return gap
}

// retarget sets the gain that each player should get under at x, where allowed is the solver's multiple of α.
func (r *run) retarget(allowed float64, x []float64) {
	if r.targets == nil {
		r.targets = make([]float64, r.players())
	}
	Scales(r.Game, r.targets, x)
	for i, scale := range r.targets {
		r.targets[i] = max(allowed, shareOfTolerance*r.Tolerance*scale)
	}
}

// meets reports whether every player's gain meets its target, given the gap that was last found, at x.
func (r *run) meets(gap, allowed float64, x []float64) bool {
	if gap <= allowed || !finite(gap) {
		return finite(gap)
	}
	r.retarget(allowed, x)
	return r.content()
}

// content reports whether the last gains are within the last targets.
func (r *run) content() bool {
	for i, gain := range r.gains {
		if gain > r.targets[r.owners[i]] {
			return false
		}
	}
	return true
}

// finishLine tells a gradient method when its gap is within the tolerance. The gap and the scale
// each cost many gradients, so it looks only when the method's own progress suggests it, and ever less often.
type finishLine struct {
	*run
	tolerated         float64 // the largest target when last computed
	refreshAt, lookAt int     // iterations
}

// crossed reports whether x is within the tolerance, which must exceed what α allows.
// The hint is a rough lower bound on the gap.
func (f *finishLine) crossed(x []float64, allowed, hint float64) bool {
	if f.iterations >= f.refreshAt {
		f.retarget(0, x)
		f.tolerated, f.refreshAt = slices.Max(f.targets), 4*f.iterations+4
	}
	if f.tolerated < allowed || hint > f.tolerated || f.iterations < f.lookAt {
		return false
	}
	f.lookAt = f.iterations + 1 + f.iterations/16
	gap := f.gap(x)
	return gap <= f.tolerated && f.meets(gap, 0, x)
}
