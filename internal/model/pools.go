package model

import (
	"iter"
	"slices"
)

// Pools sorts some of a feature's actions into pools, such as the markets that they are sold in.
// The cells list each pool's actions in order, and then one empty cell that ends it.
//
// A member leaves its own player's actions out of a pool. They are a run of cells, its cut, so the rest of the pool is
// what comes before the cut plus what comes after it. No value is ever taken away from a total.
type Pools struct {
	Cells []int32 // the action in each, or Nobody

	places []int32 // by position in the feature: the cell, or -1
	starts []int32 // by cell: the first of its pool
}

func (p *Pools) index(feature *Feature) {
	p.places, p.starts = slices.Repeat([]int32{-1}, feature.Count), make([]int32, len(p.Cells))
	start := int32(0)
	for cell, action := range p.Cells {
		p.starts[cell] = start
		if action == Nobody {
			start = int32(cell + 1)
		} else {
			p.places[int(action)-feature.First] = int32(cell)
		}
	}
}

// PoolOf returns the first cell of the pool that holds an action, or -1.
func (f *Feature) PoolOf(action int) int {
	if f.Pools == nil || !f.covers(action) || f.Pools.places[action-f.First] < 0 {
		return -1
	}
	return int(f.Pools.starts[f.Pools.places[action-f.First]])
}

// cut returns the cells that a member of a Pool input leaves out.
func (input *Input) cut(member int) (from, to int) {
	return int(input.Cuts[2*member]), int(input.Cuts[2*member+1])
}

// Pool returns the first cell of a member's pool.
func (input *Input) Pool(member int) int {
	return int(input.Feature.Pools.starts[input.Cuts[2*member]])
}

// pooled yields the actions of a member's pool that it does not leave out.
func (input *Input) pooled(member int) iter.Seq[int] {
	return func(yield func(int) bool) {
		cells := input.Feature.Pools.Cells
		from, to := input.cut(member)
		for cell := input.Pool(member); cells[cell] != Nobody; cell++ {
			if (cell < from || cell >= to) && !yield(int(cells[cell])) {
				return
			}
		}
	}
}

// Size returns the number of actions in the pool that starts at a cell.
func (p *Pools) Size(start int) int {
	end, _ := slices.BinarySearch(p.starts, int32(start+1))
	return end - start - 1
}

// partialSums holds, for each cell, the sum of its pool's values before it, and from it on.
type partialSums[T any] struct{ before, after []T }

func (s *partialSums[T]) addUp(p *Pools, value func(action int) T, add func(a, b T) T) {
	s.before, s.after = sized(s.before, len(p.Cells)), sized(s.after, len(p.Cells))
	var sum, zero T
	for cell, action := range p.Cells {
		s.before[cell], sum = sum, zero
		if action != Nobody {
			s.after[cell] = value(int(action)) // which is far apart in memory, and so is read once
			sum = add(s.before[cell], s.after[cell])
		}
	}
	for cell := len(p.Cells) - 1; cell >= 0; cell-- {
		if p.Cells[cell] != Nobody {
			s.after[cell] = add(s.after[cell+1], s.after[cell])
		}
	}
}

// addUpFloats is addUp for the values of the actions from first on. Solvers come here for every product, and the
// calls through addUp's functions would take most of the time.
func addUpFloats(s *partialSums[float64], p *Pools, values []float64, first int) {
	s.before, s.after = sized(s.before, len(p.Cells)), sized(s.after, len(p.Cells))
	before, after, sum := s.before[:len(p.Cells)], s.after[:len(p.Cells)], 0.0
	for cell, action := range p.Cells {
		before[cell] = sum
		if action == Nobody {
			sum = 0
			continue
		}
		after[cell] = values[int(action)-first]
		sum += after[cell]
	}
	for cell, action := range slices.Backward(p.Cells) {
		if action == Nobody {
			sum = 0
			continue
		}
		sum += after[cell]
		after[cell] = sum
	}
}

// pullPools is the transpose of the partial sums. It adds to each position the shares of the inputs that hold it.
func (l *Linear) pullPools(dst, v []float64, feature *Feature) {
	cells := feature.Pools.Cells
	before, after := make([]float64, len(cells)), make([]float64, len(cells))
	l.eachShare(v, feature, Pool, func(input *Input, member, _ int, share float64) {
		from, to := input.cut(member)
		before[from] += share
		after[to] += share
	})
	sum := 0.0
	for cell, action := range cells {
		sum += after[cell]
		if action == Nobody {
			sum = 0
		} else {
			dst[int(action)-feature.First] += sum
		}
	}
	for cell, action := range slices.Backward(cells) {
		if action == Nobody {
			sum = 0
		} else {
			dst[int(action)-feature.First] += sum
		}
		sum += before[cell]
	}
}
