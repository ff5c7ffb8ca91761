package jacobian

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

// A pool is closed if the rows that hold it are those of its own actions, each once, as in a market where every seller
// faces the price. With p the partial by the pool and s the feature's slope, an entry is then pᵢ sⱼ + mirror × pⱼ sᵢ,
// and the hulls of p and s over a band of the pool bound all of a row's entries there at once.

// mostPooledPairs is the number of pairs, over all pools of a feature, up to which they are taken one by one.
const mostPooledPairs = 200_000

func (x *Matrix) findPools() {
	x.closed = map[*model.Feature]bool{}
	for _, feature := range x.model.Features {
		if feature.Pools == nil {
			continue
		}
		x.pooled = append(x.pooled, feature)
		pairs, closed := 0, true
		for start, slots := range x.holders(feature) {
			actions := make([]int32, len(slots))
			for k, slot := range slots {
				actions[k] = slot.Action
			}
			slices.Sort(actions)
			size := feature.Pools.Size(start)
			pairs += size * len(slots)
			closed = closed && slices.Equal(actions, feature.Pools.Cells[start:][:size])
		}
		if closed && pairs > mostPooledPairs {
			x.closed[feature] = true
		}
	}
}

// holders yields the first cell of each pool of a feature that some own slope holds, with the slots that do.
func (x *Matrix) holders(feature *model.Feature) iter.Seq2[int, []model.Slot] {
	return func(yield func(int, []model.Slot) bool) {
		for start := 0; start < len(feature.Pools.Cells); start += feature.Pools.Size(start) + 1 {
			slots := slices.Clone(x.model.Links().Pooled[[2]int{feature.ID, start}])
			slots = slices.DeleteFunc(slots, func(s model.Slot) bool { return x.kernels[s.Family][s.Input] == nil })
			if len(slots) > 0 && !yield(start, slots) {
				return
			}
		}
	}
}

// banded reports whether the links through an input are bounded in bands.
func (x *Matrix) banded(input *model.Input) bool {
	return input.Kind == model.Total && x.market != nil || input.Kind == model.Pool && x.closed[input.Feature]
}

// rowLength returns about the number of entries in a row.
func (x *Matrix) rowLength(action int) (length int) {
	if x.market != nil {
		return x.model.Size()
	}
	f, member := x.formulas.Locate(action)
	for k := range f.Inputs {
		length += f.TermCount(member, k)
	}
	return length
}

// bandBounds returns the part of each row's sum that runs through markets and closed pools.
func (x *Matrix) bandBounds(ctx context.Context, v Measure, how thoroughness) []float64 {
	uppers := x.market.bound(ctx, x, v, how)
	for _, feature := range x.pooled {
		if x.closed[feature] {
			for _, slots := range x.holders(feature) {
				x.box.boundPool(uppers, feature, slots, v)
			}
		}
	}
	return uppers
}

// poolBands is the most bands that a pool is cut into.
const poolBands = 16

// factors encloses p and s for some actions of a pool, and adds up their measures.
type factors struct {
	partial, slope interval.Interval
	measure        float64
	action         int32
}

func (e *encloser) boundPool(uppers []float64, feature *model.Feature, slots []model.Slot, v Measure) {
	all := make([]factors, len(slots))
	for k, s := range slots {
		_, member := e.formulas.Index(int(s.Action))
		all[k] = factors{e.partials[s.Family][s.Input][member], interval.Point(1), v(int(s.Action)).Hi, s.Action}
		if !feature.Identity() {
			all[k].slope = e.slope(feature, int(s.Action))
		}
	}
	slices.SortFunc(all, func(a, b factors) int {
		return cmp.Or(cmp.Compare(a.partial.Hi, b.partial.Hi), cmp.Compare(a.slope.Hi, b.slope.Hi), cmp.Compare(a.action, b.action))
	})
	length := 1 + (len(all)-1)/poolBands
	if first, last := all[0], all[len(all)-1]; first.partial == last.partial && first.slope == last.slope {
		length = len(all)
	}
	for from := 0; from < len(all); from += length {
		members := all[from:min(from+length, len(all))]
		hull := members[0]
		for _, m := range members[1:] {
			hull.partial, hull.slope, hull.measure = hull.partial.Hull(m.partial), hull.slope.Hull(m.slope), interval.AddUp(hull.measure, m.measure)
		}
		for k, row := range all {
			others := hull.measure
			if from <= k && k < from+length {
				others = interval.AddUp(others, -row.measure)
			}
			size := row.partial.Mul(hull.slope).Add(hull.partial.Mul(row.slope).Scale(float64(e.mirror))).Magnitude()
			uppers[row.action] = interval.AddUp(uppers[row.action], interval.MulUp(size, others))
		}
	}
}
