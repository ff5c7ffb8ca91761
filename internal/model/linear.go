package model

import (
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/base/memory"
)

// Linear is the matrix of the derivatives of a formula for each action, by every action, at one profile.
// It is kept in factors and never formed. It serves one goroutine at a time.
type Linear struct {
	model    *Model
	formulas *Formulas
	diagonal []float64
	partials [][][]float64 // by family, aggregate input and member
	slopes   [][]float64   // by feature and position; nil for an identity
	scratch  []sums
}

// Linearize differentiates formulas, with ValueGradient, or their own slopes, with SlopeGradient.
// It reuses the memory of old, which may be nil, and must otherwise be of the same formulas.
func (p *Point) Linearize(old *Linear, formulas *Formulas, which Program) *Linear {
	l := old
	if l == nil {
		l = newLinear(p.model, formulas)
	}
	for _, feature := range p.model.Features {
		if !feature.Identity() {
			l.slopes[feature.ID] = sized(l.slopes[feature.ID], feature.Count)
			p.Evaluate(l.slopes[feature.ID], &feature.Formulas, Slope)
		}
	}
	p.run(formulas, which, func(family, first int, machine *autodiff.Blocks) {
		for k, value := range machine.Output(0) {
			if action := formulas.Families[family].Actions[first+k]; action != Nobody {
				l.diagonal[action] = value
			}
		}
		for k, column := range l.partials[family] {
			if column != nil {
				copy(column[first:], machine.Output(k))
			}
		}
	})
	return l
}

func newLinear(m *Model, formulas *Formulas) *Linear {
	l := &Linear{
		model: m, formulas: formulas, diagonal: memory.Make[float64](m.Size()),
		slopes: make([][]float64, len(m.Features)), scratch: make([]sums, len(m.Features)),
	}
	for _, f := range formulas.Families {
		columns := make([][]float64, len(f.Inputs))
		for k, input := range f.Inputs {
			if input.Feature != nil {
				columns[k] = memory.Make[float64](len(f.Actions))
			}
		}
		l.partials = append(l.partials, columns)
	}
	return l
}

// Diagonal returns the derivatives by the own actions.
func (l *Linear) Diagonal() []float64 { return l.diagonal }

// times is x × y, but zero if either is, so that an infinite slope counts only where it is used.
func times(x, y float64) float64 {
	if x == 0 || y == 0 {
		return 0
	}
	return x * y
}

func (l *Linear) slope(feature *Feature, position int) float64 {
	if feature.Identity() {
		return 1
	}
	return l.slopes[feature.ID][position]
}

// load fills the scratch sums with each feature's slope times v, passed through shape.
func (l *Linear) load(v []float64, shape func(float64) float64) []sums {
	loaded := make([]sums, len(l.scratch))
	for _, feature := range l.model.Features {
		s, part := &l.scratch[feature.ID], v[feature.First:][:feature.Count]
		if !feature.Identity() {
			s.values = sized(s.values, feature.Count)
			for position, value := range part {
				s.values[position] = shape(times(l.slopes[feature.ID][position], value))
			}
			part = s.values
		}
		loaded[feature.ID] = sums{values: part, others: s.others, pools: s.pools}
		loaded[feature.ID].addUp(feature)
		s.others, s.pools = loaded[feature.ID].others, loaded[feature.ID].pools
	}
	return loaded
}

// Mul sets dst to the matrix times v.
func (l *Linear) Mul(dst, v []float64) {
	loaded := l.load(v, func(x float64) float64 { return x })
	l.formulas.each(func(s stretch) {
		f := l.formulas.Families[s.family]
		var buffer [256]float64
		for first := s.from; first < s.to; first += len(buffer) {
			actions := f.Actions[first:min(first+len(buffer), s.to)]
			for _, action := range actions {
				dst[action] = times(l.diagonal[action], v[action])
			}
			for k, partials := range l.partials[s.family] {
				if partials == nil {
					continue
				}
				aggregate(buffer[:len(actions)], loaded, f, &f.Inputs[k], first)
				for member, action := range actions {
					dst[action] += times(partials[first+member], buffer[member])
				}
			}
		}
	})
}

// MulTransposed sets dst to the transposed matrix times v. A formula of Nobody has the weight 1.
func (l *Linear) MulTransposed(dst, v []float64) {
	for action := range dst {
		dst[action] = times(l.diagonal[action], v[action])
	}
	for _, feature := range l.model.Features {
		s := &l.scratch[feature.ID]
		s.values = sized(s.values, feature.Count)
		clear(s.values)
		if feature.Totalled {
			everywhere := l.pullTotal(s.values, v, feature)
			s.addUp(feature)
			for position := range s.values {
				s.values[position] = s.others[position] + everywhere
			}
		}
		if feature.Pools != nil {
			l.pullPools(s.values, v, feature)
		}
		l.eachShare(v, feature, Sum, func(input *Input, member, _ int, share float64) { input.Matrix.addRow(s.values, share, member) })
		for position, pulled := range s.values {
			dst[feature.First+position] += times(l.slope(feature, position), pulled)
		}
	}
}

// eachShare carries v back to each member's inputs of one feature and kind.
func (l *Linear) eachShare(v []float64, feature *Feature, kind Kind, visit func(input *Input, member, action int, share float64)) {
	for family, f := range l.formulas.Families {
		for k := range f.Inputs {
			input := &f.Inputs[k]
			if input.Feature != feature || input.Kind != kind {
				continue
			}
			for member, action := range f.Actions {
				share := l.partials[family][k][member]
				if action != Nobody {
					share = times(share, v[action])
				}
				visit(input, member, int(action), share)
			}
		}
	}
}

// pullTotal leaves each share of a Total at the member's own position, for addUp to spread, or in the result if the
// feature has no such position.
func (l *Linear) pullTotal(dst, v []float64, feature *Feature) (everywhere float64) {
	l.eachShare(v, feature, Total, func(_ *Input, _, action int, share float64) {
		if feature.covers(action) {
			dst[action-feature.First] += share
		} else {
			everywhere += share
		}
	})
	return everywhere
}

// Row visits the entries of a row off the diagonal. One entry may come in several parts.
func (l *Linear) Row(action int, visit func(other int, part float64)) {
	family, member := l.formulas.Index(action)
	f := l.formulas.Families[family]
	for k, partials := range l.partials[family] {
		if partials == nil || partials[member] == 0 {
			continue
		}
		feature := f.Inputs[k].Feature
		for other, weight := range f.Terms(member, k) {
			visit(other, times(partials[member]*weight, l.slope(feature, other-feature.First)))
		}
	}
}

// exactRows is the most actions for which Magnitudes walks rows that hold everyone.
const exactRows = 1000

// Magnitudes sets dst[i] to Σⱼ |entry[i, j]| r[j], for r >= 0, leaving out what is not finite.
// In a large game it overstates a row in which several totals cancel.
func (l *Linear) Magnitudes(dst, r []float64) {
	loaded := l.load(r, Size)
	var merged Accumulator[float64]
	for family, f := range l.formulas.Families {
		sparse, dense := f.Aggregates(Sum), append(f.Aggregates(Total), f.Aggregates(Pool)...)
		overlap := len(sparse)+len(dense) > 1 && (len(dense) == 0 || len(r) <= exactRows)
		for member, action := range f.Actions {
			sum := Size(l.diagonal[action]) * r[action]
			if overlap {
				merged.Reset(len(r))
				l.Row(int(action), func(other int, part float64) { *merged.At(other) += part })
				for k, other := range merged.Keys {
					sum += Size(merged.Values[k]) * r[other]
				}
				dst[action] = sum
				continue
			}
			for _, k := range sparse {
				values, reach := loaded[f.Inputs[k].Feature.ID].values, 0.0
				columns, weights := f.Inputs[k].Matrix.rowOver(values, member)
				for entry, column := range columns {
					reach += math.Abs(weights[entry]) * values[column]
				}
				sum += Size(l.partials[family][k][member] * reach)
			}
			for _, k := range dense {
				var reach [1]float64
				aggregate(reach[:], loaded, f, &f.Inputs[k], member)
				sum += Size(l.partials[family][k][member] * reach[0])
			}
			dst[action] = sum
		}
	}
}

// Size returns |x|, or 0 if x is not finite.
func Size(x float64) float64 {
	x = math.Abs(x)
	if x <= math.MaxFloat64 {
		return x
	}
	return 0
}

// Accumulator is a sparse vector that is filled in any order and emptied in time proportional to its entries.
type Accumulator[T any] struct {
	Keys   []int32 // in order of first use
	Values []T
	slots  []int32 // by key: one more than its place
}

// Reset empties a, and readies it for keys below size.
func (a *Accumulator[T]) Reset(size int) {
	a.slots = sized(a.slots, size)
	for _, key := range a.Keys {
		a.slots[key] = 0
	}
	a.Keys, a.Values = a.Keys[:0], a.Values[:0]
}

// At returns the entry of a key, which starts as zero. The pointer lasts until the next call.
func (a *Accumulator[T]) At(key int) *T {
	if a.slots[key] == 0 {
		var zero T
		a.Keys, a.Values = append(a.Keys, int32(key)), append(a.Values, zero)
		a.slots[key] = int32(len(a.Keys))
	}
	return &a.Values[a.slots[key]-1]
}
