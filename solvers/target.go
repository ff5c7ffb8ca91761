package solvers

import "math"

// The host accepts only a proven upper bound on the gap, so solvers aim at a share of its target.
const (
	shareOfAlpha     = 0.999
	shareOfTolerance = 0.5
)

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

// target returns the gap to aim for at x, where allowed is the solver's multiple of α.
func (r *run) target(allowed float64, x []float64) float64 {
	return max(allowed*shareOfAlpha, shareOfTolerance*r.Tolerance*r.Game.Scale(x))
}

// meets reports whether a gap at x meets the target.
func (r *run) meets(gap, allowed float64, x []float64) bool {
	return gap <= allowed*shareOfAlpha || finite(gap) && gap <= r.target(allowed, x)
}

// finishLine tells a gradient method when its gap is within the tolerance. The gap and the scale
// each cost many gradients, so it looks only when the method's own progress suggests it, and ever less often.
type finishLine struct {
	*run
	tolerated         float64 // the target when last computed
	refreshAt, lookAt int     // iterations
}

// crossed reports whether x is within the tolerance, which must exceed what α allows.
// The hint is a rough lower bound on the gap.
func (f *finishLine) crossed(x []float64, allowed, hint float64) bool {
	if f.iterations >= f.refreshAt {
		f.tolerated, f.refreshAt = f.target(0, x), 4*f.iterations+4
	}
	if f.tolerated < allowed || hint > f.tolerated || f.iterations < f.lookAt {
		return false
	}
	f.lookAt = f.iterations + 1 + f.iterations/16
	gap := f.gap(x)
	if gap > f.tolerated {
		return false
	}
	f.tolerated = f.target(0, x)
	return gap <= f.tolerated
}
