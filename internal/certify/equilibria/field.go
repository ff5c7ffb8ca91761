package equilibria

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

// field encloses the own slopes g and their Jacobian. Across a kink a slope holds both of its values, and a derivative
// of it has no bound.
type field struct {
	*model.Expansion
	model           *model.Model
	whole           Box
	rough, doubtful bool
	slopes, rows    *autodiff.Intervals
	columns         [][]int // by row: where the Jacobian is not 0
	cost, work      int
	widened         Box

	// What expand last found: g on the box, g at its middle, and the Jacobian on the box.
	middle      Box
	over, there []interval.Interval
	jacobian    [][]interval.Interval
}

func newField(m *model.Model) *field {
	n := m.Size()
	f := &field{
		Expansion: model.NewExpansion(), model: m, whole: m.Box(), columns: make([][]int, n),
		widened: make(Box, n), middle: make(Box, n), over: make(Box, n), there: make(Box, n),
	}
	for _, family := range m.Utilities.Families {
		f.rough, f.doubtful = f.rough || family.Rough, f.doubtful || family.Doubtful
	}
	for action := range n {
		f.Number(action)
	}
	var slopes, entries []autodiff.Expr
	for action := range n {
		slopes = append(slopes, f.Derivative(f.Formula(m.Utilities, model.Value, action), action))
		for _, partial := range f.Gradient(slopes[action]) {
			f.columns[action], entries = append(f.columns[action], partial.Input), append(entries, partial.Expr)
		}
		f.jacobian = append(f.jacobian, make([]interval.Interval, n))
	}
	all := f.Compile(slices.Concat(slopes, entries)...)
	f.slopes, f.rows, f.cost = f.Compile(slopes...).Intervals(), all.Intervals(), 2*all.Len()
	return f
}

// unit is the length against which an action's range is small.
func (f *field) unit(k int, span interval.Interval) float64 {
	return max(min(f.whole[k].Width(), 1), span.Magnitude())
}

// share is the part of its interval that an action's range takes.
func (f *field) share(k int, span interval.Interval) float64 {
	return span.Width() / max(f.whole[k].Width(), math.SmallestNonzeroFloat64)
}

// run widens each point of a rough game by a float, since at a singular point itself 0 × ∞ would hide the limit.
func (f *field) run(machine *autodiff.Intervals, box Box) {
	copy(f.widened, box)
	for k, span := range box {
		if f.rough && span.Lo == span.Hi && f.whole[k].Contains(span.Lo) {
			f.widened[k] = f.whole[k].Meet(interval.Interval{Lo: math.Nextafter(span.Lo, math.Inf(-1)), Hi: math.Nextafter(span.Hi, math.Inf(1))})
		}
	}
	machine.Run(f.widened)
}

func (f *field) expand(box Box) {
	f.work += f.cost
	for k, span := range box {
		f.middle[k] = interval.Point(span.Mid())
		// About a bound itself the slope may be exactly 0, and a Newton step then leaves that one point.
		for _, end := range []float64{f.whole[k].Lo, f.whole[k].Hi} {
			if (span.Lo == end || span.Hi == end) && span.Width() <= tiny*f.unit(k, span) && !f.rough {
				f.middle[k] = interval.Point(end)
			}
		}
	}
	f.run(f.slopes, f.middle)
	f.run(f.rows, box)
	output := len(box)
	for i, columns := range f.columns {
		f.over[i], f.there[i] = f.rows.Output(i), f.slopes.Output(i)
		for _, j := range columns {
			f.jacobian[i][j] = f.rows.Output(output)
			output++
		}
		if f.doubtful && !f.over[i].Finite() {
			// The utility may jump inside the box, where its derivatives say nothing.
			f.over[i], f.there[i], f.jacobian[i][i] = interval.Entire(), interval.Entire(), interval.Entire()
		}
	}
}

// inverse returns an approximate inverse of the middle of a square matrix, or nil.
func (f *field) inverse(size int, entry func(row, column int) interval.Interval) *mat.Dense {
	f.work += size * size * size
	middle := mat.NewDense(size, size, nil)
	for row := range size {
		for column := range size {
			value := entry(row, column)
			if !value.Finite() {
				return nil
			}
			middle.Set(row, column, value.Mid())
		}
	}
	var inverse mat.Dense
	_ = inverse.Inverse(middle) // any matrix is valid, and a poor one only proves nothing
	if !(mat.Norm(&inverse, 1) <= math.MaxFloat64) {
		return nil
	}
	return &inverse
}
