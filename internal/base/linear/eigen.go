// Package linear holds the numerical linear algebra that gonum lacks, or does not do safely.
package linear

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Slack bounds the error of LAPACK's eigenvalues and singular values, relative to n times the Frobenius norm.
// Their backward error is a small multiple of 2⁻⁵³ by that measure.
const Slack = 0x1p-47

// Extremes returns the least and greatest eigenvalue of a, each within Slack. It reports false if LAPACK fails.
//
// gonum's Dsterf panics on a block of entries near 1e-140, which the reduction to tridiagonal form can itself
// produce. So the matrix is scaled to a norm near 1, and shifted until no block is small.
func Extremes(a *mat.SymDense) (least, greatest float64, found bool) {
	const shift = 2 // above the scaled norm
	n := a.SymmetricDim()
	norm := mat.Norm(a, 2)
	if norm == 0 || !(norm < math.Inf(1)) {
		return 0, 0, norm == 0
	}
	_, exponent := math.Frexp(norm)
	shifted := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			shifted.SetSym(i, j, math.Ldexp(a.At(i, j), -exponent))
		}
		shifted.SetSym(i, i, shifted.At(i, i)+shift)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(shifted, false) {
		return 0, 0, false
	}
	values := eigen.Values(nil)
	return math.Ldexp(values[0]-shift, exponent), math.Ldexp(values[n-1]-shift, exponent), true
}

// lanczosSteps brings the extreme Ritz values of a matrix of a few thousand rows well within lanczosMargin.
const (
	lanczosSteps  = 120
	lanczosMargin = 1e-3 // of the spectrum's width
)

// Bracket bounds the eigenvalues of a from both sides, several times faster than Extremes finds them.
// Lanczos' method proposes each bound, and a Cholesky factorisation of the shifted matrix proves it.
// A bound that fails is infinite.
func Bracket(a *mat.SymDense) (least, greatest float64) {
	low, high := ritzValues(a)
	margin := lanczosMargin * (high - low)
	rounding := Slack * float64(a.SymmetricDim()) * mat.Norm(a, 2)
	bound := func(sign, estimate float64) float64 {
		var shifted mat.SymDense
		shifted.ScaleSym(-sign, a)
		for k := range a.SymmetricDim() {
			shifted.SetSym(k, k, shifted.At(k, k)+sign*estimate+margin)
		}
		if !new(mat.Cholesky).Factorize(&shifted) {
			return math.Inf(int(sign))
		}
		return estimate + sign*(margin+rounding)
	}
	return bound(-1, low), bound(1, high)
}

// ritzValues estimates the extreme eigenvalues from within.
func ritzValues(a *mat.SymDense) (least, greatest float64) {
	n, random := a.SymmetricDim(), rand.New(rand.NewPCG(1, 1))
	previous, current, next := make([]float64, n), make([]float64, n), make([]float64, n)
	for k := range current {
		current[k] = random.NormFloat64()
	}
	floats.Scale(1/floats.Norm(current, 2), current)
	tridiagonal, steps := mat.NewSymDense(lanczosSteps+1, nil), 0
	for beta := 0.0; steps < min(n, lanczosSteps); {
		mat.NewVecDense(n, next).MulVec(a, mat.NewVecDense(n, current))
		alpha := floats.Dot(next, current)
		floats.AddScaled(next, -alpha, current)
		floats.AddScaled(next, -beta, previous)
		beta = floats.Norm(next, 2)
		tridiagonal.SetSym(steps, steps, alpha)
		tridiagonal.SetSym(steps, steps+1, beta)
		steps++
		if beta == 0 {
			break
		}
		floats.Scale(1/beta, next)
		previous, current, next = current, next, previous
	}
	least, greatest, _ = Extremes(tridiagonal.SliceSym(0, steps).(*mat.SymDense))
	return least, greatest
}
