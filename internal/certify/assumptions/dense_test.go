package assumptions

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/autodiff/interval"
)

func TestSpectraHoldForEveryMatrixWithin(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 1))
		n, width := 1+r.IntN(6), []float64{0, 0.01, 2}[r.IntN(3)]
		d, within := make(dense, n), mat.NewDense(n, n, nil)
		for i := range n {
			for j := range n {
				lo := r.NormFloat64()
				d[i] = append(d[i], interval.Interval{Lo: lo, Hi: lo + width*r.Float64()})
				within.Set(i, j, []float64{lo, d[i][j].Hi}[r.IntN(2)])
			}
		}
		// The square of the norm is the greatest eigenvalue of AᵀA.
		var product, sum mat.Dense
		product.Mul(within.T(), within)
		sum.Add(within, within.T())
		squares, doubled := spectrum(t, &product), spectrum(t, &sum)
		if norm := d.norm(); !norm.Max(interval.Point(0)).Square().Contains(squares[n-1]) || width == 0 && norm.Width() > 1e-11 {
			t.Errorf("seed %d: the norm is in %v, but its square is %v", seed, norm, squares[n-1])
		}
		if all := d.eigenvalues(); !all.Contains(doubled[0]/2) || !all.Contains(doubled[n-1]/2) {
			t.Errorf("seed %d: the eigenvalues are in %v, but are half of %v", seed, all, doubled)
		}
	}
}

func spectrum(t *testing.T, symmetric *mat.Dense) []float64 {
	t.Helper()
	var eigen mat.EigenSym
	if raw := symmetric.RawMatrix(); !eigen.Factorize(mat.NewSymDense(raw.Rows, raw.Data), false) {
		t.Fatal("no eigenvalues")
	}
	return eigen.Values(nil)
}

func TestUnboundedEntryProvesNothing(t *testing.T) {
	d := dense{{interval.Point(-1), interval.Entire()}, {interval.Point(0), interval.Point(-1)}}
	if d.norm() != interval.Entire() || d.eigenvalues() != interval.Entire() {
		t.Errorf("the norm is in %v and the eigenvalues in %v", d.norm(), d.eigenvalues())
	}
}
