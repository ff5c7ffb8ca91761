package jacobian

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

// simple reports whether everyone has one formula, whose only aggregate is a weighted sum of actions.
// Most large games are so, and their rows need no gathering: Jᵢⱼ is a partial of i times a weight.
// This second proof of the bound of addPairs earns its place: without it, α of a sparse game of a million players
// takes nearly twice the processor time. BenchmarkRows compares the two.
func (x *Matrix) simple() bool {
	f := x.formulas.Families[0]
	sums := f.Aggregates(model.Sum)
	return x.model.Joint == nil && len(x.formulas.Families) == 1 && len(sums) == 1 && len(x.totals[0])+len(x.pooled) == 0 &&
		x.kernels[0][sums[0]] != nil && f.Inputs[sums[0]].Feature.Identity()
}

// simpleRow bounds a row's sum by walking the row and the column of the weights side by side.
func (e *encloser) simpleRow(action int, v Measure, scratch *[]interval.Interval) float64 {
	links := e.model.Links()
	k := links.Slots[0].Input
	input, partials := &e.formulas.Families[0].Inputs[k], e.partials[0][k]
	columns, out := input.Matrix.Row(action)
	holders, in := links.Holders(action) // a slot is its action
	if e.mirror == 0 {
		holders = nil
	}
	// Gathering before the slow arithmetic lets the cache misses overlap.
	theirs := (*scratch)[:0]
	for _, holder := range holders {
		theirs = append(theirs, partials[holder])
	}
	*scratch = theirs
	own, sum := partials[action], 0.0
	for a, b := 0, 0; a < len(columns) || b < len(holders); {
		forward, backward := int32(math.MaxInt32), int32(math.MaxInt32)
		if a < len(columns) {
			forward = int32(input.Feature.First) + columns[a]
		}
		if b < len(holders) {
			backward = holders[b]
		}
		var size float64
		switch {
		case forward < backward:
			size, a = interval.MulUp(own.Magnitude(), math.Abs(out[a])), a+1
		case backward < forward:
			size, b = interval.MulUp(theirs[b].Magnitude(), math.Abs(in[b])), b+1
		default:
			size, a, b = both(own, theirs[b], out[a], float64(e.mirror)*in[b]), a+1, b+1
		}
		if size > 0 {
			sum = interval.AddUp(sum, interval.MulUp(size, v(int(min(forward, backward))).Hi))
		}
	}
	return sum
}

// both bounds the size of p × a + q × b.
func both(p, q interval.Interval, a, b float64) float64 {
	if p.Lo != p.Hi || p != q {
		return p.Scale(a).Add(q.Scale(b)).Magnitude()
	}
	if a+b < 0 {
		a, b = -a, -b
	}
	size := interval.AddUp(a, b)
	if math.Abs(p.Lo) != 1 {
		size = interval.MulUp(math.Abs(p.Lo), size)
	}
	return size
}
