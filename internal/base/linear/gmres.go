package linear

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/memory"
)

const (
	longestCycle  = 40      // products between restarts
	shortestCycle = 6       // however large the game
	basisSize     = 1 << 22 // the numbers that the basis may hold, between those two
	mostProducts  = 120     // for one system
	stagnation    = 0.99    // a cycle that leaves this share of the residual is the last
)

// Operator sets dst to the product of a square matrix with v.
type Operator func(dst, v []float64)

// GMRES is the restarted method of Saad and Schultz (1986). It needs only products with the matrix,
// and takes a vector of memory only when it comes to need one. The zero value is ready.
type GMRES struct {
	basis [][]float64
	// The Hessenberg matrix by columns, made triangular by Givens rotations, and the rotated right-hand side.
	triangle       [longestCycle][longestCycle + 1]float64
	cosines, sines [longestCycle]float64
	side           [longestCycle + 1]float64
}

// Solve works on A v = b from v = 0, and returns ‖A v − b‖ / ‖b‖, which it tries to bring down to accuracy.
// It asks halted before each restart.
func (k *GMRES) Solve(ctx context.Context, a Operator, v, b []float64, accuracy float64, halted func() bool) float64 {
	clear(v)
	size := Norm(b)
	if size == 0 {
		return 0
	}
	cycle := min(max(basisSize/len(v), shortestCycle), longestCycle)
	residual := k.vector(0, len(v))
	copy(residual, b)
	left := size
	for products := cycle; ; products += cycle {
		before := left
		left = k.improve(ctx, a, v, cycle, accuracy*size)
		if left <= accuracy*size || !(left < stagnation*before) || products >= mostProducts || halted() {
			return left / size
		}
		a(residual, v)
		floats.SubTo(residual, b, residual)
	}
}

// improve runs one cycle from the residual in the first basis vector. It adds to v and returns the norm that is left.
func (k *GMRES) improve(ctx context.Context, a Operator, v []float64, cycle int, goal float64) float64 {
	length := Norm(k.basis[0])
	k.side[0] = length
	steps := 0
	for steps < cycle && math.Abs(k.side[steps]) > goal && ctx.Err() == nil {
		floats.Scale(1/length, k.basis[steps])
		next, column := k.vector(steps+1, len(v)), &k.triangle[steps]
		a(next, k.basis[steps])
		for i, earlier := range k.basis[:steps+1] {
			column[i] = floats.Dot(next, earlier)
			floats.AddScaled(next, -column[i], earlier)
		}
		length = Norm(next)
		column[steps+1] = length
		if !k.rotate(steps) {
			break
		}
		steps++
	}
	for j := steps - 1; j >= 0; j-- {
		weight := k.side[j] / k.triangle[j][j]
		floats.AddScaled(k.side[:j], -weight, k.triangle[j][:j])
		floats.AddScaled(v, weight, k.basis[j])
	}
	return math.Abs(k.side[steps])
}

// rotate clears the entry below the diagonal in column j. It fails if the matrix is singular.
func (k *GMRES) rotate(j int) bool {
	column := &k.triangle[j]
	for i := range j {
		c, s := k.cosines[i], k.sines[i]
		column[i], column[i+1] = c*column[i]+s*column[i+1], c*column[i+1]-s*column[i]
	}
	pivot := math.Hypot(column[j], column[j+1])
	if !(pivot > 0 && pivot < math.Inf(1)) {
		return false
	}
	k.cosines[j], k.sines[j] = column[j]/pivot, column[j+1]/pivot
	column[j] = pivot
	k.side[j], k.side[j+1] = k.cosines[j]*k.side[j], -k.sines[j]*k.side[j]
	return true
}

func (k *GMRES) vector(index, size int) []float64 {
	if index == len(k.basis) {
		k.basis = append(k.basis, memory.Make[float64](size))
	}
	return k.basis[index]
}

// Norm returns the Euclidean length of v. Unlike floats.Norm, it spends nothing to guard against overflow.
func Norm(v []float64) float64 { return math.Sqrt(floats.Dot(v, v)) }
