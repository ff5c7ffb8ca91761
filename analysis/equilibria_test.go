package analysis_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/analysis"
)

func allEquilibria(t *testing.T, text string) analysis.EquilibriaResult {
	t.Helper()
	r, err := analysis.Equilibria(t.Context(), compile(t, text).game, analysis.EquilibriaOptions{Effort: 0.05})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func lists(r analysis.EquilibriaResult, profile []float64) bool {
	return slices.ContainsFunc(r.Equilibria, func(e analysis.Equilibrium) bool { return floats.Distance(e.Profile, profile, math.Inf(1)) < 1e-9 })
}

// byEnumeration tries each action at 0, at 1 and free, where the slopes are b + A x.
func byEnumeration(a *mat.Dense, b []float64) (found [][]float64) {
	n := len(b)
	for pattern := range int(math.Pow(3, float64(n))) {
		system, side, modes := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil), make([]int, n)
		for i := range n {
			modes[i], pattern = pattern%3, pattern/3
			system.Set(i, i, 1)
			side.SetVec(i, float64(modes[i]))
			if modes[i] == 2 {
				system.SetRow(i, a.RawRowView(i))
				side.SetVec(i, -b[i])
			}
		}
		var x mat.VecDense
		holds := x.SolveVec(system, side) == nil
		for i := 0; i < n && holds; i++ {
			slope := b[i] + mat.Dot(a.RowView(i), &x)
			holds = []bool{slope <= 0, slope >= 0, 0 < x.AtVec(i) && x.AtVec(i) < 1}[modes[i]]
		}
		if holds {
			found = append(found, x.RawVector().Data)
		}
	}
	return found
}

func TestEquilibriaOfRandomQuadraticGamesAreThoseOfEnumeration(t *testing.T) {
	eachSeed(t, 40, func(t *testing.T, r *rand.Rand) {
		n := 2 + r.IntN(5)
		a, b := mat.NewDense(n, n, nil), make([]float64, n)
		var text strings.Builder
		fmt.Fprintf(&text, "players P = 1..%d\naction x[P] in [0, 1]\n", n)
		for i := range n {
			b[i] = 2*r.Float64() - 0.5
			a.Set(i, i, -1)
			fmt.Fprintf(&text, "utility[%d] = -x[%[1]d]^2 / 2 + x[%[1]d] * (%v", i+1, b[i])
			for j := range n {
				if j != i {
					a.Set(i, j, 3*r.Float64()-2.3)
					fmt.Fprintf(&text, " + (%v) * x[%d]", a.At(i, j), j+1)
				}
			}
			text.WriteString(")\n")
		}
		got, want := allEquilibria(t, text.String()), byEnumeration(a, b)
		if !got.Complete || len(got.Equilibria) != len(want) || slices.ContainsFunc(want, func(x []float64) bool { return !lists(got, x) }) {
			t.Errorf("got %+v, want %v", got, want)
		}
	})
}

// The fixed points of the logistic map's third iterate are sin²(πk/7) and sin²(πk/9). That at 0 rests on the bound.
func TestEquilibriaOfALogisticRing(t *testing.T) {
	r := allEquilibria(t, `players P = 1..3
		action x[P] in [0, 1]
		let next[i in P] = x[mod(i, 3) + 1]
		utility[i in P] = -(x[i] - 4 * next[i] * (1 - next[i]))^2`)
	if !r.Complete || len(r.Equilibria) != 8 {
		t.Fatalf("got %+v", r)
	}
	for _, angle := range []float64{0, 1.0 / 7, 2.0 / 7, 3.0 / 7, 1.0 / 9, 2.0 / 9, 3.0 / 9, 4.0 / 9} {
		square := func(k float64) float64 { return math.Pow(math.Sin(math.Pi*angle*k), 2) }
		if !lists(r, []float64{square(4), square(2), square(1)}) {
			t.Errorf("the equilibrium of the angle %v π is missing", angle)
		}
	}
}

const unitSquare = "player alice: x in [0, 1]\nplayer bob: y in [0, 1]\n"

func TestStationaryPointsThatAreNoEquilibriaAreRuledOut(t *testing.T) {
	if r := allEquilibria(t, unitSquare+"utility[alice] = -(x - y)^2\nutility[bob] = (x - y)^2"); !r.Complete || r.Equilibria != nil {
		t.Errorf("got %+v, want a proof that there is none", r)
	}
}

func TestAContinuumIsOneUndecidedRegion(t *testing.T) {
	r := allEquilibria(t, unitSquare+"utility[alice] = -(x + y - 0.5)^2\nutility[bob] = -(x + y - 0.5)^2")
	if r.Complete || len(r.Undecided) != 1 || len(r.Equilibria) > 3 {
		t.Fatalf("got %+v", r)
	}
	if region := r.Undecided[0]; region.Lower[0] > 1e-9 || math.Abs(region.Upper[0]-0.5) > 1e-3 {
		t.Errorf("the region is %v, want x from 0 to 0.5", region)
	}
}

func TestStabilityOfACoordinationGame(t *testing.T) {
	r := allEquilibria(t, unitSquare+"utility[alice] = x * (2 * y - 0.5) - x^2 / 2\nutility[bob] = y * (2 * x - 0.5) - y^2 / 2")
	want := map[float64]analysis.Verdict{0: analysis.Proven, 0.5: analysis.Refuted, 1: analysis.Proven}
	for _, e := range r.Equilibria {
		if e.Stable != want[math.Round(2*e.Profile[0])/2] {
			t.Errorf("at %v stability is %s", e.Profile, e.Stable)
		}
	}
	if len(r.Equilibria) != 3 {
		t.Errorf("got %+v", r)
	}
}

// The cross effects are too strong at low actions, which no best response is.
func TestUniquenessOfALargeGameOnTheBoxThatBestResponsesLeave(t *testing.T) {
	s := compile(t, `players P = 1..100
		action x[P] in [0, 4]
		utility[i in P] = x[i] * (3 + exp(-5 * x[mod(i, 100) + 1])) - x[i]^2 / 2`)
	verdicts := byName(analysis.Check(t.Context(), s.game, s.alpha(analysis.AlphaOptions{Effort: 1e-3})))
	if verdicts["norm_inf"].Verdict != analysis.Refuted || verdicts["unique_equilibrium"].Verdict != analysis.Proven {
		t.Errorf("got %+v", verdicts)
	}
}

func uniquenessOf(t *testing.T, text string) analysis.Assumption {
	t.Helper()
	s := compile(t, text)
	return byName(analysis.Check(t.Context(), s.game, s.alpha(analysis.AlphaOptions{Effort: 1e-3})))["unique_equilibrium"]
}

func TestPeaksThatTieWithinRoundingSettleNoCount(t *testing.T) {
	// Only the last of three peaks is a best response.
	one := uniquenessOf(t, unitSquare+"utility[alice] = sin(20 * x) + 1e-17 * x\nutility[bob] = -(y - x)^2")
	if one.Verdict == analysis.Refuted {
		t.Errorf("a game with one equilibrium: %+v", one)
	}
	// Alice wants the peak on Bob's side, and he flees it.
	const chase = `player alice: x in [-2, 2]
		player bob: y in [-2, 2]
		utility[alice] = -(x^2 - 2)^2 + 1e-40 * x * y
		utility[bob] = -(y + x)^2`
	for _, e := range allEquilibria(t, chase).Equilibria {
		if e.Exact {
			t.Errorf("%v is called exact in a game with no equilibrium", e.Profile)
		}
	}
}

func TestAnEquilibriumOnWhoseBoundsTheSlopesVanish(t *testing.T) {
	const game = unitSquare + "utility[alice] = x * y\nutility[bob] = x * y"
	r := allEquilibria(t, game)
	if !r.Complete || len(r.Equilibria) != 2 || !lists(r, []float64{0, 0}) || !lists(r, []float64{1, 1}) {
		t.Errorf("got %+v", r)
	}
	if a := uniquenessOf(t, game); a.Verdict != analysis.Refuted {
		t.Errorf("got %+v", a)
	}
}

func TestAnEquilibriumBesideABoundKeepsItsDigits(t *testing.T) {
	r := allEquilibria(t, unitSquare+"utility[alice] = -(x - 1e-11)^2\nutility[bob] = -(y - x / 2)^2")
	if len(r.Equilibria) != 1 || !floats.EqualApprox(r.Equilibria[0].Profile, []float64{1e-11, 5e-12}, 1e-20) {
		t.Errorf("got %+v", r)
	}
}

func TestAMonotoneMarketPastTheBudgetIsComplete(t *testing.T) {
	s, want := compile(t, "players P = 1..30\naction x[P] in [0, 1]\nutility[i in P] = x[i] * (1 - sum(x[j] for j in P))"), slices.Repeat([]float64{1.0 / 31}, 30)
	r, err := analysis.Equilibria(t.Context(), s.game, analysis.EquilibriaOptions{Effort: 1e-3, Solve: func([]float64) []float64 { return want }})
	if err != nil || !r.Complete || !lists(r, want) {
		t.Errorf("got %+v", r)
	}
}

// Dynamics leave each of these on one side, or stop short of it.
func TestNoStabilityIsClaimedWhereTheJacobianMisleads(t *testing.T) {
	for name, c := range map[string]struct {
		utilities string
		at        float64
	}{
		"the end of a continuum": {"utility[alice] = min(x, y) - x / 4\nutility[bob] = min(x, y) - y / 4", 1},
		"a bend in a slope": {`utility[alice] = x * (0.5 + 1.5 * max(0, y - 0.5)) - x^2 / 2
			utility[bob] = y * (0.5 + 1.5 * max(0, x - 0.5)) - y^2 / 2`, 0.5},
		"beside a double root": {"utility[alice] = -(x - y)^2\nutility[bob] = -(y - x - (x - 0.3)^2)^2", 0.3 - 1e-5},
	} {
		if got := analysis.Stability(compile(t, unitSquare+c.utilities).game, []float64{c.at, c.at}); got != analysis.Unknown {
			t.Errorf("%s: stability is %s", name, got)
		}
	}
}
