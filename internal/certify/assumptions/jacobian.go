package assumptions

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/jacobian"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/model"
)

// Jacobian bounds the matrix J of the ∂gᵢ/∂aⱼ, over the actions that can move.
type Jacobian struct {
	ctx       context.Context
	model     *model.Model
	matrix    *jacobian.Matrix
	movable   []int
	curvature []float64 // a bound on each Jᵢᵢ
	// The row sums of |J|, |J + Jᵀ| and |J − Jᵀ| off the diagonal.
	plain, symmetric, skew []float64
}

// NewJacobian takes a bound on each diagonal entry.
func NewJacobian(ctx context.Context, m *model.Model, curvature []float64) *Jacobian {
	j := &Jacobian{ctx: ctx, model: m, matrix: jacobian.New(m, m.Utilities, 0), curvature: curvature}
	for action := range m.Size() {
		if m.Width(action).Hi > 0 {
			j.movable = append(j.movable, action)
		}
	}
	j.plain = j.matrix.Bound(ctx, j.moves)
	j.symmetric, j.skew = j.matrix.Mirrored(1).Bound(ctx, j.moves), j.matrix.Mirrored(-1).Bound(ctx, j.moves)
	return j
}

func (j *Jacobian) moves(action int) interval.Interval {
	if j.model.Width(action).Hi > 0 {
		return interval.Point(1)
	}
	return interval.Point(0)
}

// most returns the largest value for an action that can move, or -Inf.
func (j *Jacobian) most(value func(action int) float64) float64 {
	largest := math.Inf(-1)
	for _, action := range j.movable {
		largest = max(largest, value(action))
	}
	return largest
}

// relative bounds size / |curvature|, which is +Inf unless the curvature is negative.
func relative(size, curvature float64) float64 {
	if curvature >= 0 || math.IsInf(size, 1) {
		return math.Inf(1)
	}
	return interval.Point(size).Div(interval.Point(min(-curvature, math.MaxFloat64))).Hi
}

// Dominance bounds the largest Σⱼ |Jᵢⱼ| / |Jᵢᵢ|, and encloses the largest Jᵢᵢ + Σⱼ |Jᵢⱼ| until its sign is known.
func (j *Jacobian) Dominance() (ratio float64, excess *rowsearch.Search) {
	m, uppers := j.model, make([]float64, j.model.Size())
	for action := range uppers {
		uppers[action] = unlessFixed(m, action, interval.AddUp(j.curvature[action], j.plain[action]))
	}
	write := func(frame *rowsearch.Frame, action int) *bnb.Objective {
		_, entries, fits := j.matrix.Write(frame, action, func(other int) bool { return j.moves(other).Hi == 0 })
		if f, _ := m.Utilities.Locate(action); !fits || f.Rough && math.IsInf(j.plain[action], 1) {
			return nil
		}
		for k, e := range entries {
			entries[k] = frame.Apply(autodiff.Abs, e)
		}
		return bnb.Of(frame.Graph, frame.Add(ownDerivative(m, frame, model.SlopeGradient, action), frame.Sum(entries)))
	}
	at := func(profile []float64, action int) interval.Interval {
		sum := ownAt(m, model.SlopeGradient)(profile, action)
		for _, entry := range j.matrix.RowAt(profile, action) {
			sum = sum.Add(entry.Forward.Abs().Mul(j.moves(entry.Other)))
		}
		return sum
	}
	belowZero := rowsearch.Goal{Decide: new(-math.SmallestNonzeroFloat64), Work: work}
	excess = rowsearch.Maximise(j.ctx, rowsearch.Quantity{Model: m, Uppers: uppers, Write: write, At: at}, belowZero)
	return max(0, j.most(func(action int) float64 { return relative(j.plain[action], j.curvature[action]) })), excess
}

// Norm2 bounds the spectral norm of J off its diagonal, over the least |Jᵢᵢ|.
// If the ratio is seen to exceed 1 at a profile, it returns that too.
func (j *Jacobian) Norm2() (ratio float64, exceededAt []float64) {
	if len(j.movable) == 0 {
		return 0, nil
	}
	at := func(sums []float64) func(int) float64 { return func(action int) float64 { return sums[action] } }
	norm := interval.MulUp(interval.AddUp(j.most(at(j.symmetric)), j.most(at(j.skew))), 0.5)
	if len(j.movable) <= denseLimit {
		norm = min(norm, j.dense(j.model.Ranges()).norm().Hi)
	}
	ratio = relative(norm, j.most(at(j.curvature)))
	if ratio < 1 || len(j.movable) > denseLimit {
		return ratio, nil
	}
	for _, profile := range [][]float64{j.model.Centre(), j.model.Lower, j.model.Upper} {
		ranges := j.model.Enclose(profile, profile)
		diagonal := ranges.Evaluate(j.model.Utilities, model.SlopeGradient)
		if j.dense(ranges).norm().Lo >= -j.most(func(action int) float64 { return diagonal[action].Lo }) {
			return ratio, slices.Clone(profile)
		}
	}
	return ratio, nil
}

// monotoneWork bounds the entries that Monotone encloses in all.
const monotoneWork = 100_000

const boxWork = 20 // the overhead of testing a box, in entries

// Monotone reports whether J + Jᵀ is proven negative definite on the whole box, which it halves as needed.
func (j *Jacobian) Monotone() bool {
	if j.most(func(action int) float64 {
		return interval.AddUp(j.curvature[action], interval.MulUp(j.symmetric[action], 0.5))
	}) < 0 {
		return true
	}
	m, n := j.model, len(j.movable)
	definite := func(lower, upper []float64) bool {
		ranges := m.Enclose(lower, upper)
		matrix, diagonal := j.dense(ranges), ranges.Evaluate(m.Utilities, model.SlopeGradient)
		for k, action := range j.movable {
			matrix[k][k] = interval.Point(min(diagonal[action].Hi, j.curvature[action]))
		}
		return matrix.eigenvalues().Hi < 0
	}
	// A point that fails spares the search.
	for _, profile := range [][]float64{m.Centre(), m.Scattered(0), m.Scattered(1)} {
		if n > denseLimit || !definite(profile, profile) {
			return false
		}
	}
	boxes := [][2][]float64{{m.Lower, m.Upper}}
	for spent := 0; len(boxes) > 0; spent += n*m.Size() + boxWork {
		lower, upper := boxes[0][0], boxes[0][1]
		boxes = boxes[1:]
		if spent > monotoneWork || j.ctx.Err() != nil {
			return false
		}
		if definite(lower, upper) {
			continue
		}
		share := func(action int) float64 { return (upper[action] - lower[action]) / m.Width(action).Hi }
		split := slices.MaxFunc(j.movable, func(a, b int) int { return cmp.Compare(share(a), share(b)) })
		below, above := slices.Clone(upper), slices.Clone(lower)
		below[split] = interval.Interval{Lo: lower[split], Hi: upper[split]}.Mid()
		above[split] = below[split]
		boxes = append(boxes, [2][]float64{lower, below}, [2][]float64{above, upper})
	}
	return true
}

// dense encloses J off its diagonal.
func (j *Jacobian) dense(ranges *model.Ranges) dense {
	row, matrix := j.matrix.Over(ranges), make(dense, len(j.movable))
	for k, action := range j.movable {
		matrix[k] = make([]interval.Interval, len(j.movable))
		for _, entry := range row(action) {
			if column, found := slices.BinarySearch(j.movable, entry.Other); found {
				matrix[k][column] = entry.Forward
			}
		}
	}
	return matrix
}
