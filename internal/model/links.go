package model

import (
	"iter"
	"slices"

	"github.com/alphagame/alphagame/internal/base/memory"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/base/vector"
)

// Aggregates lists the inputs of one kind.
func (f *Family) Aggregates(kind Kind) []int {
	var listed []int
	for k := range f.Inputs {
		if f.Inputs[k].Kind == kind {
			listed = append(listed, k)
		}
	}
	return listed
}

// Terms yields the actions in a member's aggregate k, each with its weight.
func (f *Family) Terms(member, k int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		input := &f.Inputs[k]
		feature := input.Feature
		if input.Kind == Sum {
			columns, weights := input.Matrix.Row(member)
			for entry, column := range columns {
				if !yield(feature.First+int(column), weights[entry]) {
					return
				}
			}
			return
		}
		if input.Kind == Pool {
			input.pooled(member)(func(other int) bool { return yield(other, 1) })
			return
		}
		for other := feature.First; other < feature.First+feature.Count; other++ {
			if other != int(f.Actions[member]) && feature.Has(other) && !yield(other, 1) {
				return
			}
		}
	}
}

// TermCount returns at least the number of Terms of a member's input.
func (f *Family) TermCount(member, k int) int {
	switch input := &f.Inputs[k]; input.Kind {
	case Sum:
		return int(input.Matrix.Start[member+1] - input.Matrix.Start[member])
	case Total:
		return input.Feature.Count
	case Pool:
		return input.Feature.Pools.Size(input.Pool(member))
	}
	return 0
}

// Weight returns the weight of another action in a member's aggregate k.
func (f *Family) Weight(member, k, other int) float64 {
	input := &f.Inputs[k]
	if input.Kind == Total && input.Feature.Has(other) {
		return 1
	}
	if input.Kind == Pool && input.Feature.PoolOf(other) == input.Pool(member) {
		from, to := input.cut(member)
		if cell := int(input.Feature.Pools.places[other-input.Feature.First]); cell < from || cell >= to {
			return 1
		}
	}
	if input.Kind == Sum {
		columns, weights := input.Matrix.Row(member)
		if entry, found := slices.BinarySearch(columns, int32(other-input.Feature.First)); found {
			return weights[entry]
		}
	}
	return 0
}

// Links says whose utilities hold each action in a Sum.
type Links struct {
	// Slots has one entry for each Sum input of each member, by family, then input, then member.
	Slots  []Slot
	holder Matrix // a row for each action and a column for each slot
	// Pooled lists the Pool inputs of members, by the ID of the feature and the first cell of the pool.
	Pooled map[[2]int][]Slot
}

// Slot is one input of the utility of one action.
type Slot struct{ Action, Family, Input int32 }

func newLinks(m *Model) *Links {
	l := &Links{Pooled: map[[2]int][]Slot{}, holder: Matrix{Start: make([]int32, m.Size()+2)}}
	start := l.holder.Start
	var firsts [][]int32 // by family and input: the slot of its first member
	for family, f := range m.Utilities.Families {
		for _, k := range f.Aggregates(Pool) {
			for member, action := range f.Actions {
				pool := [2]int{f.Inputs[k].Feature.ID, f.Inputs[k].Pool(member)}
				l.Pooled[pool] = append(l.Pooled[pool], Slot{action, int32(family), int32(k)})
			}
		}
		first := make([]int32, len(f.Inputs))
		for _, k := range f.Aggregates(Sum) {
			first[k] = int32(len(l.Slots))
			feature := f.Inputs[k].Feature
			l.Slots = slices.Grow(l.Slots, len(f.Actions))
			for _, action := range f.Actions {
				l.Slots = append(l.Slots, Slot{action, int32(family), int32(k)})
			}
			for _, column := range f.Inputs[k].Matrix.Column {
				start[feature.First+int(column)+2]++
			}
		}
		firsts = append(firsts, first)
	}
	for k := 1; k < len(start); k++ {
		start[k] += start[k-1]
	}
	l.holder.Column = memory.Make[int32](int(start[len(start)-1]))
	l.holder.Weight = vector.New(len(l.holder.Column))
	// Each band of actions is filled on its own, which keeps the scattered writes within the cache.
	bands := min(1+len(l.holder.Column)/bandArcs, maxBands)
	parallel.For(bands, func() func(int) {
		return func(band int) {
			for family, f := range m.Utilities.Families {
				for _, k := range f.Aggregates(Sum) {
					l.fill(&f.Inputs[k], firsts[family][k], band*m.Size()/bands, (band+1)*m.Size()/bands)
				}
			}
		}
	})
	return l
}

const (
	bandArcs = 1 << 20
	maxBands = 8
)

// fill enters the arcs of one input that lead to the actions from first up to end.
func (l *Links) fill(input *Input, firstSlot int32, first, end int) {
	rows, next := &input.Matrix, l.holder.Start[input.Feature.First+1:]
	from, count := int32(first-input.Feature.First), uint32(end-first)
	for member := range int32(len(rows.Start) - 1) {
		for entry := rows.Start[member]; entry < rows.Start[member+1]; entry++ {
			if column := rows.Column[entry]; uint32(column-from) < count {
				l.holder.Column[next[column]], l.holder.Weight[next[column]] = firstSlot+member, rows.Weight[entry]
				next[column]++
			}
		}
	}
}

// Holders returns the slots that hold an action, and its weight in each.
func (l *Links) Holders(action int) (slots []int32, weights []float64) { return l.holder.Row(action) }
