package analysis_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/model"
)

// markets have players who meet only through totals.
var markets = map[string]string{
	"logit": `param v[P] = uniform(1, 2)
		param c[P] = uniform(0.2, 0.8)
		action a[i in P] in [c[i], 4]
		utility[i in P] = (a[i] - c[i]) * exp(v[i] - a[i]) / (1 + sum(exp(v[j] - a[j]) for j in P))`,
	"contest of equals": `action a[P] in [0.1, 1]
		utility[i in P] = a[i] / sum(a[j] for j in P) - a[i]`,
	"two totals": `param c[P] = uniform(0.5, 1.5)
		action a[P] in [0, 1]
		utility[i in P] = c[i] * a[i] * tanh(mean(a[j] for j in P)) - a[i]^2 * mean(c[j] * a[j]^2 for j in P)`,
	"two classes": `param c[P] = uniform(0.5, 1.5)
		action a[P] in [0, 1]
		let Q = mean(a[j] for j in P)
		utility[i in P] = if i <= 5 then c[i] * a[i] * exp(-Q) else log(1 + a[i]) * Q^2`,
}

func TestAlphaOfMarketsClosesAndHolds(t *testing.T) {
	for name, text := range markets {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := compile(t, "players P = 1..60\n"+text)
			result := s.alpha(analysis.AlphaOptions{SharpOnly: true})
			s.judge(result)
			if !result.Sharp.Converged {
				t.Errorf("α is from %v to %v", result.Sharp.Lower, result.Sharp.Upper)
			}
		})
	}
}

// The upper end is found so quickly here that the search is over before it first looks for a witness.
func TestAlphaOfTwoLargeGroupsHasAWitness(t *testing.T) {
	s := compile(t, `players B = 1..3000
		players S = 1..3000
		action d[B] in [0, 2]
		action s[S] in [0, 2]
		let price = (1 + mean(d[j] for j in B)) / (1 + mean(s[j] for j in S))
		utility[i in B] = log(1 + d[i]) - price * d[i]
		utility[i in S] = s[i] * (price - s[i])`)
	if sharp := s.alpha(analysis.AlphaOptions{SharpOnly: true}).Sharp; !sharp.Converged || math.Abs(sharp.Lower-2) > 0.01 {
		t.Errorf("α is from %v to %v, want about 2", sharp.Lower, sharp.Upper)
	}
}

func TestAlphaOfRandomMarkets(t *testing.T) {
	eachSeed(t, 6, func(t *testing.T, r *rand.Rand) {
		s := compile(t, aggregative(r, pick(r, 25, 49, 90), true))
		s.judge(s.alpha(analysis.AlphaOptions{Effort: pick(r, 1e-3, 1e-2, 3e-2), SharpOnly: true}))
	})
}

// Mᵢⱼ is (j − i)/k² times the product of the other factors, which is highest at 0. With k = 1 a factor can be 0.
func TestAlphaOfASharedRiskInClosedForm(t *testing.T) {
	for _, c := range [][2]int{{5, 10}, {40, 10}, {300, 10}, {30, 1}} {
		n, k := c[0], c[1]
		s := compile(t, fmt.Sprintf(`players P = 1..%d
			action a[P] in [0, 1]
			utility[i in P] = i * (1 - prod(1 - a[j] / %d for j in P)) - a[i]^2`, n, k))
		sharp, want := s.alpha(analysis.AlphaOptions{SharpOnly: true}).Sharp, float64(n*(n-1)/2)/float64(4*k*k)
		if !(sharp.Lower <= want && want <= sharp.Upper && sharp.Upper <= 1.002*want) {
			t.Errorf("with %d players α is from %v to %v, want %v", n, sharp.Lower, sharp.Upper, want)
		}
	}
}

// In each of 50 markets of 1,000 the mismatch is (i − j)/n, and the ring adds none.
func TestAlphaOfManyMarketsBesideANetwork(t *testing.T) {
	s := compile(t, `network G = ring(50000)
		players P = nodes(G)
		action a[P] in [0, 1]
		utility[i in P] = a[i] * (i / 50000 * sum(a[j] for j in P if mod(j, 50) == mod(i, 50)) + sum(G[i, j] * a[j] for j in P))`)
	sharp, want := s.alpha(analysis.AlphaOptions{SharpOnly: true, Effort: 1e-3}).Sharp, 50.0/50000*(1000*999/2)/4
	s.atMost("the lower end", sharp.Lower, want)
	s.atMost("the closed form", want, sharp.Upper)
	s.atMost("the upper end", sharp.Upper, 1.1*want)
}

func TestAlphaOfAProductWhoseFactorsComeNearZero(t *testing.T) {
	s := compile(t, "players P = 1..40\naction a[P] in [1e-6, 1]\nutility[i in P] = i * prod(a[j] for j in P)")
	s.near("α", s.alpha(analysis.AlphaOptions{SharpOnly: true}).Sharp.Upper, 40*39/2/4, 2e-3)
}

func TestAlphaOfAMarketAtAHugeScale(t *testing.T) {
	s := compile(t, "players P = 1..30\naction a[i in P] in [0, 1e100 * i]\nutility[i in P] = (1 + i) * (a[i] / 1e100) * sum((a[j] / 1e100)^2 for j in P)")
	s.near("α", s.alpha(analysis.AlphaOptions{SharpOnly: true}).Sharp.Upper, 4045500, 2e-3)
}

func TestRepeatedIndicesLoseNoWeight(t *testing.T) {
	for _, c := range []struct {
		to    int
		slope float64
	}{{1, 1}, {2, 0.25}} {
		s := compile(t, fmt.Sprintf(`players P = 1..2
			param w[1..3] = [1e17, 1, -1e17]
			action a[P] in [0, 1]
			utility[i in P] = if i == 1 then a[1] * sum(w[k] * a[%d + 0 * k] for k in 1..3) else a[2]`, c.to))
		m, at := s.game.Compiled().Model, []float64{0.5, 0.25}
		if slope := m.Enclose(at, at).Evaluate(m.Utilities, model.Slope)[0]; !slope.Contains(c.slope) {
			t.Errorf("with a[%d] the slope is in %v, want %v", c.to, slope, c.slope)
		}
	}
}

func TestSlottedAlohaHasAnExactPotential(t *testing.T) {
	compile(t, "players P = 1..30\naction a[P] in [0, 1]\nutility[i in P] = a[i] * prod(1 - a[j] for j in P if j != i) - i * a[i]^2").isExact()
}

func TestAProductThatTouchesZeroKeepsItsDerivatives(t *testing.T) {
	s := compile(t, "players P = 1..12\naction a[P] in [0, 1]\nutility[i in P] = i * prod(1 - a[j] for j in P)")
	at := make([]float64, 12)
	at[3] = 1
	want := make([]float64, 12)
	want[3] = -4
	s.allNear("the slopes", s.slopes(at), want, 1e-15)
}

func TestMoreEffortHelpsAStarvedEnclosure(t *testing.T) {
	s, upper := compile(t, "players P = 1..200\n"+markets["logit"]), math.Inf(1)
	for _, effort := range []float64{1e-4, 1e-2} {
		sharp := s.alpha(analysis.AlphaOptions{Effort: effort, SharpOnly: true}).Sharp
		if sharp.Shortfall == 0 || sharp.Upper >= upper {
			t.Errorf("at effort %v the shortfall is %v, and the bound goes from %v to %v", effort, sharp.Shortfall, upper, sharp.Upper)
		}
		upper = sharp.Upper
	}
	if sharp := s.alpha(analysis.AlphaOptions{SharpOnly: true}).Sharp; sharp.Shortfall != 0 || sharp.Upper >= upper {
		t.Errorf("at the usual effort the shortfall is %v, and the bound goes from %v to %v", sharp.Shortfall, upper, sharp.Upper)
	}
}

func TestManyEqualRowsAreAFarShortfall(t *testing.T) {
	s := compile(t, `players P = 1..4000
		action a[P] in [0.1, 1]
		utility[i in P] = a[i] * exp(-mean(a[j] for j in P if mod(j, 100) == mod(i, 100)))`)
	if sharp := s.alpha(analysis.AlphaOptions{Effort: 0.01, SharpOnly: true}).Sharp; sharp.Shortfall < 100 {
		t.Errorf("the shortfall is %v, with α from %v to %v", sharp.Shortfall, sharp.Lower, sharp.Upper)
	}
}
