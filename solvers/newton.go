package solvers

import (
	"context"
	"math"
	"slices"
)

// newton solves the first-order conditions: each slope is zero or points out of the box. Where the plain method
// fails, it follows the central path to a better start. In a game that is not concave, the point that it finds
// may be no equilibrium.
type newton struct{}

func (newton) Describe() Info {
	return Info{
		Name:    "newton",
		Version: builtinVersion,
		Summary: "semismooth Newton on the first-order conditions, matrix-free when the game is large",
		Target:  TargetTolerance,
		Options: []Option{limitOption("the most steps (default 10000)")},
	}
}

func (newton) Solve(ctx context.Context, p Problem) (Result, error) {
	r, err := begin(ctx, p, usualLimit)
	if err != nil {
		return Result{}, err
	}
	r.budget = searchBudget(len(p.Start))
	slopes, method := &slopeField{run: r}, newSemismooth(r)
	x := slices.Clone(p.Start)
	if !method.solve(slopes, x) && !r.halted() {
		y := p.Start
		solved := newCentralPath(r, method.system).follow(slopes, y, func(near []float64) bool {
			copy(y, near)
			return method.solve(slopes, y)
		})
		if solved {
			x = y
		}
	}
	return r.finish(x, 0), nil
}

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

	// The weights of the residual change with x, so progress is the product of each step's ratio.
	// The first step is free: it tends to find the active bounds at the price of a larger residual.
	var recent [newtonMemory]float64
	level, lowest, idle := 1.0, math.Inf(1), 0
	for steps := 0; steps < mostNewtonSteps && idle < newtonPatience && !s.halted(); steps++ {
		jacobian := s.linearise(s.stiffness, f, s.g, x, 1)
		s.preferOwnCurvature(jacobian.Diagonal())
		before, largest := s.residual(s.pressure, x, x)
		if largest <= fullPrecision {
			return true
		}
		if !s.direction(jacobian, x, largest) {
			return largest <= nearRounding
		}
		ceiling, halvings := before*slices.Max(recent[:])/level, mostHalvings
		if largest <= nearRounding {
			ceiling, halvings = 0.9*before, 0
		} else if steps == 0 {
			ceiling = math.MaxFloat64
		}
		after, left, found := s.search(f, x, ceiling, halvings)
		if !found {
			return largest <= nearRounding
		}
		copy(x, s.trial)
		s.pressure, s.trialPressure = s.trialPressure, s.pressure
		s.advance(x)
		if left <= 10*fullPrecision && largest <= 1e-3 {
			return true
		}
		level *= after / before
		recent[steps%newtonMemory] = level
		if idle++; level < 0.9*lowest {
			lowest, idle = level, 0
		}
	}
	return false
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

// residual returns the 2-norm and the largest entry of g − p at y, in units at x.
func (s *semismooth) residual(pressure, y, x []float64) (length, largest float64) {
	for i, slope := range s.g {
		if !s.blocked(i, y[i], slope) {
			entry := math.Abs(slope-pressure[i]) / (s.stiffness[i] * s.unit(i, x[i]))
			length += entry * entry
			largest = max(largest, entry)
		}
	}
	return math.Sqrt(length), largest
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

// search halves the step until the residual is at most the ceiling, and leaves that point in trial.
func (s *semismooth) search(f field, x []float64, ceiling float64, halvings int) (length, largest float64, found bool) {
	for share := 1.0; halvings >= 0 && !s.cancelled(); share, halvings = share/2, halvings-1 {
		s.place(x, share)
		f.at(s.g, s.trial)
		if s.retreat(x) {
			f.at(s.g, s.trial)
		}
		s.absorb(s.trialPressure, s.trial)
		if length, largest = s.residual(s.trialPressure, s.trial, x); length <= ceiling {
			return length, largest, true
		}
	}
	return 0, 0, false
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
