package solvers

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/base/parallel"
)

// Residuals are in units of the actions.
const (
	fullPrecision = 1e-15 // nothing is left to gain
	nearRounding  = 1e-10 // below this, a step that does not help has met rounding error
	quadraticZone = 1e-3  // from below this, a step to full precision is convergence and not chance
)

const (
	mostNewtonSteps = 100
	newtonPatience  = 8    // steps without progress
	newtonMemory    = 4    // a step must improve on the worst of this many before it
	mostHalvings    = 12   // of one step
	mostLeaps       = 2    // whole steps taken although the residual grows
	leapAfter       = 2    // halvings that fail
	progressRatio   = 0.9  // a residual must fall to this share to count as progress
	retreatShare    = 0.1  // of the way to a singular bound, left untravelled
	leastOwnShare   = 1e-4 // of the stiffness, under which an own curvature is negligible
)

// The damping, and the forcing term of Dembo, Eisenstat and Steihaug (1982): the error that GMRES may leave.
const (
	dampingShare = 0.01  // of the residual
	leastDamping = 1e-12 // stays above the rounding of a unit diagonal
	mostForcing  = 0.1
)

// semismooth is Newton's method on the normal map of Robinson (1992). An action on a bound has a multiplier p, the
// slope that the bound absorbs, and the equations are g(x) = p. A step that would take an action past its bound turns
// into a multiplier, and the other way round. So the field is evaluated only inside the box, and on a
// linear-quadratic game this is the primal-dual active-set method.
type semismooth struct {
	*run
	system                      *linearSystem
	g, stiffness, step          []float64
	multiplier, trialMultiplier []float64
	trial                       []float64
}

func newSemismooth(r *run) *semismooth {
	return &semismooth{
		run: r, system: newLinearSystem(r),
		g: r.vector(), stiffness: r.vector(), step: r.vector(),
		multiplier: r.vector(), trialMultiplier: r.vector(), trial: r.vector(),
	}
}

// solve moves x toward a point where the field vanishes or is blocked, and reports whether it got there.
func (s *semismooth) solve(f field, x []float64) bool {
	if s.halted() || !s.evaluateInside(f.at, s.g, x) {
		return false
	}
	clear(s.multiplier)
	s.absorb(s.multiplier, x)

	history := progress{leaps: mostLeaps}
	history.restart()
	for steps := 0; steps < mostNewtonSteps && history.idle < newtonPatience && !s.halted(); steps++ {
		jacobian := s.linearise(s.stiffness, f, s.g, x, 1)
		s.preferOwnCurvature(jacobian.Diagonal())
		before := s.residual(s.multiplier, x, x)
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
		s.multiplier, s.trialMultiplier = s.trialMultiplier, s.multiplier
		s.advance(x)
		if after.largest <= 10*fullPrecision && before.largest <= quadraticZone {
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
	p.idle++
	if p.level < progressRatio*p.lowest {
		p.lowest, p.idle = p.level, 0
	}
}

// absorb lets each bound take the whole of a slope that points out through it.
func (s *semismooth) absorb(multiplier, x []float64) {
	parallel.Strips(len(s.g), func(from, to int) {
		for i := from; i < to; i++ {
			slope := s.g[i]
			if s.blocked(i, x[i], slope) {
				multiplier[i] = slope
			} else if !finite(multiplier[i]) {
				multiplier[i] = 0
			}
		}
	})
}

// preferOwnCurvature makes |Jᵢᵢ| the stiffness unless it is negligible, since it is the better preconditioner.
func (s *semismooth) preferOwnCurvature(diagonal []float64) {
	parallel.Strips(len(diagonal), func(from, to int) {
		for i := from; i < to; i++ {
			own := diagonal[i]
			if curvature := magnitude(own); curvature > leastOwnShare*s.stiffness[i] {
				s.stiffness[i] = curvature
			}
		}
	})
}

// norms are the 2-norm and the largest entry of a residual.
type norms struct{ length, largest float64 }

// residual measures g − p at y, in units at x.
func (s *semismooth) residual(multiplier, y, x []float64) norms {
	strips := make([]struct{ squares, largest float64 }, 1+len(x)/parallel.Strip)
	parallel.Strips(len(x), func(from, to int) {
		squares, largest := 0.0, 0.0
		for i := from; i < to; i++ {
			if slope := s.g[i]; !s.blocked(i, y[i], slope) {
				entry := math.Abs(slope-multiplier[i]) / (s.stiffness[i] * s.unit(i, x[i]))
				squares, largest = squares+entry*entry, max(largest, entry)
			}
		}
		strips[from/parallel.Strip].squares, strips[from/parallel.Strip].largest = squares, largest
	})
	squares, largest := 0.0, 0.0
	for _, strip := range strips {
		squares, largest = squares+strip.squares, max(largest, strip.largest)
	}
	return norms{math.Sqrt(squares), largest}
}

// direction sets the step, in units. The damping makes the system solvable where a monotone game's Jacobian is
// singular. Both it and the error that GMRES may leave shrink with the residual, so convergence stays quadratic.
func (s *semismooth) direction(jacobian linearMap, x []float64, residual float64) bool {
	damping := max(dampingShare*min(residual, 1), leastDamping)
	a, b := s.system, s.trial
	parallel.Strips(len(s.g), func(from, to int) {
		for i := from; i < to; i++ {
			slope := s.g[i]
			unit := s.unit(i, x[i])
			a.shift[i], a.rows[i], a.columns[i] = damping, 1/(s.stiffness[i]*unit), unit
			if s.multiplier[i] != 0 || s.width(i) == 0 {
				a.shift[i], a.columns[i] = 1, 0
			}
			b[i] = 0
			if !s.blocked(i, x[i], slope) {
				b[i] = a.rows[i] * (slope - s.multiplier[i])
			}
		}
	})
	a.prepare(jacobian)
	return a.solve(s.step, b, min(mostForcing, max(residual, fullPrecision/residual)))
}

// search halves the step until the residual is small enough, and leaves that point in trial. A few times it leaps
// instead, taking the whole step: in a market that most firms leave, the way to the active bounds is uphill.
func (s *semismooth) search(f field, x []float64, before norms, history *progress) (after norms, found bool) {
	if before.largest <= nearRounding {
		after = s.try(f, x, 1)
		return after, after.length <= progressRatio*before.length
	}
	for halvings := 0; halvings <= mostHalvings && !s.cancelled(); halvings++ {
		if halvings == leapAfter && history.leaps > 0 {
			after = s.try(f, x, 1)
			if finite(after.length) {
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
	s.absorb(s.trialMultiplier, s.trial)
	return s.residual(s.trialMultiplier, s.trial, x)
}

// place sets the trial point a share of the step from x.
func (s *semismooth) place(x []float64, share float64) {
	parallel.Strips(len(x), func(from, to int) {
		for i := from; i < to; i++ {
			value := x[i]
			free := value + s.multiplier[i]/s.stiffness[i] + share*s.step[i]*s.unit(i, value)
			s.trial[i] = s.clamp(i, free)
			s.trialMultiplier[i] = (free - s.trial[i]) * s.stiffness[i]
		}
	})
}

// retreat stops each action short of a bound at which its slope is singular, and reports whether there was one.
func (s *semismooth) retreat(x []float64) (moved bool) {
	for i, value := range s.trial {
		if s.singular(i, value, s.g[i]) && value != x[i] {
			s.trial[i], s.trialMultiplier[i] = value+retreatShare*(x[i]-value), 0
			moved = true
		}
	}
	return moved
}
