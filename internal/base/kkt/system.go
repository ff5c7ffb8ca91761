package kkt

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/linear"
)

// system is the Newton step of both methods,
//
//	(H + diag(stiffness)) dx + Bᵀ dλ = right,   A dx − diag(give) dλ = right,
//
// with H the derivative of Bᵀλ − g. An infinite stiffness holds a variable, and an infinite give drops a constraint.
// A small system is factorised. A large one goes to GMRES, preconditioned by the same system with H's diagonal for H.
// That is solved through the Schur complement A M⁻¹ Bᵀ + diag(give): each player's own constraints are eliminated
// first, so the cost is linear in the players.
type system struct {
	*method
	stiffness, give []float64

	at       *state
	jacobian Jacobian
	idlers   []int     // the unknowns that are idle
	inverse  []float64 // of each diagonal entry M
	lu       linear.LU
	gmres    linear.GMRES
	schur    *schur
	spare    [5][]float64
}

const (
	denseSize   = 200
	damping     = 1e-12 // keeps the system solvable where the field is flat
	leastWeight = 1e-8  // of a diagonal entry of the preconditioner
	difference  = 1e-7  // in units
)

func newSystem(m *method) *system {
	n, rows := len(m.now.x), len(m.Equality)
	s := &system{method: m, stiffness: make([]float64, n), give: make([]float64, rows), inverse: make([]float64, n)}
	for k := range s.spare {
		s.spare[k] = make([]float64, n+rows)
	}
	if n+rows > denseSize {
		s.schur = newSchur(s)
	}
	return s
}

// solve reports whether the step is of any use.
func (s *system) solve(at *state, step, right []float64, accuracy float64) bool {
	s.at, s.jacobian = at, nil
	if s.Derivative != nil {
		s.jacobian = s.Derivative(at.x)
	}
	for i, stiffness := range s.stiffness {
		unit, own := s.unit(i, at.x[i]), 0.0
		if s.jacobian == nil {
			own = 1 / (unit * unit)
		} else if curvature := math.Abs(s.jacobian.Diagonal()[i]) / s.size; finite(curvature) {
			own = curvature
		}
		s.inverse[i] = 1 / (stiffness + max(own, leastWeight/(unit*unit)))
	}
	s.idlers = s.idlers[:0]
	for k := range right {
		if s.idle(k) {
			s.idlers = append(s.idlers, k)
		}
	}
	precondition := s.equilibrate
	if s.schur != nil {
		s.schur.factorise()
		precondition = s.schur.solve
	}
	apply := func(dst, v []float64) {
		s.mul(dst, v)
		precondition(dst)
		for _, k := range s.idlers {
			dst[k] = v[k]
		}
	}
	precondition(right)
	if s.schur == nil {
		s.lu.Factorise(apply, len(right))
		return s.lu.Solve(step, right) && finite(floats.Norm(step, 1))
	}
	// From the preconditioner's own step on, every iterate meets the constraints' equations exactly.
	left, length := s.spare[4], linear.Norm(right)
	apply(left, right)
	floats.SubTo(left, right, left)
	missed := linear.Norm(left)
	clear(step)
	if missed > accuracy*length {
		s.gmres.Solve(s.ctx, apply, step, left, accuracy*length/missed, func() bool { return s.ctx.Err() != nil })
	}
	floats.Add(step, right)
	return finite(floats.Norm(step, 1))
}

// idle reports whether an unknown is held at 0.
func (s *system) idle(k int) bool {
	if n := len(s.stiffness); k >= n {
		return math.IsInf(s.give[k-n], 1)
	}
	return math.IsInf(s.stiffness[k], 1)
}

// equilibrate scales down the equations whose diagonal dwarfs the rest.
func (s *system) equilibrate(v []float64) {
	for i, stiffness := range s.stiffness {
		v[i] /= 1 + stiffness
	}
	for row, give := range s.give {
		v[len(s.stiffness)+row] /= 1 + give
	}
}

// mul applies the system to the unknowns that are not idle, and leaves 0 in the other equations.
func (s *system) mul(dst, v []float64) {
	n, live, pulled := len(s.stiffness), s.spare[0], s.spare[1][:len(s.stiffness)]
	copy(live, v)
	for _, k := range s.idlers {
		live[k] = 0
	}
	s.curve(dst[:n], live[:n])
	s.b.MulTransposed(pulled, live[n:])
	s.a.Mul(dst[n:], live[:n])
	for i, stiffness := range s.stiffness {
		unit := s.unit(i, s.at.x[i])
		dst[i] += pulled[i] + (stiffness+damping/(unit*unit))*live[i]
	}
	for row, give := range s.give {
		dst[n+row] -= give * live[n+row]
	}
	for k, value := range dst {
		if !finite(value) {
			dst[k] = 0
		}
	}
	for _, k := range s.idlers {
		dst[k] = 0
	}
}

// curve sets dst = H v. What has no derivative of its own is differenced, backwards if the box ends ahead.
func (s *system) curve(dst, v []float64) {
	clear(dst)
	if s.jacobian != nil {
		s.jacobian.Mul(dst, v)
		floats.Scale(-1/s.size, dst)
		if s.Linear {
			return
		}
	}
	x, near, field, length := s.at.x, s.spare[2][:len(v)], s.spare[3][:len(v)], 0.0
	for i, value := range v {
		if value != 0 {
			length = max(length, math.Abs(value)/s.unit(i, x[i]))
		}
	}
	if length == 0 {
		return
	}
	h := difference / length
	for i, value := range v {
		if ahead := x[i] + h*value; ahead < s.Lower[i] || ahead > s.Upper[i] {
			h = -h
			break
		}
	}
	floats.AddScaledTo(near, x, h, v)
	if s.jacobian == nil {
		s.Field(field, near)
		for i, slope := range field {
			dst[i] -= (slope/s.size - s.at.g[i]) / h
		}
	}
	if s.Linear {
		return
	}
	a := s.Rows(near)
	for row, lambda := range s.at.lambda {
		for entry := a.Start[row]; entry < a.Start[row+1] && lambda != 0; entry++ {
			if column := int(a.Column[entry]); s.Binds == nil || s.Binds(row, column) {
				dst[column] += lambda * (a.Value[entry]/s.sizes[row] - s.a.Value[entry]) / h
			}
		}
	}
}
