package vector

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

func randomVector(random *rand.Rand, n int) []float64 {
	x := New(n)
	for k := range x {
		x[k] = random.NormFloat64()
	}
	return x
}

func randomRows(random *rand.Rand, rows, columns, degree int) (start, column []int32, weight []float64) {
	start = []int32{0}
	for range rows {
		for range random.IntN(2*degree + 1) {
			column, weight = append(column, int32(random.IntN(columns))), append(weight, random.NormFloat64())
		}
		start = append(start, int32(len(column)))
	}
	return start, column, weight
}

func TestSparseMulIsExactlyAPlainLoop(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, columns := range []int{5, cachedLength + 1} {
		x := randomVector(random, columns)
		for k, special := range specialValues() {
			x[k*97%columns] = special
		}
		for _, rows := range []int{0, 1, 7, 2000} {
			start, column, weight := randomRows(random, rows, columns, 10)
			want := make([]float64, rows)
			for row := range want {
				for k := start[row]; k < start[row+1]; k++ {
					want[row] += float64(weight[k] * x[column[k]])
				}
			}
			for _, size := range []int{1, 3, 2000} {
				got := make([]float64, rows)
				for first := 0; first < rows; first += size {
					SparseMul(got[first:min(first+size, rows)], start[first:], column, weight, x)
				}
				if !slices.EqualFunc(got, want, same) {
					t.Errorf("%d × %d in blocks of %d: the products differ", rows, columns, size)
				}
			}
		}
	}
}

func TestSparseMulChecksItsColumns(t *testing.T) {
	x := make([]float64, cachedLength+1)
	for _, bad := range []int32{-1, int32(len(x))} {
		start, column, weight := randomRows(rand.New(rand.NewPCG(1, 2)), 100, len(x), 10)
		column[200] = bad
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("column %d of %d was read", bad, len(x))
				}
			}()
			SparseMul(make([]float64, 100), start, column, weight, x)
		}()
	}
}

func randomDense(random *rand.Rand, rows, columns int) *Dense {
	d := NewDense(rows, columns)
	for row := range rows {
		copy(d.Row(row), randomVector(random, columns))
	}
	return d
}

func TestDenseMul(t *testing.T) {
	const rows = 11
	random := rand.New(rand.NewPCG(1, 2))
	for columns := range 42 {
		d, x := randomDense(random, rows, columns), append(randomVector(random, columns), math.NaN())
		got, want := make([]float64, rows), make([]float64, rows)
		d.Mul(got, 0, x)
		densePortable(want, d.entries, d.stride, x[:columns])
		for row := range rows {
			if !(math.Abs(got[row]-want[row]) <= 1e-15*float64(columns)) {
				t.Errorf("row %d of %d columns: got %v, want %v", row, columns, got[row], want[row])
			}
			for last := row; last <= rows; last++ {
				if d.Mul(want[row:last], row, x); !slices.Equal(want[row:last], got[row:last]) {
					t.Errorf("rows %d to %d of %d columns differ when taken apart", row, last, columns)
				}
			}
			densePortable(want, d.entries, d.stride, x[:columns])
		}
	}
}

func TestNewGivesZerosOfItsOwn(t *testing.T) {
	var kept [][]float64
	for _, n := range []int{0, 5, 1<<18 - 1, 1 << 18, 1<<18 + 1, 1 << 19, 1 << 18} {
		slices.Repeat([]float64{1}, 1<<20)[0]++ // leaves used memory for New to meet
		runtime.GC()
		x := New(n)
		if len(x) != n || slices.ContainsFunc(x, func(value float64) bool { return value != 0 }) {
			t.Fatalf("New(%d) is not %d zeros", n, n)
		}
		for k := range x {
			x[k] = 1
		}
		kept = append(kept, x)
	}
	for _, x := range kept {
		if slices.Contains(x, 0) {
			t.Errorf("a vector of %d was wiped by a later one", len(x))
		}
	}
}

func TestPrefetchReadsNothing(t *testing.T) {
	x := make([]float64, cachedLength+1)
	Prefetch(x, nil)
	Prefetch(x, []int32{0, -1, math.MaxInt32})
	if slices.Max(x) != 0 {
		t.Error("the vector has changed")
	}
}
