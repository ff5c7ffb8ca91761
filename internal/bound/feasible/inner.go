package feasible

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/kkt"
)

// Maximise moves a profile to a stationary point of a function on the set, as a planner whom every constraint binds.
// It returns the multipliers, and whether the profile is then feasible.
func (s *Set) Maximise(ctx context.Context, gradient func(dst, x []float64), derivative kkt.Jacobian, profile []float64) ([]float64, bool) {
	p := &kkt.Problem{Field: gradient}
	if derivative != nil {
		p.Derivative = func([]float64) kkt.Jacobian { return derivative }
	}
	s.Pose(p, true)
	multipliers, _ := kkt.Solve(ctx, p, profile)
	for action, x := range profile {
		profile[action] = s.model.Interval(action).Clamp(x)
	}
	return multipliers, s.Contains(profile)
}

// towards is the Jacobian of a pull towards a point.
type towards []float64

func (t towards) Diagonal() []float64  { return t }
func (t towards) Mul(dst, v []float64) { floats.ScaleTo(dst, -1, v) }

// Project moves a profile to the nearest feasible one, and reports whether it found one.
func (s *Set) Project(ctx context.Context, profile []float64) bool {
	if s.Contains(profile) {
		return true
	}
	from, x := slices.Clone(profile), slices.Clone(profile)
	pull := func(dst, x []float64) { floats.SubTo(dst, from, x) }
	_, found := s.Maximise(ctx, pull, towards(slices.Repeat([]float64{-1}, len(x))), x)
	if found {
		copy(profile, x)
	}
	return found
}

// Centre returns a feasible profile, well inside the set if it can, or nil.
func (s *Set) Centre(ctx context.Context) []float64 {
	// With no field, the central path stays at the analytic centre of the set.
	centre := s.model.Centre()
	if _, found := s.Maximise(ctx, func(dst, _ []float64) { clear(dst) }, nil, centre); found {
		return centre
	}
	centre = s.model.Centre()
	if s.Project(ctx, centre) {
		return centre
	}
	return nil
}

const (
	innerHalvings = 12
	innerLimit    = 5000 // actions
)

// InnerBox returns a finite box of feasible profiles, or nil if it finds none. Whatever is seen there is a witness for
// the game itself. An action that an equality holds has one value in it.
func (s *Set) InnerBox(ctx context.Context) (lower, upper []float64) {
	m := s.model
	if m.Size() > innerLimit {
		return nil, nil
	}
	centre := s.Centre(ctx)
	if centre == nil {
		return nil, nil
	}
	lower, upper = slices.Clone(centre), slices.Clone(centre)
	atCentre := m.Enclose(centre, centre).ConstraintValues(s.Constraints)
	holds := func() bool {
		for row, value := range m.Enclose(lower, upper).ConstraintValues(s.Constraints) {
			if !s.Equality[row] && !(value.Hi <= max(0, atCentre[row].Hi)) {
				return false
			}
		}
		return true
	}
	// Both sides grow together, and then each alone takes what room is left.
	for _, sides := range [][2]float64{{1, 1}, {1, 0}, {0, 1}} {
		from, to := slices.Clone(lower), slices.Clone(upper)
		grow := func(share float64) {
			for action := range centre {
				if whole := m.Window(action).Hull(interval.Point(centre[action])); !s.inEquality(action) {
					lower[action] = whole.Clamp(from[action] + sides[0]*share*(whole.Lo-from[action]))
					upper[action] = whole.Clamp(to[action] + sides[1]*share*(whole.Hi-to[action]))
				}
			}
		}
		share := 0.0
		for step := 1.0; step > 1.0/(1<<innerHalvings) && share < 1; step /= 2 {
			if grow(share + step); holds() {
				share += step
			}
		}
		grow(share)
	}
	return lower, upper
}

func (s *Set) inEquality(action int) bool {
	for row := range s.Holding(action) {
		if s.Equality[row] {
			return true
		}
	}
	return false
}
