package linear

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// path has the eigenvalues 2 weight cos(kπ/(n+1)).
func path(n int, weight float64) *mat.SymDense {
	a := mat.NewSymDense(n, nil)
	for k := range n - 1 {
		a.SetSym(k, k+1, weight)
	}
	return a
}

func TestExtremesAtAnyScale(t *testing.T) {
	for _, weight := range []float64{1, 1e-140, 1e-300, 1e140} {
		want := 2 * weight * math.Cos(math.Pi/6)
		if least, greatest, found := Extremes(path(5, weight)); !found || math.Abs(greatest/want-1) > 1e-14 || math.Abs(least/want+1) > 1e-14 {
			t.Errorf("weight %g: %g to %g, want ±%g", weight, least, greatest, want)
		}
	}
}

func TestExtremesWithOneTinyBlock(t *testing.T) {
	a := path(5, 1e-150)
	a.SetSym(0, 1, 1)
	a.SetSym(1, 2, 0)
	if least, greatest, found := Extremes(a); !found || math.Abs(least+1) > 1e-14 || math.Abs(greatest-1) > 1e-14 {
		t.Errorf("%g to %g, want ±1", least, greatest)
	}
}

func TestBracketHoldsTheSpectrumClosely(t *testing.T) {
	want := 2 * math.Cos(math.Pi/301)
	if least, greatest := Bracket(path(300, 1)); greatest < want || greatest > 1.01*want || least > -want || least < -1.01*want {
		t.Errorf("%g to %g, want just outside ±%g", least, greatest, want)
	}
}
