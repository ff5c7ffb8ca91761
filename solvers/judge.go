package solvers

import (
	"math"
	"slices"
)

// record is the best profile so far.
type record struct {
	best     []float64
	solved   bool // whether it is an equilibrium
	leastGap float64
	lastGap  float64 // of the profile last judged
}

// judge reports whether x is an equilibrium, and keeps it if so, or if it is the best so far.
func (s *search) judge(x []float64) bool {
	if s.cancelled() {
		return false
	}
	if s.lastGap = s.gap(x); s.cancelled() {
		return false // the gains may be incomplete
	}
	solved := s.meets(s.lastGap, 0, x)
	if solved || !s.solved && s.lastGap < s.leastGap {
		copy(s.best, x)
		s.solved, s.leastGap = solved, s.lastGap
	}
	return solved
}

// tidy turns into 0 the values that Newton's method left a rounding error away from it, unless that widens the gap.
// Where no equilibrium was found it reaches further, since all derivatives may vanish at 0, and the tolerance with them.
func (s *search) tidy() {
	if len(s.best) > cheapSweeps {
		return
	}
	noise, changed := 1e-12, false
	if !s.solved {
		noise = 1e-7
	}
	for i, value := range s.best {
		if s.candidate[i] = value; value != 0 && math.Abs(value) <= noise*s.unit(i, value) {
			s.candidate[i], changed = s.clamp(i, 0), true
		}
	}
	if !changed {
		return
	}
	s.retarget(0, s.best)
	if s.gap(s.candidate) <= max(s.leastGap, 1e-12*slices.Max(s.targets)) {
		s.judge(s.candidate)
	}
}
