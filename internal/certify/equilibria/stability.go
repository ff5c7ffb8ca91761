package equilibria

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/internal/base/linear"
	"github.com/alphagame/alphagame/internal/model"
)

const (
	nearby     = 1e-7  // in units: a slope that a move this long could explain counts as none
	eigenLimit = 200   // actions, up to which the eigenvalues take milliseconds
	rounding   = 1e-16 // the least error of a slope, as a share of what a move of one unit does to it
	// Where equilibria merge, a profile whose slopes are off by ε has an eigenvalue of about √ε in place of 0. So the
	// sign of one is known only from this many times that.
	clearance = 10
	bend      = 1e-3 // the share of a small change in a slope that the Jacobian must miss to show a kink
	kinkWidth = 100  // how many times wider than a smooth slope's an enclosure must be to show a kink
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
	var free, held []int
	moving, resting, residual := make([]float64, n), false, rounding
	for action, x := range profile {
		span, pressed := m.Interval(action), math.Abs(slopes[action]) > nearby*sizes[action]
		switch {
		case span.Lo == span.Hi:
		case pressed && (x == span.Lo && slopes[action] < 0 || x == span.Hi && slopes[action] > 0):
			held = append(held, action)
		case pressed || math.IsNaN(slopes[action]+jacobian.Diagonal()[action]-jacobian.Diagonal()[action]):
			return false, false
		default:
			free, moving[action] = append(free, action), 1
			residual = max(residual, math.Abs(slopes[action])/max(sizes[action], math.SmallestNonzeroFloat64))
			resting = resting || min(x-span.Lo, span.Hi-x) <= nearby*units[action]
		}
	}
	rough := slices.ContainsFunc(m.Utilities.Families, func(f *model.Family) bool { return f.Rough })
	if l := (linearisation{m, jacobian, profile, slopes, units, sizes}); rough && (l.jumps(free, held) || l.bends(free)) {
		return false, false
	}
	marginal := clearance * math.Sqrt(residual)
	// Diagonal dominance proves it, whichever actions the bounds hold back.
	jacobian.Magnitudes(sizes, moving)
	if !slices.ContainsFunc(free, func(action int) bool { return !(sizes[action] < -2*(1-marginal)*jacobian.Diagonal()[action]) }) {
		return true, true
	}
	if len(free) > eigenLimit {
		return false, false
	}
	return byEigenvalues(restrict(jacobian, free), marginal, resting)
}

// linearisation is the slopes at a profile and their Jacobian. Sizes are what a move of one unit can do to each slope.
type linearisation struct {
	model                         *model.Model
	jacobian                      *model.Linear
	profile, slopes, units, sizes []float64
}

// moved returns the profile after each action takes a share of a short step.
func (l linearisation) moved(share func(action int) float64) []float64 {
	to := make([]float64, len(l.profile))
	for action, x := range l.profile {
		to[action] = l.model.Interval(action).Clamp(x + share(action)*nearby*l.units[action])
	}
	return to
}

// jumps reports whether, near the profile, the slope of a free action jumps, or that of one held to a bound lets go.
func (l linearisation) jumps(free, held []int) bool {
	lower, upper := l.moved(func(int) float64 { return -1 }), l.moved(func(int) float64 { return 1 })
	slopes := l.model.Enclose(lower, upper).Evaluate(l.model.Utilities, model.Slope)
	return slices.ContainsFunc(held, func(action int) bool { return slopes[action].Contains(0) }) ||
		slices.ContainsFunc(free, func(action int) bool { return !(slopes[action].Width() <= kinkWidth*nearby*l.sizes[action]) })
}

// bends reports whether the Jacobian fails to predict the slope of a free action on some side of the profile.
func (l linearisation) bends(free []int) bool {
	point, slopes := l.model.NewPoint(), make([]float64, len(l.profile))
	for _, sign := range []float64{-1, 1} {
		// The steps differ, since a kink may be where two actions are equal.
		to := l.moved(func(action int) float64 { return sign * (1 + math.Mod(float64(action)*math.Phi, 1)) / 2 })
		point.Set(to)
		point.Evaluate(slopes, l.model.Utilities, model.Slope)
		for _, action := range free {
			slopes[action] -= l.slopes[action]
		}
		predicted := make([]float64, len(to))
		floats.Sub(to, l.profile)
		l.jacobian.Mul(predicted, to)
		if slices.ContainsFunc(free, func(action int) bool {
			return !(math.Abs(slopes[action]-predicted[action]) <= bend*nearby*l.sizes[action])
		}) {
			return true
		}
	}
	return false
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
func byEigenvalues(jacobian *mat.Dense, marginal float64, resting bool) (stable, known bool) {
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
