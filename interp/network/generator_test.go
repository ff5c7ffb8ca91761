package network

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func callGenerator(seed uint64, name string, args ...[]float64) (*Network, error) {
	at := slices.IndexFunc(Generators, func(g Generator) bool { return g.Name == name })
	return Generators[at].Generate(context.Background(), rand.New(rand.NewPCG(seed, 0)), args)
}

func generate(t testing.TB, seed uint64, name string, numbers ...float64) *Network {
	t.Helper()
	g, err := callGenerator(seed, name, slices.Collect(slices.Chunk(numbers, 1))...)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// checkInvariants tests what Network promises of its fields.
func checkInvariants(t testing.TB, g *Network) {
	t.Helper()
	n := g.Nodes.Len()
	if len(g.Start) != n+1 || g.Start[0] != 0 || int(g.Start[n]) != len(g.Column) || len(g.Weight) != len(g.Column) {
		t.Fatalf("the slices do not fit %d nodes", n)
	}
	for i := range n {
		columns, weights := g.row(i)
		for k, j := range columns {
			if j < 0 || int(j) >= n || k > 0 && j <= columns[k-1] || weights[k] == 0 || !finite(weights[k]) {
				t.Fatalf("row %d has columns %v and weights %v", i, columns, weights)
			}
		}
		if at, ok := g.Nodes.Find(g.Nodes.Text(i)); !ok || at != i || g.Nodes.Text(i) == "" {
			t.Fatalf("label %d, %q, is found at %d", i, g.Nodes.Text(i), at)
		}
	}
}

func dense(g *Network) *mat.Dense {
	n := g.Nodes.Len()
	m := mat.NewDense(n, n, nil)
	for i := range n {
		for k := g.Start[i]; k < g.Start[i+1]; k++ {
			m.Set(i, int(g.Column[k]), g.Weight[k])
		}
	}
	return m
}

// checkBinomial allows five standard deviations.
func checkBinomial(t *testing.T, what string, got int, trials, p float64) {
	t.Helper()
	if math.Abs(float64(got)-trials*p) > 5*math.Sqrt(trials*p*(1-p)) {
		t.Errorf("%s: got %d, want about %.1f", what, got, trials*p)
	}
}

var sampleCalls = map[string][]float64{
	"complete_with_errors": {20, 0.1}, "complete_with_influencer": {20, 0.1, 3}, "signed_complete": {20, 0.1, 0.2},
	"erdos_renyi": {30, 0.2}, "small_world": {30, 3, 0.3}, "erased_star": {30, 0.3}, "complete": {7}, "ring": {9, 2},
	"star": {6}, "grid": {4, 5}, "block_model": {20, 0.5, 0.1}, "preferential_attachment": {40, 3},
}

func TestGeneratorsAreRepeatableAndWithoutLoops(t *testing.T) {
	for _, generator := range Generators {
		t.Run(generator.Name, func(t *testing.T) {
			g := generate(t, 1, generator.Name, sampleCalls[generator.Name]...)
			checkInvariants(t, g)
			if !mat.Equal(dense(g), dense(generate(t, 1, generator.Name, sampleCalls[generator.Name]...))) {
				t.Error("one seed gave two networks")
			}
			if withoutLoops(g).Arcs() != g.Arcs() || g.Nodes.Text(0) != "1" {
				t.Error("want no loops, and nodes from 1")
			}
		})
	}
}

func TestFixedShapes(t *testing.T) {
	distance := func(i, j int) int { return max(i-j, j-i) }
	for _, c := range []struct {
		name   string
		args   []float64
		nodes  int
		linked func(i, j int) bool
	}{
		{"complete", []float64{4}, 4, func(_, _ int) bool { return true }},
		{"complete", []float64{1}, 1, nil},
		{"erdos_renyi", []float64{5, 1}, 5, func(_, _ int) bool { return true }},
		{"erdos_renyi", []float64{5, 0}, 5, func(_, _ int) bool { return false }},
		{"ring", []float64{2}, 2, func(_, _ int) bool { return true }},
		{"ring", []float64{6}, 6, func(i, j int) bool { return distance(i, j) == 1 || distance(i, j) == 5 }},
		{"small_world", []float64{9, 2, 0}, 9, func(i, j int) bool { return min(distance(i, j), 9-distance(i, j)) <= 2 }},
		{"star", []float64{5}, 5, func(i, j int) bool { return i == 0 || j == 0 }},
		{"erased_star", []float64{5, 0}, 5, func(i, j int) bool { return i == 0 || j == 0 }},
		{"erased_star", []float64{5, 1}, 5, func(_, _ int) bool { return false }},
		{"grid", []float64{3, 4}, 12, func(i, j int) bool { return distance(i/4, j/4)+distance(i%4, j%4) == 1 }},
		{"grid", []float64{3}, 9, func(i, j int) bool { return distance(i/3, j/3)+distance(i%3, j%3) == 1 }},
	} {
		want := mat.NewDense(c.nodes, c.nodes, nil)
		want.Apply(func(i, j int, _ float64) float64 {
			if i != j && c.linked(i, j) {
				return 1
			}
			return 0
		}, want)
		if got := dense(generate(t, 1, c.name, c.args...)); !mat.Equal(got, want) {
			t.Errorf("%s%v:\n%v", c.name, c.args, mat.Formatted(got))
		}
	}
}

// eachPair visits G[i, j] and G[j, i] for i < j.
func eachPair(g *Network, visit func(i, j int, above, below float64)) {
	for j := range g.Nodes.Len() {
		for i := range j {
			visit(i, j, g.At(i, j), g.At(j, i))
		}
	}
}

func TestErrorsAreUniformAndIndependent(t *testing.T) {
	const n, eps = 100, 0.25
	for w, g := range map[float64]*Network{
		1: generate(t, 1, "complete_with_errors", n, eps),
		3: generate(t, 2, "complete_with_influencer", n, eps, 3),
	} {
		lowest, bothHigh := 0, 0
		eachPair(g, func(i, j int, above, below float64) {
			center := 1.0
			if j == n-1 {
				center = w
			}
			if math.Abs(above-center) > eps || math.Abs(below-center) > eps {
				t.Fatalf("pair %d, %d has %v and %v, far from %v", i, j, above, below, center)
			}
			if above < center-eps/2 {
				lowest++
			}
			if above > center && below > center {
				bothHigh++
			}
		})
		checkBinomial(t, "weights in the lowest quarter", lowest, pairs(n)/2, 0.25)
		checkBinomial(t, "pairs with both weights high", bothHigh, pairs(n)/2, 0.25)
	}
}

func TestSignedComplete(t *testing.T) {
	const n, eps, delta = 100, 0.1, 0.2
	negative, flipped := 0, 0
	eachPair(generate(t, 1, "signed_complete", n, eps, delta), func(i, j int, above, below float64) {
		if math.Abs(math.Abs(above)-1) > eps || math.Abs(math.Abs(below)-1) > eps || above == below || above*below < 0 && above != -below {
			t.Fatalf("pair %d, %d has %v and %v", i, j, above, below)
		}
		if below < 0 {
			negative++
		}
		if above == -below {
			flipped++
		}
	})
	checkBinomial(t, "negative pairs", negative, pairs(n)/2, 0.5)
	checkBinomial(t, "flipped pairs", flipped, pairs(n)/2, delta)
}

// The chances are those of the paper's examples and, for the small world, of its appendix.
func TestChanceOfEachArc(t *testing.T) {
	const n, trials = 7, 3000
	for _, c := range []struct {
		name   string
		args   [][]float64
		chance func(i, j int) float64
	}{
		{"erdos_renyi", [][]float64{{n}, {0.3}}, func(_, _ int) float64 { return 0.3 }},
		{"erased_star", [][]float64{{n}, {0.2}}, func(i, j int) float64 { return 0.8 * float64(1-min(i, j, 1)) }},
		{"block_model", [][]float64{{3, 4}, {0.7}, {0.1}}, func(i, j int) float64 {
			if i < 3 == (j < 3) {
				return 0.7
			}
			return 0.1
		}},
		{"small_world", [][]float64{{n}, {1}, {0.5}}, func(i, j int) float64 {
			const missed = 1 - 0.5/(n-1) // by an edge that began elsewhere
			if gap := (i - j + n) % n; gap == 1 || gap == n-1 {
				return 1 - 0.5*(n-2)/(n-1)*missed
			}
			return 1 - missed*missed
		}},
	} {
		sum, returned := mat.NewDense(n, n, nil), 0
		for seed := range uint64(trials) {
			g, err := callGenerator(seed, c.name, c.args...)
			if err != nil {
				t.Fatal(err)
			}
			sum.Add(sum, dense(g))
			returned += int(g.At(0, 1) * g.At(1, 0))
		}
		for k := range n * n {
			if i, j := k/n, k%n; i != j {
				checkBinomial(t, c.name, int(sum.At(i, j)), trials, c.chance(i, j))
			}
		}
		checkBinomial(t, c.name+" both ways", returned, trials, c.chance(0, 1)*c.chance(1, 0))
	}
}

// In the paper an edge from j to i is G[i, j], so rewiring heads bounds the sums of columns.
func TestSmallWorldRewiresWithinColumns(t *testing.T) {
	m := dense(generate(t, 1, "small_world", 200, 2, 0.5))
	if columns, rows := mat.Norm(m, 1), mat.Norm(m, math.Inf(1)); columns != 4 || rows <= 4 {
		t.Errorf("the largest column sum is %v and row sum %v; want 4, and more", columns, rows)
	}
}

func TestPreferentialAttachment(t *testing.T) {
	const n, m = 5000, 2
	g := generate(t, 1, "preferential_attachment", n, m)
	if g.Arcs() != 2*m*(n-m) || !slices.Equal(g.Column, g.Transpose().Column) || slices.Max(g.Weight) != 1 {
		t.Fatalf("want %d arcs of weight 1, all returned; got %d", 2*m*(n-m), g.Arcs())
	}
	least := 0
	for i := range n {
		if g.Start[i+1]-g.Start[i] == m {
			least++
		}
	}
	// Uniform attachment would give 1/(m+1).
	checkBinomial(t, "nodes of degree m", least, n, 2.0/(m+2))
}

// allocated returns the bytes that f allocates.
func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestErdosRenyiAllocatesOnlyItsResult(t *testing.T) {
	var g *Network
	got := allocated(func() { g = generate(t, 1, "erdos_renyi", 1e5, 1e-4) })
	if result := 12*g.Arcs() + 4*g.Nodes.Len(); float64(got) > 1.02*float64(result) {
		t.Errorf("allocated %d bytes for a result of %d", got, result)
	}
}

func TestGeneratorsRefuse(t *testing.T) {
	for _, c := range []struct {
		name string
		args [][]float64
		want string
	}{
		{"complete", nil, "complete(n) cannot take 0 arguments"},
		{"complete", [][]float64{{2.5}}, "n must be a whole number, 1 or more, but it is 2.5"},
		{"complete", [][]float64{{math.NaN()}}, "n must be a finite number"},
		{"complete", [][]float64{{1, 2}}, "not a list"},
		{"complete", [][]float64{{1e6}}, "arcs are more than the limit"},
		{"ring", [][]float64{{1e12}}, "1,000,000,000,000 nodes are more than the limit"},
		{"grid", [][]float64{{1e6}, {1e6}}, "nodes are more than the limit"},
		{"erdos_renyi", [][]float64{{5}, {1.5}}, "p must be a probability"},
		{"complete_with_errors", [][]float64{{5}, {-1}}, "eps must be 0 or more"},
		{"small_world", [][]float64{{6}, {3}, {0}}, "d must be less than half of n"},
		{"block_model", [][]float64{{}, {1}, {1}}, "at least one block"},
		{"preferential_attachment", [][]float64{{3}, {3}}, "m must be less than n"},
	} {
		if _, err := callGenerator(1, c.name, c.args...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s%v: got %v, want %q", c.name, c.args, err, c.want)
		}
	}
}

func TestGeneratorsStopWithTheirContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	calls := map[string][][]float64{
		"complete": {{9}}, "erdos_renyi": {{9}, {0.5}}, "small_world": {{9}, {2}, {0.5}}, "preferential_attachment": {{9}, {2}},
	}
	for _, g := range Generators {
		if args := calls[g.Name]; args != nil {
			if _, err := g.Generate(ctx, rand.New(rand.NewPCG(1, 1)), args); !errors.Is(err, context.Canceled) {
				t.Errorf("%s: got %v", g.Name, err)
			}
		}
	}
}
