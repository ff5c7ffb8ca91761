package solvers

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// A system is factorised if it has at most denseSize unknowns, or at most denseRescueSize once GMRES has failed.
const (
	denseSize       = 128
	denseRescueSize = 600
)

// linearSystem solves A v = b for A = diag(shift) − diag(rows) J diag(columns), the form of every Newton step.
// The caller scales it so that the diagonal is near 1, which is all the preconditioning that GMRES gets.
type linearSystem struct {
	run                  *run
	shift, rows, columns []float64
	jacobian             linearMap
	krylov               gmres

	dense      bool
	factors    blas64.General // the LU factors of Aᵀ
	pivots     []int
	invertible bool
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
	for i, product := range dst {
		dst[i] = s.shift[i] * v[i]
		if finite(product) {
			dst[i] -= s.rows[i] * product
		}
	}
}

func (s *linearSystem) factorise() {
	n := len(s.shift)
	if s.pivots == nil {
		s.factors = blas64.General{Rows: n, Cols: n, Stride: n, Data: make([]float64, n*n)}
		s.pivots = make([]int, n)
	}
	_, basis := s.run.scratch()
	clear(basis)
	for j := range n {
		basis[j] = 1
		s.mul(s.factors.Data[j*n:(j+1)*n], basis)
		basis[j] = 0
	}
	s.run.work.gradients += n * n / 100 // the factorisation, against a dense product
	s.invertible = lapack64.Getrf(s.factors, s.pivots)
}

// solve sets v so that ‖A v − b‖ ≤ accuracy × ‖b‖, or as near as it gets. It reports whether v is of any use.
func (s *linearSystem) solve(v, b []float64, accuracy float64) bool {
	if !s.dense {
		left := s.krylov.solve(s, v, b, accuracy)
		if left <= accuracy || len(v) > denseRescueSize || s.run.halted() {
			return left < 1 && allFinite(v)
		}
		s.dense = true
		s.factorise()
	}
	if !s.invertible {
		return false
	}
	copy(v, b)
	lapack64.Getrs(blas.Trans, s.factors, blas64.General{Rows: len(v), Cols: 1, Stride: 1, Data: v}, s.pivots)
	return allFinite(v)
}

// orientation returns the sign of the determinant of A, or 0 if A is not factorised.
func (s *linearSystem) orientation() float64 {
	if !s.dense {
		return 0
	}
	sign := 1.0
	for i, pivot := range s.pivots {
		if (pivot != i) != (s.factors.Data[i*s.factors.Stride+i] < 0) {
			sign = -sign
		}
	}
	return sign
}

func allFinite(v []float64) bool {
	for _, value := range v {
		if !finite(value) {
			return false
		}
	}
	return true
}
