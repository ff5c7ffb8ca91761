package response

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/linear"
	"github.com/alphagame/alphagame/internal/bound/affine"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/model"
)

// A block's gain is bounded around its best response y. On a box that holds y, let H ⪯ diag(δ) for every Hessian H.
// Then the utility lies under u(y) + Σₖ (gₖ tₖ + δₖ tₖ²/2), whose maximum separates. If the utility is concave that is
// all. Otherwise it serves on the largest box around y where it is, and branch and bound takes the rest.

// The work for one block, in instructions on intervals, by a solver and by the proof of a gap.
const (
	estimateWork = 2_000_000
	proofWork    = 50_000_000
)

const (
	shrinkings = 14  // of the concave box, each to a quarter of the last
	improvings = 8   // of the response, when branch and bound finds a better one
	eigenLimit = 400 // actions, past which an eigenvalue costs more than it is likely to prove
)

// curvature returns the δ for a box if the utility is concave there, but for rounding, and otherwise nil.
func (b *block) curvature(box []interval.Interval) (bends []float64, continuous bool) {
	copy(b.ranges, box)
	b.hessian.Run(b.ranges)
	for k, edge := range b.edges {
		if side := b.hessian.Output(len(b.entries) + k); !edge.Continuous(side) && !b.onlyAtAnEnd(k) {
			return nil, false
		}
	}
	convex := make([]bool, b.ridges)
	for k, e := range b.entries {
		if e.ridge >= 0 && e.row == e.column && b.hessian.Output(k).Hi > 0 {
			convex[e.ridge] = true
		}
	}
	// A concave ridge only lowers the utility below its tangent, so it is left out. So is an action that cannot move.
	entries := func(yield func(hessianEntry, interval.Interval) bool) {
		for k, e := range b.entries {
			counts := (e.ridge < 0 || convex[e.ridge]) && box[e.row].Lo < box[e.row].Hi && box[e.column].Lo < box[e.column].Hi
			if counts && !yield(e, b.hessian.Output(k)) {
				return
			}
		}
	}
	bends = make([]float64, len(box)) // by Gershgorin's theorem
	for e, entry := range entries {
		if e.row == e.column {
			bends[e.row] = interval.AddUp(bends[e.row], entry.Hi)
			continue
		}
		bends[e.row] = interval.AddUp(bends[e.row], entry.Magnitude())
		bends[e.column] = interval.AddUp(bends[e.column], entry.Magnitude())
	}
	switch {
	case slices.Max(bends) <= 0:
		return bends, true
	case len(box) <= eigenLimit:
		return byEigenvalue(len(box), entries), true
	}
	return nil, true
}

// onlyAtAnEnd reports whether the side of an edge is linear and keeps its sign, as in log(x + y) from 0.
// It is then zero only on a face of the box, so no jump lies inside.
func (b *block) onlyAtAnEnd(edge int) bool {
	side := b.hessian.Output(len(b.entries) + edge)
	return b.linearSides[edge] && oneSigned(side) && side.Lo < side.Hi
}

// byEigenvalue returns a δ in proportion to the diagonal, or nil unless the matrix is negative semidefinite but
// for rounding. A singular one, as where only the total of some actions matters, gets a δ just above 0.
// Scaling the diagonal to about -1 first makes that independent of the actions' units.
func byEigenvalue(n int, entries iter.Seq2[hessianEntry, interval.Interval]) []float64 {
	matrix := make([]interval.Interval, n*n)
	for e, entry := range entries {
		matrix[e.row*n+e.column] = matrix[e.row*n+e.column].Add(entry)
	}
	scales := make([]float64, n) // powers of 2, so that scaling is exact; 0 for an action without entries
	for k := range scales {
		if top := matrix[k*n+k].Hi; top < 0 {
			_, exponent := math.Frexp(top)
			scales[k] = math.Ldexp(1, -exponent/2)
		} else if top > 0 {
			return nil
		}
	}
	middle, radii := mat.NewSymDense(n, nil), make([]float64, n)
	for i := range n {
		middle.SetSym(i, i, matrix[i*n+i].Hi*scales[i]*scales[i])
		if scales[i] == 0 {
			middle.SetSym(i, i, -1)
		}
		for j := range i {
			entry := matrix[i*n+j]
			if entry != (interval.Interval{}) && (scales[i] == 0 || scales[j] == 0) || !entry.Finite() {
				return nil
			}
			entry = entry.Scale(scales[i]).Scale(scales[j])
			middle.SetSym(i, j, entry.Mid())
			radii[i], radii[j] = interval.AddUp(radii[i], affine.Radius(entry)), interval.AddUp(radii[j], affine.Radius(entry))
		}
	}
	_, greatest, found := linear.Extremes(middle)
	rounding := linear.Slack * float64(n) * mat.Norm(middle, 2)
	greatest = interval.AddUp(greatest, interval.AddUp(slices.Max(radii), rounding))
	if !found || !(greatest < 2*rounding) {
		return nil
	}
	for k, scale := range scales {
		if scale > 0 {
			scales[k] = interval.Point(greatest).Scale(1 / scale).Scale(1 / scale).Hi
		}
	}
	return scales
}

// run encloses the value and the gradient on a box.
func (b *block) run(box []interval.Interval) interval.Interval {
	copy(b.ranges, box)
	b.intervals.Run(b.ranges)
	return b.intervals.Output(0)
}

// moved encloses the gain of the response, by its values and by the mean value theorem.
func (b *block) moved() interval.Interval {
	if slices.Equal(b.here, b.response) {
		return interval.Interval{}
	}
	from, to, hull := bnb.Points(b.here), bnb.Points(b.response), bnb.Points(b.here)
	gain := b.run(to).Sub(b.run(from))
	for k := range hull {
		hull[k] = hull[k].Hull(to[k])
	}
	if _, continuous := b.curvature(hull); !continuous {
		return gain
	}
	b.run(hull)
	var bySlopes interval.Interval
	for k := range hull {
		bySlopes = bySlopes.Add(b.intervals.Output(1 + k).Mul(to[k].Sub(from[k])))
	}
	return gain.Meet(bySlopes)
}

// rise bounds what can be gained on leaving the response within a box, if the utility is concave there,
// or on the face of it that holds the maximum. Unless price is nil, that much is taken from each slope.
func (b *block) rise(box []interval.Interval, price func(k int) interval.Interval) (rise float64, concave bool) {
	bends, continuous := b.curvature(box)
	if bends == nil && continuous && price == nil {
		box = b.face(box)
		bends, _ = b.curvature(box)
	}
	if bends == nil {
		return math.Inf(1), false
	}
	at := bnb.Points(b.response)
	for k := range at {
		if b.family.Rough { // at a singular point itself, 0 × ∞ would hide the limit
			at[k] = b.box[k].Meet(interval.Interval{Lo: math.Nextafter(at[k].Lo, math.Inf(-1)), Hi: math.Nextafter(at[k].Hi, math.Inf(1))})
		}
	}
	b.run(at)
	for k, span := range box {
		slope, reach := b.intervals.Output(1+k), span.Sub(interval.Point(b.response[k]))
		if price != nil {
			slope = slope.Sub(price(k))
		}
		rise = interval.AddUp(rise, riseOver(slope, bends[k], reach))
	}
	return rise, true
}

// face returns a box with each action fixed that the response has at an end, towards which the utility rises throughout.
func (b *block) face(box []interval.Interval) []interval.Interval {
	b.run(box)
	face := slices.Clone(box)
	for k, x := range b.response {
		if slope := b.intervals.Output(1 + k); x == box[k].Lo && slope.Hi <= 0 || x == box[k].Hi && slope.Lo >= 0 {
			face[k] = interval.Point(x)
		}
	}
	return face
}

// riseOver bounds slope × d + curvature × d²/2 from above, for d within a reach that holds 0.
func riseOver(slope interval.Interval, curvature float64, reach interval.Interval) float64 {
	return max(parabola(slope.Hi, curvature, reach.Hi), parabola(-slope.Lo, curvature, -reach.Lo))
}

// stand puts the block, and its response, at the profile of at.
func (b *block) stand(at *model.Ranges) {
	at.Inputs(b.enclosed, b.family, b.member, b.inputs)
	for _, k := range b.inputs {
		b.values[k] = b.enclosed[k].Mid()
	}
	for k, slot := range b.slots {
		b.here[k] = at.Action(b.first + slot).Lo
	}
	copy(b.response, b.here)
}

// gain encloses the most that the block can gain at the profile of at.
func (b *block) gain(at *model.Ranges, threshold float64) interval.Interval {
	b.stand(at)
	if math.IsInf(b.value(nil, b.here), -1) {
		return interval.Interval{Hi: math.Inf(1)}
	}
	if rise, _ := b.rise(b.box, nil); rise <= threshold {
		return interval.Interval{Hi: rise}
	}
	b.climb(b.response)
	return b.maximise(threshold, proofWork)
}

// maximise encloses the gain, and improves the response whenever it sees a better one.
func (b *block) maximise(threshold float64, work int) interval.Interval {
	upper := math.Inf(1)
	for range improvings {
		if !(b.change(b.here, b.response) > 0) && finite(b.value(nil, b.here)) {
			copy(b.response, b.here)
		}
		bound, better := b.bound(threshold, 0, func(slab []interval.Interval, bar bar) (float64, []float64) {
			return b.search(slab, bar, &work)
		})
		upper = min(upper, bound)
		if better == nil {
			break
		}
		copy(b.response, better)
		b.climb(b.response)
	}
	lower := b.moved().Lo
	if !(lower > 0) && finite(b.value(nil, b.here)) {
		copy(b.response, b.here)
	}
	return interval.Interval{Lo: max(lower, 0), Hi: max(upper, lower, 0)}
}

// A searcher bounds the utility on a slab, as far as a level. It may return a point that is above that.
type searcher func(slab []interval.Interval, bar bar) (upper float64, better []float64)

// bound bounds the gain plus an extra, as closely as a threshold or the response's own gain asks. It gives up if it
// sees a better point than the response, and returns that.
func (b *block) bound(threshold, extra float64, search searcher) (upper float64, better []float64) {
	moved := b.moved()
	threshold = max(threshold-extra, moved.Hi+Precision*math.Abs(moved.Hi))
	near, rise := b.concaveBox(interval.AddUp(threshold, -moved.Hi))
	upper = math.Inf(-1)
	if near != nil {
		upper = interval.AddUp(moved.Hi, rise)
	}
	here, there := b.run(bnb.Points(b.here)), b.run(bnb.Points(b.response))
	// No search can part values that differ by their rounding.
	noise, enough := noiseWidths*there.Width()+valueNoise*there.Magnitude(), here.Lo+threshold
	if !here.Finite() {
		enough = there.Hi + Precision*there.Magnitude()
	}
	bar := bar{level: max(enough, there.Hi+noise), enough: enough, margin: there.Width() + noise}
	if !finite(bar.level) {
		return math.Inf(1), nil
	}
	for slab := range outside(b.box, near) {
		bound, found := search(slab, bar)
		if found != nil {
			return max(interval.AddUp(interval.AddUp(b.run(b.box).Hi, -here.Lo), extra), 0), found
		}
		upper = max(upper, interval.AddUp(bound, -here.Lo))
	}
	return interval.AddUp(upper, extra), nil
}

// bar is the level that a search must get under. A slab that is clearly lower need not add the rounding in that level
// to the bound, so it is narrowed further: to what is enough, or to a margin above its own best value.
type bar struct{ level, enough, margin float64 }

func (b *block) search(slab []interval.Interval, bar bar, work *int) (upper float64, better []float64) {
	search := bnb.NewSearch(b.objective(), slices.Concat(slab, b.enclosed))
	goal := func() float64 { return min(bar.level, max(bar.enough, search.Lower+bar.margin)) }
	for !search.Stuck() && search.Upper() > goal() && search.Lower <= bar.level && search.Work < *work {
		search.Split(goal())
	}
	*work -= search.Work
	if search.Lower > bar.level {
		better = search.Best[:len(b.box)]
	}
	return search.Upper(), better
}

const (
	noiseWidths = 2       // of the enclosure of a value at one point
	valueNoise  = 0x1p-52 // of that value
)

// concaveBox returns the largest box around the response on which the utility is proven concave, with the rise there.
// Where a kink leaves the rise above a slack, only a smaller box can lower it. The box is nil if there is none.
func (b *block) concaveBox(slack float64) (near []interval.Interval, rise float64) {
	near = slices.Clone(b.box)
	for shrinking, share := 0, 0.5; shrinking <= shrinkings; shrinking, share = shrinking+1, share/4 {
		rise, concave := b.rise(near, nil)
		if concave && (rise <= slack || !b.family.Rough) {
			return near, rise
		}
		for k, span := range b.box {
			reach := share * min(span.Width(), max(1, math.Abs(b.response[k]))*wideStart)
			near[k] = span.Meet(interval.Interval{Lo: b.response[k] - reach, Hi: b.response[k] + reach})
		}
	}
	return nil, 0
}

// wideStart is the most units that the first box within the whole reaches, since a bound may stand for "no limit".
const wideStart = 64

// outside yields boxes that cover the whole but for an inner one, which may be nil.
func outside(whole, inner []interval.Interval) iter.Seq[[]interval.Interval] {
	return func(yield func([]interval.Interval) bool) {
		if inner == nil {
			yield(whole)
			return
		}
		rest := slices.Clone(whole)
		for k, span := range inner {
			for _, side := range []interval.Interval{{Lo: whole[k].Lo, Hi: span.Lo}, {Lo: span.Hi, Hi: whole[k].Hi}} {
				rest[k] = side
				if side.Lo < side.Hi && !yield(rest) {
					return
				}
			}
			rest[k] = span
		}
	}
}
