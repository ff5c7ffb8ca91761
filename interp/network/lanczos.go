package network

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// spectralNorm returns ‖G‖₂, given G and its transpose, by the Lanczos method on GᵀG.
//
// It keeps three vectors and does not reorthogonalise: lost orthogonality repeats eigenvalues
// that have converged, and leaves the largest as it is. Where the top of the spectrum has no
// gap, as on a long path, the error after k steps falls like 1/k², so the gain over the last
// half of the steps exceeds the error that remains, and serves as the test for stopping.
func spectralNorm(ctx context.Context, g, t *Network) (norm float64, converged bool, err error) {
	const (
		tolerance = 1e-8
		budget    = 4e9 // entries of matrices and vectors visited
	)
	if g.Arcs() == 0 {
		return 0, true, nil
	}
	// Dividing by the largest weight keeps the squares from overflowing or vanishing.
	scale := floats.Norm(g.Weight, math.Inf(1))
	if scale < 1e-50 || scale > 1e50 {
		divide := func(_, _ int, w float64) float64 { return w / scale }
		g, t = g.mapWeights(divide), t.mapWeights(divide)
	} else {
		scale = 1
	}
	n := g.Nodes.Len()
	v, previous, image := startVector(g), make([]float64, n), make([]float64, n)
	var diagonal, beside, estimates []float64
	steps := int(min(max(budget/float64(2*g.Arcs()+6*n), 50), 1e5))
	beta := 0.0
	for k, check := 1, 1; ; k++ {
		if err := ctx.Err(); err != nil {
			return 0, false, err
		}
		g.multiply(image, v, 0)
		t.multiply(previous, image, -beta)
		alpha := floats.Dot(v, previous)
		floats.AddScaled(previous, -alpha, v)
		beta = math.Sqrt(floats.Dot(previous, previous))
		diagonal = append(diagonal, alpha)
		exhausted := beta <= 1e-14*alpha
		if k == check || k == steps || exhausted {
			check = k + 1 + k/8 // six checks span a doubling of k
			top := largestEigenvalue(diagonal, beside)
			estimates = append(estimates, top)
			last := len(estimates) - 1
			converged = exhausted || k >= 20 && top-estimates[last-6] <= tolerance*top
			if converged || k == steps {
				return scale * math.Sqrt(top), converged, nil
			}
		}
		beside = append(beside, beta)
		floats.Scale(1/beta, previous)
		v, previous = previous, v
	}
}

// startVector returns a fixed unit vector. Without negative weights a leading singular vector
// has no negative entry, so the constant vector is never orthogonal to it and is often close.
func startVector(g *Network) []float64 {
	v := slices.Repeat([]float64{1}, g.Nodes.Len())
	if floats.Min(g.Weight) < 0 && floats.Max(g.Weight) > 0 {
		rng := rand.New(rand.NewPCG(1, 1))
		for i := range v {
			v[i] = rng.NormFloat64()
		}
	}
	floats.Scale(1/floats.Norm(v, 2), v)
	return v
}

// multiply sets y to G x + c y.
func (g *Network) multiply(y, x []float64, c float64) {
	for i := range y {
		columns, weights := g.row(i)
		sum := 0.0
		for k, j := range columns {
			sum += weights[k] * x[j]
		}
		y[i] = sum + c*y[i]
	}
}

// largestEigenvalue bisects for the top of a positive semidefinite tridiagonal matrix T.
// A number x lies above it exactly when every pivot of x - T is positive.
func largestEigenvalue(diagonal, beside []float64) float64 {
	lo := floats.Max(diagonal)
	hi := 3 * lo
	for range 60 {
		x := (lo + hi) / 2
		pivot := x - diagonal[0]
		for k := 0; k < len(beside) && pivot > 0; k++ {
			pivot = x - diagonal[k+1] - beside[k]*beside[k]/pivot
		}
		if pivot > 0 {
			hi = x
		} else {
			lo = x
		}
	}
	return lo
}
