package linear

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// LU solves systems by Gaussian elimination with partial pivoting. Unlike mat.LU, it spends nothing on
// a condition number. The zero value is ready, and serves matrices of one size.
type LU struct {
	factors    blas64.General // of Aᵀ, whose rows are the products of A with the unit vectors
	pivots     []int
	invertible bool
}

// Factorise forms the n × n matrix A from n products, and factorises it.
func (f *LU) Factorise(a Operator, n int) {
	if f.pivots == nil {
		f.factors = blas64.General{Rows: n, Cols: n, Stride: n, Data: make([]float64, n*n)}
		f.pivots = make([]int, n)
	}
	unit := make([]float64, n)
	for j := range n {
		unit[j] = 1
		a(f.factors.Data[j*n:(j+1)*n], unit)
		unit[j] = 0
	}
	f.invertible = lapack64.Getrf(f.factors, f.pivots)
}

// Solve sets v so that A v = b. It reports false if A is singular.
func (f *LU) Solve(v, b []float64) bool {
	if f.invertible {
		copy(v, b)
		lapack64.Getrs(blas.Trans, f.factors, blas64.General{Rows: len(v), Cols: 1, Stride: 1, Data: v}, f.pivots)
	}
	return f.invertible
}

// Sign returns the sign of the determinant of an invertible A.
func (f *LU) Sign() float64 {
	sign := 1.0
	for i, pivot := range f.pivots {
		if (pivot != i) != (f.factors.Data[i*f.factors.Stride+i] < 0) {
			sign = -sign
		}
	}
	return sign
}
