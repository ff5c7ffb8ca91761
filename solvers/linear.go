package solvers

import (
	"slices"

	"github.com/alphagame/alphagame/internal/base/linear"
	"github.com/alphagame/alphagame/internal/base/parallel"
)

// A system is factorised if it has at most denseSize unknowns, or at most denseRescueSize once GMRES has failed.
const (
	denseSize       = 128
	denseRescueSize = 600
)

// factorisationCost is how many of its n² entries cost as much to factorise as one gradient does to find.
const factorisationCost = 100

// linearSystem solves A v = b for A = diag(shift) − diag(rows) J diag(columns), the form of every Newton step.
// The caller scales it so that the diagonal is near 1, which is all the preconditioning that GMRES gets.
type linearSystem struct {
	run                  *run
	shift, rows, columns []float64
	jacobian             linearMap
	gmres                linear.GMRES
	lu                   linear.LU
	dense                bool // whether to use lu
}

func newLinearSystem(r *run) *linearSystem {
	return &linearSystem{
		run: r, shift: r.vector(), rows: r.vector(), columns: r.vector(),
		dense: len(r.lower) <= denseSize,
	}
}

// prepare readies the system for solving, once the three diagonals are set.
func (s *linearSystem) prepare(jacobian linearMap) {
	s.jacobian = jacobian
	if s.dense {
		s.factorise()
	}
}

// mul sets dst = A v. A row of J that is not finite is left out.
func (s *linearSystem) mul(dst, v []float64) {
	scaled, _ := s.run.scratch()
	moves := false
	for i, value := range v {
		scaled[i] = s.columns[i] * value
		moves = moves || scaled[i] != 0
	}
	if moves {
		s.jacobian.Mul(dst, scaled)
	} else {
		clear(dst)
	}
	parallel.Strips(len(dst), func(from, to int) {
		for i := from; i < to; i++ {
			product := dst[i]
			dst[i] = s.shift[i] * v[i]
			if finite(product) {
				dst[i] -= s.rows[i] * product
			}
		}
	})
}

func (s *linearSystem) factorise() {
	n := len(s.shift)
	s.lu.Factorise(s.mul, n)
	s.run.work.gradients += n * n / factorisationCost
}

// solve sets v so that ‖A v − b‖ ≤ accuracy × ‖b‖, or as near as it gets. It reports whether v is of any use.
func (s *linearSystem) solve(v, b []float64, accuracy float64) bool {
	if !s.dense {
		left := s.gmres.Solve(s.run.ctx, s.mul, v, b, accuracy, s.run.halted)
		if left <= accuracy || len(v) > denseRescueSize || s.run.halted() {
			return left < 1 && allFinite(v)
		}
		s.dense = true
		s.factorise()
	}
	return s.lu.Solve(v, b) && allFinite(v)
}

// orientation returns the sign of the determinant of A, or 0 if A is not factorised.
func (s *linearSystem) orientation() float64 {
	if !s.dense {
		return 0
	}
	return s.lu.Sign()
}

func allFinite(v []float64) bool {
	return !slices.ContainsFunc(v, func(x float64) bool { return !finite(x) })
}
