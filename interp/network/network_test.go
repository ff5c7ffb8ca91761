package network

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"
)

func fromRows(t *testing.T, rows ...[]float64) *Network {
	t.Helper()
	g, err := FromRows(rows)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// randomNetwork has signed weights and loops, and no arcs out of its first node.
func randomNetwork(t *testing.T, seed uint64, n int, density float64) *Network {
	rng := rand.New(rand.NewPCG(seed, 0))
	rows := slices.Collect(slices.Chunk(make([]float64, n*n), n))
	for _, row := range rows[1:] {
		for j := range row {
			if rng.Float64() < density {
				row[j] = rng.NormFloat64()
			}
		}
	}
	return fromRows(t, rows...)
}

func TestOperationsAgreeWithDenseMatrices(t *testing.T) {
	g, h := randomNetwork(t, 1, 25, 0.3), randomNetwork(t, 2, 25, 0.3)
	m, other := dense(g), dense(h)
	results := map[string]*Network{}
	for _, transform := range Transforms {
		results[transform.Name] = transform.Apply(g)
	}
	results["scale"], _ = g.Scale(-3)
	results["vanish"], _ = g.Scale(0)
	results["divide"], _ = g.Divide(7)
	results["add"], _ = g.Add(h)
	entries := map[string]func(i, j int, w float64) float64{
		"transpose":     func(i, j int, _ float64) float64 { return m.At(j, i) },
		"symmetrize":    func(i, j int, w float64) float64 { return (w + m.At(j, i)) / 2 },
		"row_normalize": func(i, _ int, w float64) float64 { return w / max(floats.Norm(m.RawRowView(i), 1), 1e-300) },
		"without_loops": func(i, j int, w float64) float64 { return w * min(1, math.Abs(float64(i-j))) },
		"scale":         func(_, _ int, w float64) float64 { return -3 * w },
		"vanish":        func(_, _ int, _ float64) float64 { return 0 },
		"divide":        func(_, _ int, w float64) float64 { return w / 7 },
		"add":           func(i, j int, w float64) float64 { return w + other.At(i, j) },
	}
	for name, got := range results {
		var want mat.Dense
		want.Apply(entries[name], m)
		if checkInvariants(t, got); !mat.EqualApprox(dense(got), &want, 1e-15) {
			t.Errorf("%s differs from the dense result", name)
		}
	}
	if !mat.Equal(dense(g), m) {
		t.Error("an operation changed its operand")
	}
}

func TestAddMatchesNodesByLabel(t *testing.T) {
	g, h := fromRows(t, []float64{0, 1}, []float64{2, 0}), fromRows(t, []float64{5, -2}, []float64{0, 0})
	g.Nodes, h.Nodes = labelsOf(t, "a", "b"), labelsOf(t, "b", "a")
	if sum, err := g.Add(h); err != nil || arcsText(sum) != "a>b:1 b>b:5" {
		t.Errorf("got %v, %v", sum, err)
	}
	h.Nodes = labelsOf(t, "b", "c")
	if _, err := g.Add(h); err == nil || !strings.Contains(err.Error(), `"c" is only in the second`) {
		t.Errorf("different nodes gave %v", err)
	}
}

func TestHugeWeights(t *testing.T) {
	const huge = math.MaxFloat64
	g := fromRows(t, []float64{huge, huge}, []float64{huge, 0})
	if got := arcsText(rowNormalize(g)); got != "1>1:0.5 1>2:0.5 2>1:1" {
		t.Errorf("row_normalize gave %s", got)
	}
	if got := symmetrize(g); !slices.Equal(got.Weight, g.Weight) {
		t.Errorf("symmetrize gave %v", got.Weight)
	}
	for name, fail := range map[string]func() (*Network, error){
		"overflowing sum":     func() (*Network, error) { return g.Add(g) },
		"overflowing product": func() (*Network, error) { return g.Scale(2) },
		"division by 0":       func() (*Network, error) { return g.Divide(0) },
		"ragged rows":         func() (*Network, error) { return FromRows([][]float64{{1, 2}, {3}}) },
		"NaN":                 func() (*Network, error) { return FromRows([][]float64{{math.NaN()}}) },
		"no rows":             func() (*Network, error) { return FromRows(nil) },
	} {
		if _, err := fail(); err == nil {
			t.Errorf("%s gave no error", name)
		}
	}
}

func TestNormsAgreeWithDenseMatrices(t *testing.T) {
	tiny, _ := randomNetwork(t, 3, 10, 0.5).Scale(1e-200)
	huge, _ := randomNetwork(t, 4, 10, 0.5).Scale(1e200)
	networks := map[string]*Network{
		"sparse": randomNetwork(t, 1, 120, 0.02), "dense": randomNetwork(t, 2, 60, 1), "tiny": tiny, "huge": huge,
		"path": generate(t, 1, "grid", 1, 150), "empty": generate(t, 1, "complete", 1),
		"rows that sum to 0": fromRows(t, []float64{1, -1}, []float64{-1, 1}),
	}
	for name, args := range sampleCalls {
		networks[name] = generate(t, 1, name, args...)
	}
	for name, g := range networks {
		s, err := Summarize(t.Context(), g)
		m := dense(g)
		var svd mat.SVD
		if err != nil || !s.Norm2Converged || !svd.Factorize(m, mat.SVDNone) {
			t.Fatalf("%s: got %+v, %v", name, s, err)
		}
		var skew mat.Dense
		skew.Sub(m, m.T())
		got, want := []float64{s.Norm2, s.NormInf, s.Asymmetry}, []float64{svd.Values(nil)[0], mat.Norm(m, math.Inf(1)), mat.Norm(&skew, math.Inf(1))}
		if !slices.EqualFunc(got, want, func(x, y float64) bool { return scalar.EqualWithinRel(x, y, 1e-8) }) {
			t.Errorf("%s: got norms %v, want %v", name, got, want)
		}
	}
}

func TestSummaryCounts(t *testing.T) {
	g := fromRows(t, []float64{1, 2, 0, 0}, []float64{1, 0, -4, 0}, []float64{0, 0, 0, 0}, []float64{0, 0, 0, 0})
	s, err := Summarize(t.Context(), g)
	worst := []NodeAsymmetry{{1, "2", 5}, {2, "3", 4}, {0, "1", 1}}
	if err != nil || s.Nodes != 4 || s.Arcs != 4 || s.Loops != 1 || s.Isolated != 1 || s.Negative != 1 || !slices.Equal(s.LeastReciprocal, worst) {
		t.Errorf("got %+v, %v", s, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Summarize(ctx, g); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}
}

func TestLabels(t *testing.T) {
	sets := []string{"1 2 3", "-5 0 9", "3 2 1", "a 07 7", "-9223372036854775808 9223372036854775807"}
	for _, text := range sets {
		labels := labelsOf(t, strings.Fields(text)...)
		for i, label := range strings.Fields(text) {
			if at, ok := labels.Find(label); !ok || at != i || labels.Text(i) != label {
				t.Errorf("%s: %s is at %d", text, label, at)
			}
			v, isInteger := labels.Int(i)
			if at, _ := labels.FindInt(v); isInteger == (label == "a" || label == "07") || isInteger && at != i {
				t.Errorf("%s: %s has the integer %d, %v", text, label, v, isInteger)
			}
		}
		if _, ok := labels.Find("4"); ok {
			t.Errorf("%s holds 4", text)
		}
		for _, other := range sets {
			if labels.Equal(labelsOf(t, strings.Fields(other)...)) != (other == text) {
				t.Errorf("Equal is wrong about %s and %s", text, other)
			}
		}
	}
	if _, err := NewLabels([]string{"a", "b", "a"}); err == nil || !strings.Contains(err.Error(), `"a" is repeated`) {
		t.Errorf("a repeated label gave %v", err)
	}
}
