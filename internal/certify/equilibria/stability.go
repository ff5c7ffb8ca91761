package equilibria

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/internal/base/linear"
	"github.com/alphagame/alphagame/internal/model"
)

const (
	nearby     = 1e-7 // in units: a slope that a move this long could explain counts as none
	eigenLimit = 200  // actions, up to which the eigenvalues take milliseconds
	marginal   = 1e-8 // the share of the Jacobian's size within which the sign of an eigenvalue is not known
	kinkWidth  = 100  // how many times wider than a smooth slope's an enclosure must be to show a kink
)

// Stable reports whether projected gradient dynamics, ẋ = g(x), return to an equilibrium from near it. It judges by the
// linearisation in floating point, over the actions that are not pressed to a bound.
func Stable(m *model.Model, profile []float64) (stable, known bool) {
	n, point := m.Size(), m.NewPoint()
	point.Set(profile)
	slopes, units, sizes := make([]float64, n), make([]float64, n), make([]float64, n)
	point.Evaluate(slopes, m.Utilities, model.Slope)
	for action, x := range profile {
		units[action] = min(m.Interval(action).Width(), max(1, math.Abs(x)))
	}
	jacobian := point.Linearize(nil, m.Utilities, model.SlopeGradient)
	jacobian.Magnitudes(sizes, units)
	var free []int
	moving, resting := make([]float64, n), false
	for action, x := range profile {
		span, pressed := m.Interval(action), math.Abs(slopes[action]) > nearby*sizes[action]
		switch {
		case span.Lo == span.Hi, pressed && (x == span.Lo && slopes[action] < 0 || x == span.Hi && slopes[action] > 0):
		case pressed || math.IsNaN(slopes[action]+jacobian.Diagonal()[action]-jacobian.Diagonal()[action]):
			return false, false
		default:
			free, moving[action] = append(free, action), 1
			resting = resting || min(x-span.Lo, span.Hi-x) <= nearby*units[action]
		}
	}
	if kinked(m, profile, units, sizes, free) {
		return false, false
	}
	// Diagonal dominance proves it, whichever actions the bounds hold back.
	jacobian.Magnitudes(sizes, moving)
	if !slices.ContainsFunc(free, func(action int) bool { return !(sizes[action] < -2*(1-marginal)*jacobian.Diagonal()[action]) }) {
		return true, true
	}
	if len(free) > eigenLimit {
		return false, false
	}
	return byEigenvalues(restrict(jacobian, free), resting)
}

// kinked reports whether the slope of a free action jumps near the profile.
func kinked(m *model.Model, profile, units, sizes []float64, free []int) bool {
	if !slices.ContainsFunc(m.Utilities.Families, func(f *model.Family) bool { return f.Rough }) {
		return false
	}
	lower, upper := make([]float64, len(profile)), make([]float64, len(profile))
	for action, x := range profile {
		lower[action], upper[action] = m.Interval(action).Clamp(x-nearby*units[action]), m.Interval(action).Clamp(x+nearby*units[action])
	}
	slopes := m.Enclose(lower, upper).Evaluate(m.Utilities, model.Slope)
	return slices.ContainsFunc(free, func(action int) bool { return !(slopes[action].Width() <= kinkWidth*nearby*sizes[action]) })
}

func restrict(jacobian *model.Linear, free []int) *mat.Dense {
	dense := mat.NewDense(len(free), len(free), nil)
	for row, action := range free {
		entries := dense.RawRowView(row)
		entries[row] = jacobian.Diagonal()[action]
		jacobian.Row(action, func(other int, part float64) {
			if column, isFree := slices.BinarySearch(free, other); isFree {
				entries[column] += part
			}
		})
	}
	return dense
}

// byEigenvalues judges a Jacobian. If an action rests on a bound with no slope, the dynamics are not linear, and only
// a negative definite matrix decides.
func byEigenvalues(jacobian *mat.Dense, resting bool) (stable, known bool) {
	size, margin := jacobian.RawMatrix().Rows, marginal*mat.Norm(jacobian, math.Inf(1))
	if math.IsNaN(margin - margin) {
		return false, false
	}
	if resting {
		var sum mat.Dense
		sum.Add(jacobian, jacobian.T())
		_, greatest, found := linear.Extremes(mat.NewSymDense(size, sum.RawMatrix().Data))
		return found && greatest < -margin, found && greatest < -margin
	}
	var eigen mat.Eigen
	if !eigen.Factorize(jacobian, mat.EigenNone) {
		return false, false
	}
	greatest := math.Inf(-1)
	for _, value := range eigen.Values(nil) {
		greatest = max(greatest, real(value))
	}
	return greatest < -margin, math.Abs(greatest) > margin
}
