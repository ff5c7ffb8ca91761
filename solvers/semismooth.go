package solvers

import (
	"math"
	"slices"
)

// Residuals are in units of the actions.
const (
	fullPrecision = 1e-15 // nothing is left to gain
	nearRounding  = 1e-10 // below this, a step that does not help has met rounding error
)

const (
	mostNewtonSteps = 100
	newtonPatience  = 8  // steps without progress
	newtonMemory    = 4  // a step must improve on the worst of this many before it
	mostHalvings    = 12 // of one step
	mostLeaps       = 2
)

// semismooth is Newton's method on Robinson's normal map. An action on a bound has a pressure p, the slope that the
// bound absorbs, and the equations are g(x) = p. A step that would take an action past its bound turns into
// pressure, and the other way round. So the field is evaluated only inside the box, and on a linear-quadratic
// game this is the primal-dual active-set method.
type semismooth struct {
	*run
	system                  *linearSystem
	g, stiffness, step      []float64
	pressure, trialPressure []float64
	trial                   []float64
}

func newSemismooth(r *run) *semismooth {
	return &semismooth{
		run: r, system: newLinearSystem(r),
		g: r.vector(), stiffness: r.vector(), step: r.vector(),
		pressure: r.vector(), trialPressure: r.vector(), trial: r.vector(),
	}
}

// solve moves x toward a point where the field vanishes or is blocked, and reports whether it got there.
func (s *semismooth) solve(f field, x []float64) bool {
	if s.halted() || !s.evaluateInside(f.at, s.g, x) {
		return false
	}
	clear(s.pressure)
	s.absorb(s.pressure, x)

	history := progress{leaps: mostLeaps}
	history.restart()
	for steps := 0; steps < mostNewtonSteps && history.idle < newtonPatience && !s.halted(); steps++ {
		jacobian := s.linearise(s.stiffness, f, s.g, x, 1)
		s.preferOwnCurvature(jacobian.Diagonal())
		before := s.residual(s.pressure, x, x)
		if before.largest <= fullPrecision {
			return true
		}
		if !s.direction(jacobian, x, before.largest) {
			return before.largest <= nearRounding
		}
		after, found := s.search(f, x, before, &history)
		if !found {
			return before.largest <= nearRounding
		}
		copy(x, s.trial)
		s.pressure, s.trialPressure = s.trialPressure, s.pressure
		s.advance(x)
		if after.largest <= 10*fullPrecision && before.largest <= 1e-3 {
			return true // which saves a last Jacobian
		}
	}
	return false
}

// progress follows the length of the residual. Its weights change with x, so level is the product of each step's ratio.
type progress struct {
	level, lowest float64
	recent        [newtonMemory]float64
	idle          int // steps since the lowest level
	leaps         int // how many are left
}

func (p *progress) restart() {
	*p = progress{level: 1, lowest: 1, recent: [newtonMemory]float64{1}, leaps: p.leaps}
}

// allowed returns the largest ratio that the next step may have.
func (p *progress) allowed() float64 { return slices.Max(p.recent[:]) / p.level }

func (p *progress) record(ratio float64) {
	p.level *= ratio
	copy(p.recent[1:], p.recent[:])
	p.recent[0] = p.level
	if p.idle++; p.level < 0.9*p.lowest {
		p.lowest, p.idle = p.level, 0
	}
}

// absorb lets each bound take the whole of a slope that points out through it.
func (s *semismooth) absorb(pressure, x []float64) {
	for i, slope := range s.g {
		if s.blocked(i, x[i], slope) {
			pressure[i] = slope
		} else if !finite(pressure[i]) {
			pressure[i] = 0
		}
	}
}

// preferOwnCurvature makes |Jᵢᵢ| the stiffness unless it is negligible, since it is the better preconditioner.
func (s *semismooth) preferOwnCurvature(diagonal []float64) {
	for i, own := range diagonal {
		if own = magnitude(own); own > 1e-4*s.stiffness[i] {
			s.stiffness[i] = own
		}
	}
}

// norms are the 2-norm and the largest entry of a residual.
type norms struct{ length, largest float64 }

// residual measures g − p at y, in units at x.
func (s *semismooth) residual(pressure, y, x []float64) norms {
	squares, largest := 0.0, 0.0
	for i, slope := range s.g {
		if !s.blocked(i, y[i], slope) {
			entry := math.Abs(slope-pressure[i]) / (s.stiffness[i] * s.unit(i, x[i]))
			squares += entry * entry
			largest = max(largest, entry)
		}
	}
	return norms{math.Sqrt(squares), largest}
}

// direction sets the step, in units. The damping makes the system solvable where a monotone game's Jacobian is
// singular. Both it and the error that GMRES may leave shrink with the residual, so convergence stays quadratic.
func (s *semismooth) direction(jacobian linearMap, x []float64, residual float64) bool {
	damping := max(0.01*min(residual, 1), 1e-12)
	a, b := s.system, s.trial
	for i, slope := range s.g {
		unit := s.unit(i, x[i])
		a.shift[i], a.rows[i], a.columns[i] = damping, 1/(s.stiffness[i]*unit), unit
		if s.pressure[i] != 0 || s.width(i) == 0 {
			a.shift[i], a.columns[i] = 1, 0
		}
		b[i] = 0
		if !s.blocked(i, x[i], slope) {
			b[i] = a.rows[i] * (slope - s.pressure[i])
		}
	}
	a.prepare(jacobian)
	return a.solve(s.step, b, min(0.1, max(residual, fullPrecision/residual)))
}

// search halves the step until the residual is small enough, and leaves that point in trial. A few times it leaps
// instead, taking the whole step: in a market that most firms leave, the way to the active bounds is uphill.
func (s *semismooth) search(f field, x []float64, before norms, history *progress) (after norms, found bool) {
	if before.largest <= nearRounding {
		after = s.try(f, x, 1)
		return after, after.length <= 0.9*before.length
	}
	for halvings := 0; halvings <= mostHalvings && !s.cancelled(); halvings++ {
		if halvings == 2 && history.leaps > 0 {
			if after = s.try(f, x, 1); finite(after.length) {
				history.leaps--
				history.restart()
				return after, true
			}
		}
		after = s.try(f, x, math.Ldexp(1, -halvings))
		if ratio := after.length / before.length; ratio <= history.allowed() {
			history.record(ratio)
			return after, true
		}
	}
	return after, false
}

// try evaluates the field a share of the step from x.
func (s *semismooth) try(f field, x []float64, share float64) norms {
	s.place(x, share)
	f.at(s.g, s.trial)
	if s.retreat(x) {
		f.at(s.g, s.trial)
	}
	s.absorb(s.trialPressure, s.trial)
	return s.residual(s.trialPressure, s.trial, x)
}

// place sets the trial point a share of the step from x.
func (s *semismooth) place(x []float64, share float64) {
	for i, value := range x {
		free := value + s.pressure[i]/s.stiffness[i] + share*s.step[i]*s.unit(i, value)
		s.trial[i] = s.clamp(i, free)
		s.trialPressure[i] = (free - s.trial[i]) * s.stiffness[i]
	}
}

// retreat stops each action short of a bound at which its slope is singular, and reports whether there was one.
func (s *semismooth) retreat(x []float64) (moved bool) {
	for i, value := range s.trial {
		if s.singular(i, value, s.g[i]) && value != x[i] {
			s.trial[i], s.trialPressure[i] = value+0.1*(x[i]-value), 0
			moved = true
		}
	}
	return moved
}
