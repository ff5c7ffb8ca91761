package linear_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/internal/base/linear"
)

func operator(a *mat.Dense) linear.Operator {
	return func(dst, v []float64) { mat.NewVecDense(len(dst), dst).MulVec(a, mat.NewVecDense(len(v), v)) }
}

// system returns a random matrix with a shifted diagonal, a solution and its right-hand side.
func system(n int, shift float64) (a *mat.Dense, want, b []float64) {
	random := rand.New(rand.NewPCG(uint64(n), 1))
	a, want, b = mat.NewDense(n, n, nil), make([]float64, n), make([]float64, n)
	for i := range n {
		for j := range n {
			a.Set(i, j, random.NormFloat64()/math.Sqrt(float64(n)))
		}
		a.Set(i, i, a.At(i, i)+shift)
		want[i] = random.NormFloat64()
	}
	operator(a)(b, want)
	return a, want, b
}

func TestLUSolvesAndGivesTheSignOfTheDeterminant(t *testing.T) {
	for n := 1; n <= 20; n++ {
		a, want, b := system(n, 0)
		var lu linear.LU
		lu.Factorise(operator(a), n)
		got := make([]float64, n)
		if !lu.Solve(got, b) || !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("got %v, want %v", got, want)
		}
		if lu.Sign()*mat.Det(a) <= 0 {
			t.Errorf("the sign is %v, but the determinant is %v", lu.Sign(), mat.Det(a))
		}
	}
}

func TestGMRESSolvesAcrossRestarts(t *testing.T) {
	for _, n := range []int{1, 5, 200} {
		a, want, b := system(n, 1.5)
		got := make([]float64, n)
		left := new(linear.GMRES).Solve(t.Context(), operator(a), got, b, 1e-12, func() bool { return false })
		if left > 1e-12 || !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("%d unknowns: the residual is %v and the error %v", n, left, floats.Distance(got, want, 2))
		}
	}
}

func TestASingularSystemIsReported(t *testing.T) {
	a, v, b := operator(mat.NewDense(2, 2, []float64{1, 0, 0, 0})), make([]float64, 2), []float64{0, 1}
	var lu linear.LU
	lu.Factorise(a, 2)
	if lu.Solve(v, b) {
		t.Errorf("LU gave %v", v)
	}
	if left := new(linear.GMRES).Solve(t.Context(), a, v, b, 1e-12, func() bool { return false }); left != 1 {
		t.Errorf("GMRES left %v of the residual, want all", left)
	}
}
