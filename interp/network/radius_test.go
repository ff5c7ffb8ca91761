package network

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestSpectralRadiusAgreesWithAllEigenvalues(t *testing.T) {
	const n = quickDense + 20
	random := rand.New(rand.NewPCG(1, 2))
	sparse := func() float64 { return math.Floor(random.Float64() + 0.03) }
	for name, weight := range map[string]func(i, j int) float64{
		"directed":  func(_, _ int) float64 { return sparse() },
		"signed":    func(_, _ int) float64 { return sparse() * random.NormFloat64() },
		"periodic":  func(i, j int) float64 { return -sparse() * float64((i+j)%2) },
		"symmetric": func(i, j int) float64 { return math.Sin(float64(i * j)) },
		"in parts":  func(i, j int) float64 { return float64(i+1) * math.Max(0, math.Min(1, float64(j/10-i/10+1))) },
	} {
		rows := make([][]float64, n)
		for i := range n {
			for j := range n {
				rows[i] = append(rows[i], weight(i, j))
			}
		}
		g, err := FromRows(rows)
		var eigen mat.Eigen
		if err != nil || !eigen.Factorize(g.dense(), mat.EigenNone) {
			t.Fatal(name, err)
		}
		want := 0.0
		for _, value := range eigen.Values(nil) {
			want = max(want, cmplx.Abs(value))
		}
		if got, err := SpectralRadius(t.Context(), g); err != nil || math.Abs(got-want) > 1e-8*want {
			t.Errorf("%s: %v, %v; want %v", name, got, err, want)
		}
	}
}

func TestSpectralRadiusWithoutCyclesIsZero(t *testing.T) {
	g, _ := FromRows([][]float64{{0, 0, 3}, {1, 0, 2}, {0, 0, 0}})
	if got, err := SpectralRadius(t.Context(), g); got != 0 || err != nil {
		t.Error(got, err)
	}
}
