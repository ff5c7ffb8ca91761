package model

import (
	"iter"
	"slices"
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
	}
	return 0
}

// Weight returns the weight of another action in a member's aggregate k.
func (f *Family) Weight(member, k, other int) float64 {
	input := &f.Inputs[k]
	if input.Kind == Total && input.Feature.Has(other) {
		return 1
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
}

// Slot is one Sum input of the utility of one action.
type Slot struct{ Action, Family, Input int32 }

func newLinks(m *Model) *Links {
	l := &Links{holder: Matrix{Start: make([]int32, m.Size()+2)}}
	start := l.holder.Start
	var firsts [][]int32 // by family and input: the slot of its first member
	for family, f := range m.Utilities.Families {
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
	l.holder.Column = make([]int32, start[len(start)-1])
	l.holder.Weight = make([]float64, start[len(start)-1])
	for family, f := range m.Utilities.Families {
		for _, k := range f.Aggregates(Sum) {
			next := start[f.Inputs[k].Feature.First+1:]
			for member := range f.Actions {
				columns, weights := f.Inputs[k].Matrix.Row(member)
				for entry, column := range columns {
					l.holder.Column[next[column]] = firsts[family][k] + int32(member)
					l.holder.Weight[next[column]] = weights[entry]
					next[column]++
				}
			}
		}
	}
	return l
}

// Holders returns the slots that hold an action, and its weight in each.
func (l *Links) Holders(action int) (slots []int32, weights []float64) { return l.holder.Row(action) }
