package plot

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func diagramOf(t *testing.T, formula string, value func(node int) float64) *diagram {
	t.Helper()
	game := compile(t, "network G = "+formula+"\nplayers P = nodes(G)\naction x[P] in [0, 1]\nutility[i in P] = x[i] * sum(G[i, j] for j in P)")
	d := &diagram{Network: Network{Network: game.Networks()[0].Network, Of: "x"}}
	for node := range d.Nodes.Len() {
		d.Values = append(d.Values, value(node))
	}
	d.findLinks()
	d.place(layOut(t.Context(), d.neighbours()))
	return d
}

func rising(node int) float64 { return float64(node + 1) }

func TestAGridIsLaidOutWithoutFolds(t *testing.T) {
	const side = 12
	places := layOut(t.Context(), diagramOf(t, fmt.Sprintf("grid(%d)", side), rising).neighbours())
	for i := range places {
		for j := range i {
			inGrid := math.Hypot(float64(i/side-j/side), float64(i%side-j%side))
			if ratio := r2.Norm(r2.Sub(places[i], places[j])) / inGrid; ratio < 0.9 || ratio > 1.5 {
				t.Fatalf("nodes %d and %d are %.2f times as far apart as in the grid", i, j, ratio)
			}
		}
	}
}

func TestDiscsHaveTheirAreaAndKeepApart(t *testing.T) {
	for _, formula := range []string{"star(60)", "complete(30)", "erdos_renyi(200, 0.005)", "erdos_renyi(9, 0)", "preferential_attachment(300, 2)"} {
		d := diagramOf(t, formula, rising)
		if ratio := d.radius(-d.largest/4) / d.radius(d.largest); ratio != 0.5 {
			t.Errorf("%s: a quarter of the value has %g of the radius", formula, ratio)
		}
		for i, at := range d.places {
			radius := d.radius(d.Values[i])
			if room := min(at.X, at.Y, d.size.X-at.X, d.size.Y-at.Y); !(room >= 0.999*radius) {
				t.Errorf("%s: node %d is off the page", formula, i)
			}
			for j, other := range d.places[:i] {
				if _, length := direction(at, other); length < radius+d.radius(d.Values[j]) {
					t.Errorf("%s: nodes %d and %d overlap", formula, i, j)
				}
			}
		}
	}
}

func TestOnlyEqualArcsMakeAPlainLine(t *testing.T) {
	d := diagramOf(t, "[[5, 1, 2], [1, 0, -4], [3, 0, 0]]", rising)
	want := []link{{0, 1, 1, false, false}, {0, 2, 2, true, true}, {1, 2, -4, true, false}, {2, 0, 3, true, true}}
	if !slices.Equal(d.links, want) || d.loops != 1 {
		t.Errorf("links %v and %d loops", d.links, d.loops)
	}
}

func TestAnyValuesGiveAValidRepeatableNetwork(t *testing.T) {
	odd := []float64{nan, 0, -2, math.MaxFloat64, math.SmallestNonzeroFloat64, inf}
	for _, c := range []struct {
		formula string
		value   func(int) float64
		text    string
	}{
		{"[[0]]", rising, "1"},
		{"ring(6, 1)", func(node int) float64 { return odd[node] }, "none"},
		{"[[0, 1e308], [-1e-320, 0]]", func(int) float64 { return 0 }, "0"},
		{"star(100)", func(node int) float64 { return -rising(node) }, "−100"},
		{"ring(100, 1)", func(int) float64 { return nan }, "none"},
	} {
		figure, again := diagramOf(t, c.formula, c.value).Figure(t.Context()), diagramOf(t, c.formula, c.value).Figure(t.Context())
		if texts := textOf(t, figure); !slices.Contains(texts, c.text) {
			t.Errorf("%s lacks %q among %q", c.formula, c.text, texts)
		}
		if !bytes.Equal(render(t, figure, ".pdf"), render(t, again, ".pdf")) {
			t.Errorf("%s differs from run to run", c.formula)
		}
	}
}
