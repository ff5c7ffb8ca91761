package sensitivity

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/base/linear"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// System is the conditions that are active at an equilibrium: each free action's slope is the pull of the constraints
// that bind it, and each active constraint is 0. Its vectors have the actions, and then the constraints.
type System struct {
	// Profile and Multipliers are those given, refined to rounding error.
	Profile, Multipliers []float64
	// Weak names a bound or a constraint that is active with a multiplier of 0. It is empty if none is.
	Weak string

	ctx   context.Context
	game  *interp.Game
	m     *model.Model
	set   *feasible.Set
	shown []interp.Quantity

	jacobian *model.Linear
	a, b     *linear.Sparse // the constraints' derivatives, and those by the actions that they bind
	residual []float64
	sizes    []float64 // of the terms in each residual
	units    []float64 // of each action
	held     []side    // by action
	unknowns []int     // the free actions and the active constraints
	solver   solver
}

type side int8

const (
	free side = iota
	atLower
	atUpper
)

const (
	mostRefinements = 6
	rounded         = 1e-14 // a relative residual at which nothing is left to gain
	negligible      = 1e-9  // and one that counts as 0
	farthestMove    = 1e-2  // relative: any further, and Newton's steps would lead to another equilibrium
)

// At sets up the system at an equilibrium. An error says why that has no derivative.
func At(ctx context.Context, game *interp.Game, profile, multipliers []float64) (*System, error) {
	m := game.Compiled().Model
	if len(multipliers) != m.Constraints.Count() {
		return nil, errors.New("the solver gave no multipliers, so this need not be the variational equilibrium")
	}
	s := &System{ctx: ctx, game: game, m: m, set: feasible.Of(m), Profile: slices.Clone(profile), Multipliers: slices.Clone(multipliers)}
	for step := 0; ; step++ {
		s.evaluate()
		worst, residual := s.classify()
		if s.straddlesKink() {
			return nil, errors.New("the equilibrium is at a kink")
		}
		if err := s.factorise(); err != nil {
			return nil, err
		}
		if residual <= rounded || step > 0 && residual <= negligible/100 || step == mostRefinements && residual <= negligible {
			break
		}
		if step == mostRefinements || !s.refine(profile) {
			return nil, fmt.Errorf("the first-order condition of %s does not hold, as happens at a kink or an approximate equilibrium", s.name(worst))
		}
	}
	s.shown = game.Shown(s.Profile)
	return s, nil
}

func (s *System) name(k int) string {
	if k < len(s.Profile) {
		return text.Label(s.game.Action(k))
	}
	return "the constraint " + text.Label(s.game.Constraint(k-len(s.Profile)))
}

// bound returns the entries of the constraints' derivatives for the actions that they bind.
func bound(m *model.Model, a *linear.Sparse) *linear.Sparse {
	b := &linear.Sparse{Start: a.Start, Column: a.Column, Value: slices.Clone(a.Value)}
	for row := range b.Rows() {
		columns, values := b.Row(row)
		for k, action := range columns {
			if !m.Constraints.Binds(row, m.Owner(int(action))) {
				values[k] = 0
			}
		}
	}
	return b
}

// pull returns the force of the constraints on each action.
func pull(m *model.Model, set *feasible.Set, profile, multipliers []float64) []float64 {
	force := make([]float64, len(profile))
	if m.Constraints != nil {
		bound(m, set.Jacobian(profile)).MulTransposed(force, multipliers)
	}
	return force
}

func pointAt(m *model.Model, profile []float64) *model.Point {
	point := m.NewPoint()
	point.Set(profile)
	return point
}

// residuals returns each slope less its pull, and then the value of each constraint.
func residuals(m *model.Model, set *feasible.Set, point *model.Point, profile, multipliers []float64) []float64 {
	n := len(profile)
	r := make([]float64, n+len(multipliers))
	point.Evaluate(r[:n], m.Utilities, model.Slope)
	if m.Constraints != nil {
		floats.Sub(r[:n], pull(m, set, profile, multipliers))
		point.ConstraintValues(r[n:])
	}
	return r
}

func (s *System) evaluate() {
	n, point := len(s.Profile), pointAt(s.m, s.Profile)
	s.residual = residuals(s.m, s.set, point, s.Profile, s.Multipliers)
	s.jacobian = point.Linearize(nil, s.m.Utilities, model.SlopeGradient)
	s.a = &s.set.Pattern
	if s.m.Constraints != nil {
		s.a = s.set.Jacobian(s.Profile)
	}
	s.b = bound(s.m, s.a)

	// An action's unit is its own size. One that is 0, or nearly, takes a share of the size of the others.
	const leastShare = 1e-3
	typical := floats.Norm(s.Profile, 1) / float64(n)
	s.units, s.sizes = make([]float64, n), make([]float64, len(s.residual))
	for i, x := range s.Profile {
		width := s.m.Upper[i] - s.m.Lower[i]
		s.units[i] = max(math.Abs(x), leastShare*min(width, max(typical, leastShare*min(width, 1))))
	}
	s.jacobian.Magnitudes(s.sizes[:n], s.units)
	for row, multiplier := range s.Multipliers {
		columns, values := s.a.Row(row)
		for k, action := range columns {
			s.sizes[n+row] += model.Size(values[k]) * s.units[action]
			s.sizes[action] += model.Size(values[k] * multiplier)
		}
	}
}

// classify finds what is active, and returns the condition that is furthest from holding.
func (s *System) classify() (worst int, largest float64) {
	n := len(s.Profile)
	s.held, s.unknowns, s.Weak = make([]side, n), nil, ""
	require := func(k int, relative float64) {
		if relative > largest || math.IsNaN(relative) {
			worst, largest = k, relative
		}
	}
	relative := func(k int) float64 {
		if s.residual[k] == 0 {
			return 0
		}
		return math.Abs(s.residual[k]) / s.sizes[k]
	}
	for i, x := range s.Profile {
		lower, upper, force := s.m.Declared[0][i], s.m.Declared[1][i], s.residual[i]
		// A bound holds an action if the force on it, relative to its terms, outweighs the distance that is left.
		strength := relative(i)
		holds := func(distance float64) bool {
			return strength > negligible && distance <= min(strength, farthestMove)*s.units[i]
		}
		switch {
		case force > 0 && holds(upper-x):
			s.held[i] = atUpper
		case force < 0 && holds(x-lower), lower == upper:
			s.held[i] = atLower
		default:
			s.unknowns = append(s.unknowns, i)
			require(i, strength)
			if min(x-lower, upper-x) <= negligible*s.units[i] {
				s.Weak = s.name(i) + " is at a limit with a slope of 0"
			}
		}
		if s.held[i] != free && x != s.end(i) {
			require(i, math.Abs(x-s.end(i))/s.units[i])
		}
	}
	for row, multiplier := range s.Multipliers {
		k, strength := n+row, s.strength(row)
		if s.m.Constraints.Equality[row] || multiplier > 0 && strength > max(negligible, relative(k)) || s.residual[k] > 0 && relative(k) > negligible {
			s.unknowns = append(s.unknowns, k)
			require(k, relative(k))
			continue
		}
		require(k, strength)
		if relative(k) <= negligible {
			s.Weak = s.name(k) + " holds exactly with a multiplier of 0"
		}
	}
	return worst, largest
}

// strength is the largest share that a constraint has in the forces on an action.
func (s *System) strength(row int) (share float64) {
	columns, values := s.b.Row(row)
	for k, action := range columns {
		if force := model.Size(values[k] * s.Multipliers[row]); force > 0 {
			share = max(share, force/s.sizes[action])
		}
	}
	return share
}

// end returns the limit that holds an action.
func (s *System) end(action int) float64 { return s.m.Declared[s.held[action]-atLower][action] }

// refine takes one Newton step, and reports whether that stayed near the given profile.
func (s *System) refine(given []float64) bool {
	n := len(s.Profile)
	known := make([]float64, len(s.residual))
	for i, x := range s.Profile {
		if s.held[i] != free {
			known[i] = s.end(i) - x
		}
	}
	for row, multiplier := range s.Multipliers {
		known[n+row] = -multiplier
	}
	step, err := s.respond(s.residual, known)
	if err != nil {
		return false
	}
	floats.Add(s.Multipliers, step[n:])
	for i, x := range s.Profile {
		s.Profile[i] = min(max(x+step[i], s.m.Lower[i]), s.m.Upper[i])
		if s.held[i] != free {
			s.Profile[i] = s.end(i)
		}
		if math.Abs(s.Profile[i]-given[i]) > farthestMove*max(s.units[i], min(s.m.Upper[i]-s.m.Lower[i], 1)) {
			return false
		}
	}
	return true
}

// hasKinks reports whether any formula of some models, which may be nil, has an operation with a corner.
func hasKinks(models ...*model.Model) bool {
	var families []*model.Family
	for _, m := range slices.DeleteFunc(models, func(m *model.Model) bool { return m == nil }) {
		families = append(families, m.Utilities.Families...)
		for _, feature := range m.Features {
			families = append(families, feature.Families...)
		}
		if m.Constraints != nil {
			families = append(families, m.Constraints.Families...)
		}
		if m.Welfare != nil {
			families = append(families, m.Welfare)
		}
	}
	return slices.ContainsFunc(families, func(f *model.Family) bool {
		return f.Tape.Has(func(op autodiff.Op) bool { return op == autodiff.Abs || op == autodiff.Min || op == autodiff.Max })
	})
}

// jump is the relative difference between the two sides of a point that shows a kink.
const jump = 1e-5

// sides returns two points that lie just either side of one, in a direction that is the same on every call.
func sides(point, units []float64) (below, above []float64) {
	random := rand.New(rand.NewPCG(1, 1))
	below, above = slices.Clone(point), slices.Clone(point)
	for i, unit := range units {
		step := negligible * unit * (1 + random.Float64())
		below[i], above[i] = point[i]-step, point[i]+step
	}
	return below, above
}

// freeUnits returns the units, with 0 for each action that is at a limit.
func (s *System) freeUnits() []float64 {
	units := slices.Clone(s.units)
	for i, x := range s.Profile {
		if s.held[i] != free || min(x-s.m.Lower[i], s.m.Upper[i]-x) < 2*negligible*units[i] {
			units[i] = 0
		}
	}
	return units
}

// straddlesKink reports whether a slope or its derivative jumps at the profile.
func (s *System) straddlesKink() bool {
	if !hasKinks(s.m) {
		return false
	}
	look := func(profile []float64) (slopes, changes []float64) {
		point := pointAt(s.m, profile)
		changes = make([]float64, len(s.residual))
		point.Linearize(nil, s.m.Utilities, model.SlopeGradient).Mul(changes[:len(profile)], s.freeUnits())
		return residuals(s.m, s.set, point, profile, s.Multipliers), changes
	}
	below, above := sides(s.Profile, s.freeUnits())
	slopes, changes := look(below)
	otherSlopes, otherChanges := look(above)
	return slices.ContainsFunc(s.unknowns, func(k int) bool {
		return max(math.Abs(slopes[k]-otherSlopes[k]), math.Abs(changes[k]-otherChanges[k])) > jump*s.sizes[k]
	})
}

// welfareGradient sets dst to the derivative of welfare by each action.
func welfareGradient(dst []float64, m *model.Model, point *model.Point) {
	formulas := m.Payoffs()
	if m.Welfare != nil {
		formulas = model.NewFormulas(0, 1, []*model.Family{m.Welfare})
	}
	point.Linearize(nil, formulas, model.ValueGradient).MulTransposed(dst, slices.Repeat([]float64{1}, len(dst)))
}
