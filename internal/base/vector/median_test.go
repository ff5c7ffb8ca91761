package vector

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMedianIsTheMiddleOfTheSortedValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := 1; n < 200; n++ {
		for _, distinct := range []int{1, 2, 5, 1000} {
			values := make([]float64, n)
			for k := range values {
				values[k] = float64(random.IntN(distinct) - 2)
			}
			before, sorted := slices.Clone(values), slices.Sorted(slices.Values(values))
			if got, want := Median(values), (sorted[(n-1)/2]+sorted[n/2])/2; got != want || !slices.Equal(values, before) {
				t.Fatalf("the median of %v is %v, not %v, and leaves %v", before, want, got, values)
			}
		}
	}
}
