package assumptions

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/linear"
)

const (
	denseLimit   = 500   // the most actions for which a matrix is formed
	largestEntry = 1e150 // its square is still a float
)

// dense is a square matrix of intervals.
type dense [][]interval.Interval

// split returns the midpoints of some entries, and a bound on how far any matrix within them moves the
// eigenvalues or singular values as computed. It returns nil if an entry has no bound.
func (d dense) split(entry func(i, j int) interval.Interval) (middle *mat.Dense, radius float64) {
	n := len(d)
	middle = mat.NewDense(n, n, nil)
	rows, columns := make([]float64, n), make([]float64, n)
	for i := range n {
		for j := range n {
			x := entry(i, j)
			if !(x.Magnitude() < largestEntry) {
				return nil, math.Inf(1)
			}
			middle.Set(i, j, x.Mid())
			reach := x.Sub(interval.Point(x.Mid())).Magnitude()
			rows[i], columns[j] = interval.AddUp(rows[i], reach), interval.AddUp(columns[j], reach)
		}
	}
	radius = interval.Point(slices.Max(rows)).Scale(slices.Max(columns)).Sqrt().Hi
	return middle, interval.AddUp(radius, linear.Slack*float64(n)*mat.Norm(middle, 2))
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

// extremes encloses the least and the greatest eigenvalue of the symmetric part.
func (d dense) extremes() (least, greatest interval.Interval) {
	middle, radius := d.split(func(i, j int) interval.Interval { return d[i][j].Add(d[j][i]).Scale(0.5) })
	if middle == nil {
		return interval.Entire(), interval.Entire()
	}
	low, high, found := linear.Extremes(mat.NewSymDense(len(d), middle.RawMatrix().Data))
	if !found {
		return interval.Entire(), interval.Entire()
	}
	margin := interval.Interval{Lo: -radius, Hi: radius}
	return margin.Add(interval.Point(low)), margin.Add(interval.Point(high))
}

// eigenvalues encloses all those of the symmetric part.
func (d dense) eigenvalues() interval.Interval {
	least, greatest := d.extremes()
	return least.Hull(greatest)
}
