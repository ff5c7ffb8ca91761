package solvers

import "math"

// standing is how good a profile is.
type standing int

const (
	unproven  standing = iota
	tolerable          // its gap meets the target, but a player with a small utility has much to gain by its own scale
	settled
)

// record is the best profile so far.
type record struct {
	best     []float64
	standing standing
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
	standing := unproven
	if s.meets(s.lastGap, 0, x) {
		standing = tolerable
		if s.everyoneContent(x) {
			standing = settled
		}
	}
	if standing == settled || standing > s.standing || standing == s.standing && s.lastGap < s.leastGap {
		copy(s.best, x)
		s.standing, s.leastGap = standing, s.lastGap
	}
	return standing == settled
}

// everyoneContent reports whether each player either is at its best response or gains next to nothing by the scale of
// its own utility. The target alone would let a player of scale 10⁶ hide the gain of one of scale 10⁻⁶.
func (s *search) everyoneContent(x []float64) bool {
	g, stiffness, measured := s.newton.g, s.newton.stiffness, false
	for i, gain := range s.gains {
		unit := s.unit(i, x[i])
		if gain <= 0 || math.Abs(s.responses[i]-x[i]) <= 1e-7*unit {
			continue
		}
		if !measured {
			s.slopes.at(g, x)
			s.linearise(stiffness, s.slopes, g, x, 2)
			measured = true
		}
		if gain > s.Tolerance*stiffness[i]*unit*unit {
			return false
		}
	}
	return true
}

// tidy turns into 0 the values that Newton's method left a rounding error away from it, unless that widens the gap.
// Where no equilibrium was found it reaches further, since all derivatives may vanish at 0, and the tolerance with them.
func (s *search) tidy() {
	if len(s.best) > cheapSweeps {
		return
	}
	noise, changed := 1e-12, false
	if s.standing == unproven {
		noise = 1e-7
	}
	for i, value := range s.best {
		if s.candidate[i] = value; value != 0 && math.Abs(value) <= noise*s.unit(i, value) {
			s.candidate[i], changed = s.clamp(i, 0), true
		}
	}
	if changed && s.gap(s.candidate) <= max(s.leastGap, 1e-12*s.target(0, s.best)) {
		s.judge(s.candidate)
	}
}
