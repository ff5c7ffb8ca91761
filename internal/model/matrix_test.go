package model

import (
	"math"
	"slices"
	"testing"
)

// checkered has the weight row + column + 1 wherever that is a multiple of every.
func checkered(size, every int) Matrix {
	m := Matrix{Start: []int32{0}}
	for row := range size {
		for column := range size {
			if weight := row + column + 1; weight%every == 0 {
				m.Column, m.Weight = append(m.Column, int32(column)), append(m.Weight, float64(weight))
			}
		}
		m.Start = append(m.Start, int32(len(m.Column)))
	}
	return m
}

func TestOnlyFullMatricesGetADenseCopy(t *testing.T) {
	for _, c := range []struct {
		size, every int
		dense       bool
	}{{20, 1, true}, {20, 2, true}, {20, 3, false}, {5, 1, false}} {
		m := checkered(c.size, c.every)
		if m.offerDense(c.size); (m.dense != nil) != c.dense {
			t.Errorf("%+v: got the opposite", c)
		}
	}
}

func TestADenseCopyChangesNoProduct(t *testing.T) {
	const size = 22
	sparse, dense := checkered(size, 2), checkered(size, 2)
	dense.offerDense(size)
	same := func(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) }
	// Half of the rows do not hold the odd value, and must not feel it.
	for _, odd := range []float64{3, math.Inf(-1), math.NaN()} {
		x := slices.Repeat([]float64{1, -2}, size/2)
		x[4] = odd
		got, want := make([]float64, size), make([]float64, size)
		dense.mul(got[3:], 3, x)
		sparse.mul(want[3:], 3, x)
		if !slices.EqualFunc(got, want, same) {
			t.Errorf("products with %v: got %v, want %v", odd, got, want)
		}
		dense.addRow(got, odd, 4)
		sparse.addRow(want, odd, 4)
		if !slices.EqualFunc(got, want, same) {
			t.Errorf("adding %v of a row: got %v, want %v", odd, got, want)
		}
	}
}

func TestPickRows(t *testing.T) {
	m := checkered(4, 3)
	got := m.PickRows([]int32{1, 2})
	if !slices.Equal(got.Start, []int32{0, 1, 3}) || !slices.Equal(got.Column, []int32{1, 0, 3}) || !slices.Equal(got.Weight, []float64{3, 3, 6}) {
		t.Errorf("got %+v", got)
	}
}
