// Package feasible is the set of profiles that meet a game's constraints: their values and derivatives (set.go),
// the bounds that they imply (implied.go), profiles in it (inner.go), and the proof that there are none (empty.go).
package feasible

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/kkt"
	"github.com/alphagame/alphagame/internal/base/linear"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// Set is the constraints of a model. It never changes, so goroutines may share it.
type Set struct {
	*model.Constraints
	// Pattern has an entry for each action that each constraint holds. Its values are those of the linear ones.
	Pattern linear.Sparse
	// Linear says which constraints are. Coefficients encloses their entries.
	Linear       []bool
	Coefficients []interval.Interval

	model                *model.Model
	start, rows, entries []int32                    // the pattern by columns
	offsets              func() []interval.Interval // the values at 0
}

// Of returns the constraints of a model, which may have none.
func Of(m *model.Model) *Set { return model.Derived(m, newSet) }

func newSet(m *model.Model) *Set {
	s := &Set{Constraints: m.Constraints, model: m, Linear: make([]bool, m.Constraints.Count())}
	s.Pattern.Start = []int32{0}
	isLinear := map[*model.Family]bool{}
	for row := range s.Linear {
		f, member := s.Locate(row)
		if _, known := isLinear[f]; !known {
			isLinear[f] = simplify.FamilyDegree(f, model.Value) <= 1
		}
		first := len(s.Pattern.Column)
		for _, k := range f.Tape.Inputs() {
			if f.Inputs[k].Feature != nil {
				for action := range f.Terms(member, k) {
					s.Pattern.Column = append(s.Pattern.Column, int32(action))
				}
			}
		}
		slices.Sort(s.Pattern.Column[first:])
		s.Pattern.Column = s.Pattern.Column[:first+len(slices.Compact(s.Pattern.Column[first:]))]
		s.Pattern.Start, s.Linear[row] = append(s.Pattern.Start, int32(len(s.Pattern.Column))), isLinear[f]
	}
	s.start, s.rows, s.entries = s.Pattern.Transpose(m.Size())
	s.Coefficients, s.Pattern.Value = make([]interval.Interval, len(s.Pattern.Column)), make([]float64, len(s.Pattern.Column))
	s.offsets = sync.OnceValue(func() []interval.Interval {
		zero := make([]float64, m.Size())
		return m.Enclose(zero, zero).ConstraintValues(s.Constraints)
	})
	centre := m.Centre()
	s.differentiate(s.Coefficients, m.Enclose(centre, centre), true)
	for entry, coefficient := range s.Coefficients {
		s.Pattern.Value[entry] = coefficient.Mid()
	}
	return s
}

// AllLinear reports whether every constraint is linear.
func (s *Set) AllLinear() bool { return !slices.Contains(s.Linear, false) }

// differentiate encloses the entries of the linear constraints, or of the others.
func (s *Set) differentiate(entries []interval.Interval, at *model.Ranges, linear bool) {
	machines, slopes := map[*model.Family]*autodiff.Intervals{}, map[*model.Feature][]interval.Interval{}
	var inputs []interval.Interval
	for row := range s.Linear {
		if s.Linear[row] != linear {
			continue
		}
		f, member := s.Locate(row)
		tape, first := f.Program(model.ValueGradient), s.Pattern.Start[row]
		if machines[f] == nil {
			machines[f] = tape.Intervals()
		}
		inputs = slices.Grow(inputs[:0], len(f.Inputs))[:len(f.Inputs)]
		at.Inputs(inputs, f, member, tape.Inputs())
		machines[f].Run(inputs)
		columns := s.Pattern.Column[first:s.Pattern.Start[row+1]]
		for _, k := range f.Tape.Inputs() {
			feature := f.Inputs[k].Feature
			if feature == nil {
				continue
			}
			if slopes[feature] == nil && !feature.Identity() {
				slopes[feature] = at.Evaluate(&feature.Formulas, model.Slope)
			}
			for action, weight := range f.Terms(member, k) {
				part := machines[f].Output(k).Scale(weight)
				if !feature.Identity() {
					part = part.Mul(slopes[feature][action-feature.First])
				}
				place, _ := slices.BinarySearch(columns, int32(action))
				entries[int(first)+place] = entries[int(first)+place].Add(part)
			}
		}
	}
}

// Jacobian returns the derivatives of the constraints at a profile. The caller must not change it.
func (s *Set) Jacobian(profile []float64) *linear.Sparse {
	if s.AllLinear() {
		return &s.Pattern
	}
	entries, jacobian := make([]interval.Interval, len(s.Coefficients)), s.Pattern
	s.differentiate(entries, s.model.Enclose(profile, profile), false)
	jacobian.Value = slices.Clone(jacobian.Value)
	for entry, value := range entries {
		jacobian.Value[entry] += value.Mid()
	}
	return &jacobian
}

// Holding yields the constraints that hold an action, and its entry in each.
func (s *Set) Holding(action int) iter.Seq2[int, int] {
	return func(yield func(row, entry int) bool) {
		for k := s.start[action]; k < s.start[action+1] && yield(int(s.rows[k]), int(s.entries[k])); k++ {
		}
	}
}

// Binding lists the constraints that bind a player.
func (s *Set) Binding(player model.Player) (rows []int) {
	for action := range s.model.ActionsOf(player) {
		for row := range s.Holding(action) {
			if s.Binds(row, player) {
				rows = append(rows, row)
			}
		}
	}
	slices.Sort(rows)
	return slices.Compact(rows)
}

// Violation bounds how far the value of a constraint is from what it should be.
func (s *Set) Violation(row int, value interval.Interval) float64 {
	if s.Equality[row] {
		return value.Magnitude()
	}
	return max(value.Hi, 0)
}

// Sizes returns what each constraint's violation is relative to: how much it changes when each action moves by its size.
func (s *Set) Sizes(profile []float64) []float64 {
	return changes(s.Jacobian(profile), s.Count(), func(action int) float64 { return size(s.model.Interval(action), profile[action]) })
}

// size is how far a value lies into its interval, seen from 0, or 1 if that is more, or the width if that is less.
func size(span interval.Interval, x float64) float64 {
	return min(max(math.Abs(x-span.Clamp(0)), 1), span.Width())
}

// fewFloats is the share of an action that is only its rounding.
const fewFloats = 0x1p-49

// shift returns how far a tolerance lets an action move.
func shift(span interval.Interval, x, tolerance float64) float64 {
	return max(tolerance*size(span, x), fewFloats*math.Abs(x))
}

// Near returns the part of an interval that is within that shift.
func Near(span interval.Interval, x, tolerance float64) interval.Interval {
	step := shift(span, x, tolerance)
	return span.Meet(interval.Point(x).Add(interval.Interval{Lo: -step, Hi: step}))
}

// changes returns how much each constraint changes, to first order, when each action moves by a step.
func changes(jacobian *linear.Sparse, count int, step func(action int) float64) []float64 {
	sums := make([]float64, count)
	for row := range sums {
		columns, values := jacobian.Row(row)
		for k, action := range columns {
			sums[row] += model.Size(values[k]) * step(int(action))
		}
	}
	return sums
}

// longRow is the number of actions from which the rounding of a running sum matters.
const longRow = 256

// values encloses the constraints at a profile. The enclosure of a running sum widens with every term, and a shared
// constraint's multiplier would turn that into a gain. So a long linear constraint is added up in pairs.
func (s *Set) values(profile []float64, at *model.Ranges) []interval.Interval {
	values := at.ConstraintValues(s.Constraints)
	for row, value := range values {
		if from, to := s.Pattern.Start[row], s.Pattern.Start[row+1]; s.Linear[row] && to-from >= longRow {
			values[row] = value.Meet(s.offsets()[row].Add(s.inPairs(profile, from, to)))
		}
	}
	return values
}

func (s *Set) inPairs(profile []float64, from, to int32) interval.Interval {
	if to-from == 1 {
		return s.Coefficients[from].Scale(profile[s.Pattern.Column[from]])
	}
	return s.inPairs(profile, from, from+(to-from)/2).Add(s.inPairs(profile, from+(to-from)/2, to))
}

// Standing is how a profile meets the constraints.
type Standing struct {
	Values    []interval.Interval
	Violation float64 // the largest
	// Broken lists the constraints that are past their tolerance, the furthest first. Binding lists those within it of 0.
	Broken, Binding []int
}

// Judge holds each constraint to a tolerance, at the profile that at encloses. It may fail by what shifting the actions
// by the tolerance would mend. Its slopes overstate that where they are steep, or lead out of the box, so past rounding
// its values nearby must agree.
func (s *Set) Judge(profile []float64, at *model.Ranges, tolerance float64) Standing {
	m, standing, jacobian := s.model, Standing{Values: s.values(profile, at)}, s.Jacobian(profile)
	allowed := changes(jacobian, s.Count(), func(action int) float64 { return shift(m.Interval(action), profile[action], tolerance) })
	rounding := changes(jacobian, s.Count(), func(action int) float64 { return fewFloats * math.Abs(profile[action]) })
	nearby := sync.OnceValue(func() []interval.Interval { return s.nearby(profile, tolerance) })
	violation := func(row int) float64 { return s.Violation(row, standing.Values[row]) }
	for row, value := range standing.Values {
		standing.Violation = max(standing.Violation, violation(row))
		switch {
		case math.IsInf(violation(row), 1) || violation(row) > allowed[row],
			violation(row) > rounding[row] && s.Fails(row, nearby()[row], rounding[row]):
			standing.Broken = append(standing.Broken, row)
		case value.Hi >= -allowed[row]:
			standing.Binding = append(standing.Binding, row)
		}
	}
	slices.SortStableFunc(standing.Broken, func(a, b int) int { return cmp.Compare(violation(b)/allowed[b], violation(a)/allowed[a]) })
	return standing
}

// nearby encloses the constraints on the profiles within a tolerance of one.
func (s *Set) nearby(profile []float64, tolerance float64) []interval.Interval {
	lower, upper := make([]float64, len(profile)), make([]float64, len(profile))
	for action, x := range profile {
		near := Near(s.model.Interval(action), x, tolerance)
		lower[action], upper[action] = near.Lo, near.Hi
	}
	return s.model.Enclose(lower, upper).ConstraintValues(s.Constraints)
}

// Fails reports whether each of some values violates a constraint by more than is allowed.
func (s *Set) Fails(row int, values interval.Interval, allowed float64) bool {
	return values.Lo > allowed || s.Equality[row] && values.Hi < -allowed
}

// Rounding is the tolerance of a profile that counts as feasible itself, as a witness must be.
const Rounding = 0x1p-44

// Contains reports whether a profile is feasible but for rounding.
func (s *Set) Contains(profile []float64) bool { return s.Within(profile, Rounding) }

// Within reports whether a profile meets every constraint within a tolerance.
func (s *Set) Within(profile []float64, tolerance float64) bool {
	return s.Count() == 0 || s.Judge(profile, s.model.Enclose(profile, profile), tolerance).Broken == nil
}

// Pose fills in all of a problem but its field. If shared, every constraint binds every action.
// The box is the declared one, so that a bound that a constraint implies does not take its multiplier.
func (s *Set) Pose(p *kkt.Problem, shared bool) {
	m := s.model
	p.Lower, p.Upper, p.Owners = m.Declared[0], m.Declared[1], m.OwnerIndices()
	if s.Count() == 0 {
		return
	}
	point := m.NewPoint()
	p.Equality, p.Rows, p.Linear = s.Equality, s.Jacobian, s.AllLinear()
	p.Values = func(dst, x []float64) {
		point.Set(x)
		point.ConstraintValues(dst)
	}
	if !shared && slices.Max(s.On) != model.Nobody {
		p.Binds = func(row, action int) bool { return s.Binds(row, m.Owner(action)) }
	}
}
