package assumptions

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// denseLimit is the most actions for which a matrix is formed.
const denseLimit = 500

// dense is a square matrix of intervals.
type dense [][]interval.Interval

// slack bounds the error of LAPACK's eigenvalues and singular values, relative to n times the Frobenius norm.
// Their backward error is a small multiple of 2⁻⁵³ by that measure.
const slack = 0x1p-47

// split returns the midpoints of some entries, and a bound on how far any matrix within them moves the
// eigenvalues or singular values as computed. It returns nil if an entry has no bound.
func (d dense) split(entry func(i, j int) interval.Interval) (middle *mat.Dense, radius float64) {
	n := len(d)
	middle = mat.NewDense(n, n, nil)
	rows, columns := make([]float64, n), make([]float64, n)
	for i := range n {
		for j := range n {
			x := entry(i, j)
			if !(x.Magnitude() < 1e150) {
				return nil, math.Inf(1)
			}
			middle.Set(i, j, x.Mid())
			reach := x.Sub(interval.Point(x.Mid())).Magnitude()
			rows[i], columns[j] = interval.AddUp(rows[i], reach), interval.AddUp(columns[j], reach)
		}
	}
	radius = interval.Point(slices.Max(rows)).Scale(slices.Max(columns)).Sqrt().Hi
	return middle, interval.AddUp(radius, slack*float64(n)*mat.Norm(middle, 2))
}

// norm encloses the spectral norm.
func (d dense) norm() interval.Interval {
	var svd mat.SVD
	middle, radius := d.split(func(i, j int) interval.Interval { return d[i][j] })
	if middle == nil || !svd.Factorize(middle, mat.SVDNone) {
		return interval.Entire()
	}
	return interval.Point(svd.Values(nil)[0]).Add(interval.Interval{Lo: -radius, Hi: radius})
}

// eigenvalues encloses those of the symmetric part.
func (d dense) eigenvalues() interval.Interval {
	var eigen mat.EigenSym
	middle, radius := d.split(func(i, j int) interval.Interval { return d[i][j].Add(d[j][i]).Scale(0.5) })
	if middle == nil || !eigen.Factorize(mat.NewSymDense(len(d), middle.RawMatrix().Data), false) {
		return interval.Entire()
	}
	values := eigen.Values(nil)
	return interval.Interval{Lo: values[0], Hi: values[len(d)-1]}.Add(interval.Interval{Lo: -radius, Hi: radius})
}
