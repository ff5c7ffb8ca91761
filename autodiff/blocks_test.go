package autodiff

import (
	"math"
	"testing"
)

func TestBlocksAgreeWithFloatsOnEveryOperation(t *testing.T) {
	values := []float64{0, 5e-324, 1e-200, 1e-9, 0.3, 1, 2.5, 3, 19, 400, 709.5, 800, 1e18, 1e300, math.Inf(1), math.NaN()}
	for _, value := range values {
		values = append(values, -value)
	}
	var xs, ys []float64
	for _, x := range values {
		for _, y := range values {
			xs, ys = append(xs, x), append(ys, y)
		}
	}
	for op := Add; op < opCount; op++ {
		g := NewGraph()
		tape := g.Compile(g.Apply(op, g.Variable(0), g.Parameter(1)))
		single, whole, piece := tape.Floats(), tape.Blocks(len(xs)), tape.Blocks(7)
		whole.Run(len(xs), [][]float64{xs, ys})
		for k, got := range whole.Output(0) {
			single.Run([]float64{xs[k], ys[k]})
			want := single.Output(0)
			if got != want && !(math.IsNaN(got) && math.IsNaN(want)) && !(math.Abs(got/want-1) <= 2e-15) {
				t.Fatalf("%v(%v, %v) = %v in a block, and %v alone", op, xs[k], ys[k], got, want)
			}
			piece.Run(min(1+k%7, len(xs)-k), [][]float64{xs[k:], ys[k:]})
			if again := piece.Output(0)[0]; again != got && !(math.IsNaN(got) && math.IsNaN(again)) {
				t.Fatalf("%v(%v, %v) = %v in one block, and %v in another", op, xs[k], ys[k], got, again)
			}
		}
	}
}
