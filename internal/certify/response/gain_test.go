package response

import (
	"math"
	"testing"
)

func TestParabolaBoundsItsSamples(t *testing.T) {
	values := []float64{-1e9, -3, -1, -1e-9, 0, 1e-9, 0.5, 2, 1e9}
	for _, slope := range values {
		for _, curvature := range values {
			for _, reach := range []float64{0, 1e-9, 0.25, 1, 7} {
				at := func(d float64) float64 { return slope*d + curvature*d*d/2 }
				want := max(0, at(reach))
				if summit := -slope / curvature; summit > 0 && summit < reach {
					want = max(want, at(summit))
				}
				if got := parabola(slope, curvature, reach); !(math.Abs(got-want) <= 1e-14*math.Abs(slope*reach)+1e-14*want) {
					t.Errorf("parabola(%v, %v, %v) = %v, want %v", slope, curvature, reach, got, want)
				}
			}
		}
	}
}
