package best

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/affine"
	"github.com/alphagame/alphagame/internal/model"
)

// Each Sᵢⱼ lies between Jᵢⱼ and Jⱼᵢ, and so splits their mismatch between two players. The integral splits it evenly,
// which lets a hub set α. The split of the least largest load is that of least Σ load², and moving each pair's share
// in turn to level its two players tends to it. The optimum is the density of the densest subgraph.

// pair is two actions that are linked. It is small, since there is one for each arc.
type pair struct {
	first, second int32
	cost          float32 // wᵢ wⱼ |Jᵢⱼ − Jⱼᵢ| / 2 as a share of the largest in its part, rounded up
	share         float32 // of the cost that the first bears
}

const (
	passCost     = 12 // the work of levelling one pair
	fewestPasses = 2
	mostPasses   = 400
	// rounding covers the floating-point sums that make J and S, for up to a million terms in an entry.
	rounding = 0x1p-32
)

// balance chooses S, and returns the largest load.
func (s *structure) balance(ctx context.Context, work int) float64 {
	m := s.game
	base := make([]float64, m.Size())
	parts := make([][]pair, (m.Size()+parallel.Stretch-1)/parallel.Stretch)
	units := make([]float64, len(parts)) // each part's largest cost, so that its float32s neither overflow nor vanish
	centre := m.Enclose(s.centre, s.centre)
	parallel.For(len(parts), func() func(int) {
		row := s.newRow(centre)
		var pairs []pair
		var costs []float64
		return func(part int) {
			pairs, costs = pairs[:0], costs[:0]
			for action := part * parallel.Stretch; action < min(m.Size(), (part+1)*parallel.Stretch); action++ {
				base[action] = row.gather(action)
				for k, other := range row.entries.Keys {
					cost := interval.MulUp(row.entries.Values[k].mismatch(), interval.MulUp(2*s.reach(action), s.reach(int(other))))
					pairs, costs = append(pairs, pair{first: int32(action), second: other, share: 0.5}), append(costs, cost)
				}
			}
			units[part] = floats.Max(append(costs, 0))
			for k := range pairs {
				if costs[k] > 0 {
					pairs[k].cost = math.Nextafter32(float32(costs[k]/units[part]), 2)
				}
			}
			parts[part] = slices.Clone(pairs)
		}
	})
	s.pairs = parts
	count := 0
	for _, pairs := range parts {
		count += len(pairs)
	}
	if !finite(floats.Max(units)) {
		return math.Inf(1)
	}
	loads := s.loads(base, units)
	for pass := 0; pass < min(max(work/passCost/(count+1), fewestPasses), mostPasses) && ctx.Err() == nil; pass++ {
		s.level(loads, units)
	}
	return slices.Max(s.loads(base, units))
}

// level makes one pass over the pairs.
func (s *structure) level(loads, units []float64) {
	for part, pairs := range s.pairs {
		for k := range pairs {
			p := &pairs[k]
			cost, first, second := float64(p.cost)*units[part], &loads[s.game.Owners[p.first]], &loads[s.game.Owners[p.second]]
			if excess := *first - *second; cost > 0 && finite(excess) {
				share := float32(min(max(float64(p.share)-excess/(2*cost), 0), 1))
				moved := (float64(share) - float64(p.share)) * cost
				*first += moved
				*second -= moved
				p.share = share
			}
		}
	}
}

// loads bounds each player's load from above. Every term is positive, so one factor covers the rounding of their sums.
func (s *structure) loads(base, units []float64) []float64 {
	m := s.game
	loads, terms := make([]float64, m.Players()), m.Size()
	for action, load := range base {
		loads[m.Owner(action)] += load
	}
	for part, pairs := range s.pairs {
		terms += len(pairs)
		for _, p := range pairs {
			cost := interval.MulUp(float64(p.cost), units[part])
			loads[m.Owners[p.first]] += cost * float64(p.share)
			loads[m.Owners[p.second]] += cost * (1 - float64(p.share))
		}
	}
	for player, load := range loads {
		loads[player] = interval.MulUp(load, 1+float64(terms+4)*0x1p-51)
	}
	return loads
}

// entry is Jᵢⱼ and Jⱼᵢ.
type entry struct{ forward, backward float64 }

func (e entry) mismatch() float64 {
	return interval.Point(e.forward).Sub(interval.Point(e.backward)).Magnitude()
}

// row gathers the entries of one action with the later ones.
type row struct {
	*structure
	centre  *model.Ranges
	entries model.Accumulator[entry]
}

func (s *structure) newRow(centre *model.Ranges) *row { return &row{structure: s, centre: centre} }

// slope encloses the slope of a feature over an action's interval.
func (s *structure) slope(feature *model.Feature, action int) interval.Interval {
	if feature.Identity() {
		return interval.Point(1)
	}
	return s.slopes[feature.ID]()[action-feature.First]
}

// gather fills the entries, and returns the part of the action's load that no split can shed: its distance from the
// line, what the features bend, and all rounding.
func (r *row) gather(action int) float64 {
	m := r.game
	r.entries.Reset(m.Size())
	family, member := m.Utilities.Index(action)
	own := r.families[family]
	distance, bent, gross := own.radii[member], 0.0, 0.0
	for _, k := range own.sums {
		line, feature := own.lines[k][member], own.Inputs[k].Feature
		drift := r.centre.Input(own.Family, member, k).Sub(interval.Point(own.Inputs[own.centres[k]].Values[member]))
		distance = interval.AddUp(distance, drift.Scale(line).Magnitude())
		columns, weights := own.Inputs[k].Matrix.Row(member)
		for n, column := range columns {
			other, slope := feature.First+int(column), r.slope(feature, feature.First+int(column))
			part, reach := line*weights[n], r.reach(other)
			gross += math.Abs(part*slope.Mid()) * reach
			if slope.Lo < slope.Hi && part != 0 && reach > 0 {
				bent += math.Abs(part) * affine.Radius(slope) * reach
			}
			if other > action {
				r.entries.At(other).forward += part * slope.Mid()
			}
		}
	}
	links := m.Links()
	slots, weights := links.Holders(action)
	for n, slot := range slots {
		held := links.Slots[slot]
		holder := r.families[held.Family]
		if holder.lines[held.Input] == nil {
			continue
		}
		_, member := m.Utilities.Index(int(held.Action))
		part := holder.lines[held.Input][member] * weights[n] * r.slope(holder.Inputs[held.Input].Feature, action).Mid()
		gross += math.Abs(part) * r.reach(int(held.Action))
		if int(held.Action) > action {
			r.entries.At(int(held.Action)).backward += part
		}
	}
	load := interval.MulUp(m.Width(action).Hi, interval.AddUp(distance, bent*(1+rounding)+gross*rounding))
	if math.IsNaN(load) {
		return math.Inf(1)
	}
	return load
}

// reach bounds an action's distance from its centre.
func (s *structure) reach(action int) float64 { return s.reaches[action*s.stride] }

// upperTriangle returns S above its diagonal.
func (s *structure) upperTriangle() model.Matrix {
	m := s.game
	upper, row := model.Matrix{Start: make([]int32, 1, m.Size()+1)}, s.newRow(m.Enclose(s.centre, s.centre))
	var pairs []pair
	for action := range m.Size() {
		if action%parallel.Stretch == 0 {
			pairs = s.pairs[action/parallel.Stretch]
		}
		row.gather(action)
		var columns []int32
		for k, other := range row.entries.Keys {
			e := &row.entries.Values[k]
			e.forward += float64(pairs[k].share) * (e.backward - e.forward)
			if e.forward != 0 {
				columns = append(columns, other)
			}
		}
		pairs = pairs[len(row.entries.Keys):]
		slices.Sort(columns)
		for _, column := range columns {
			upper.Column, upper.Weight = append(upper.Column, column), append(upper.Weight, row.entries.At(int(column)).forward)
		}
		upper.Start = append(upper.Start, int32(len(upper.Column)))
	}
	return upper
}
