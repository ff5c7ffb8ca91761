package quadratic_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/certify/quadratic"
	"github.com/alphagame/alphagame/interp"
)

// On a directed cycle with the weight 0.2, the eigenvalues of C + Cᵀ are 0.4 cos(2πk/n).
func cycle(t *testing.T, n int) *quadratic.Game {
	t.Helper()
	text := fmt.Sprintf("players P = 1..%d\naction a[P] in [-9, 9]\nutility[i in P] = a[i] * (3 + 0.2 * a[mod(i, %[1]d) + 1] - a[i] / 2)", n)
	game, err := interp.Compile(t.Context(), "cycle.game", []byte(text), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	lq := quadratic.Recognise(t.Context(), game.Compiled().Model)
	if lq == nil {
		t.Fatal("the game was not recognised")
	}
	return lq
}

func TestSmallGameHasClosedForms(t *testing.T) {
	lq := cycle(t, 3)
	if got, want := []float64{lq.Gamma, lq.Spread, lq.Least, lq.Greatest}, []float64{0.6, 0.4, -0.2, 0.4}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("γ, the spread and the extreme eigenvalues are %v, want %v", got, want)
	}
	for share, want := range map[float64]float64{quadratic.Welfare: 5, quadratic.Potential: 3.75} {
		peak, gradient := lq.Peak(share), make([]float64, 3)
		value := lq.Objective(share)(gradient, peak)
		if !lq.Concave(share) || !floats.EqualApprox(peak, []float64{want, want, want}, 1e-12) || math.Abs(value-4.5*want) > 1e-12 || floats.Norm(gradient, 2) > 1e-12 {
			t.Errorf("with the share %v the peak is %v, of value %v and gradient %v", share, peak, value, gradient)
		}
	}
}

func TestLargeGameBoundsItsEigenvalues(t *testing.T) {
	lq := cycle(t, 2002)
	if lq.Least > -0.4 || lq.Greatest < 0.4 || !lq.Concave(quadratic.Welfare) || lq.Peak(quadratic.Welfare) != nil {
		t.Errorf("the eigenvalues are from %v to %v, want ±0.4, concave and no closed form", lq.Least, lq.Greatest)
	}
}
