package plot

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

func labelsOf(a axis) (labels []string) {
	for _, tick := range a.ticks {
		if !tick.IsMinor() {
			labels = append(labels, tick.Label)
		}
	}
	return labels
}

func TestTickLabels(t *testing.T) {
	for _, c := range []struct {
		axis   axis
		values []float64
		want   string
	}{
		{axis{}, []float64{-1, 1}, "−1.0 −0.5 0 0.5 1.0"},
		{axis{}, []float64{1318.001, 1318.004}, "1318.0010 1318.0015 1318.0020 1318.0025 1318.0030 1318.0035 1318.0040"},
		{axis{}, []float64{-1e-8, 1e-8}, "−10⁻⁸ −5×10⁻⁹ 0 5×10⁻⁹ 10⁻⁸"},
		{axis{whole: true}, []float64{0}, "0 1"},
		{axis{log: true}, []float64{10, 500}, "10 20 50 100 200 500"},
		{axis{log: true}, []float64{1, 1.5}, "1.0 1.1 1.2 1.3 1.4 1.5"},
		{axis{log: true}, []float64{1e-12, 0, -1, nan, 1}, "10⁻¹² 10⁻¹⁰ 10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰ 0"},
	} {
		if got := strings.Join(labelsOf(c.axis.fit(c.values)), " "); got != c.want {
			t.Errorf("%v: got %s, want %s", c.values, got, c.want)
		}
	}
}

func TestAnyRangeHoldsItsValuesAndHasDistinctTicks(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		x := math.Ldexp(2*random.Float64()-1, random.IntN(2090)-1067)
		values := []float64{x, []float64{0, -x, x, x * (1 - math.Pow10(-random.IntN(17))), math.Ldexp(x, -random.IntN(900))}[random.IntN(5)]}
		a := axis{log: random.IntN(2) == 0, tight: random.IntN(2) == 0, whole: x == math.Trunc(x)}.fit(values)
		labels := labelsOf(a)
		if len(labels) == 0 || len(labels) > 12 || len(slices.Compact(slices.Clone(labels))) != len(labels) {
			t.Fatalf("%v, log %t: labels %q", values, a.log, labels)
		}
		for _, tick := range a.ticks {
			values = append(values, tick.Value)
		}
		for _, value := range values {
			if place := a.place(value); a.shows(value) && !(math.Abs(place-0.5) < 0.501) {
				t.Fatalf("%v, log %t: %g is at %g", values, a.log, value, place)
			}
		}
	}
}

func TestThinningKeepsSpikes(t *testing.T) {
	points := make([]vg.Point, 100_000)
	for i := range points {
		points[i].X = vg.Length(i) / 1000
	}
	points[123].Y, points[77_777].Y = 9, -9
	kept := thin(points)
	if len(kept) > 1000 || !slices.Contains(kept, points[123]) || !slices.Contains(kept, points[77_777]) {
		t.Errorf("kept %d points, or lost a spike", len(kept))
	}
}
