package solvers_test

import (
	"math"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/solvers"
)

// signedComplete is the experiment of Rokade et al., Section 4. Unless a sign flips, its α is just under signedAlpha.
const (
	signedComplete = `
		network G = signed_complete(100, 1e-6, 1e-6)
		players P = nodes(G)
		action a[P] in [-1, 1]
		utility[i in P] = -a[i]^2 / 2 + a[i] * sum(G[i, j] * a[j] for j in P)`
	signedAlpha = 5e-5
)

func TestPaperExperiment(t *testing.T) {
	const trials = 20
	published := map[string]float64{"best-response order=first": 851.25, "gradient-play step=0.1": 100.10}
	means := map[string]float64{}
	for seed := range uint64(trials) {
		m := compile(t, signedComplete, seed+1)
		for command := range published {
			result := m.solve(command, solvers.Problem{Start: m.random(seed), Alpha: signedAlpha})
			m.verify(result, 2*signedAlpha)
			means[command] += float64(result.Iterations) / trials
		}
	}
	for command, want := range published {
		if math.Abs(means[command]/want-1) > 0.3 {
			t.Errorf("%s takes %g iterations on average, and the paper has %g", command, means[command], want)
		}
	}
}

func TestGuarantees(t *testing.T) {
	for command, multiple := range map[string]float64{
		"best-response": 2, "best-response order=random": 2, "best-response order=greedy": 2,
		"best-response epsilon=0": 1, "gradient-play": 2, "potential-ascent": 1,
	} {
		t.Run(command, func(t *testing.T) {
			m := compile(t, signedComplete, 1)
			m.verify(m.solve(command, solvers.Problem{Start: m.random(1), Alpha: signedAlpha}), multiple*signedAlpha)
		})
	}
}

// Each player wants to match the next, and the last wants 1.
const chain = `
	players P = 1..3
	action a[P] in [0, 1]
	utility[i in P] = -i * (a[i] - (if i == 3 then 1 else a[i + 1]))^2`

func TestOrdersOfMoves(t *testing.T) {
	m := compile(t, chain, 1)
	for order, want := range map[string][]int{
		"cyclic": {0, 1, 2, 0, 1, 0},
		"first":  {0, 1, 0, 2, 1, 0},
		"greedy": {2, 1, 0},
	} {
		var movers []int
		last := []float64{0, 0.25, 0.5}
		m.solve("best-response order="+order, solvers.Problem{Start: last, Report: func(_ int, x []float64) {
			for i := range x {
				if x[i] != last[i] {
					movers = append(movers, i)
				}
			}
			last = slices.Clone(x)
		}})
		if !slices.Equal(movers, want) {
			t.Errorf("order=%s moves %v, want %v", order, movers, want)
		}
	}
}

func TestAMoveCostsTheMoversDegree(t *testing.T) {
	for _, order := range []string{"cyclic", "first", "random", "greedy"} {
		m := compile(t, sparsePeers, 1)
		work := &counted{Game: m.evaluator}
		result := m.solve("best-response max-iterations=500 order="+order, solvers.Problem{Game: work})
		if most := 2*len(result.Profile) + 15*result.Iterations; work.responses > most {
			t.Errorf("order=%s asks for %d best responses, want at most %d", order, work.responses, most)
		}
	}
}

func TestGradientPlayLeavesGentleSlopesAlone(t *testing.T) {
	m := compile(t, `
		player narrow: x in [0, 1]
		player wide: y in [0, 4]
		utility[narrow] = x
		utility[wide] = y`, 1)
	m.near(m.solve("gradient-play step=0.5", solvers.Problem{Alpha: 1}).Profile, []float64{0.5, 4}, 0)
}

func TestGradientPlayTakesTheTheoremsStep(t *testing.T) {
	m := compile(t, chain, 1)
	result := m.solve("gradient-play step=theorem max-iterations=1", solvers.Problem{Theorem: &solvers.Theorem{Alpha: 0.1, Step: 0.01}})
	m.near(result.Profile, []float64{0.5, 0.5, 0.53}, 1e-15)

	p := solvers.Problem{Game: m.evaluator, Start: m.centre(), Options: solvers.Options{"step": "theorem"}}
	if _, err := builtin(t, "gradient-play").Solve(t.Context(), p); err == nil {
		t.Error("no error without the theorem's constants")
	}
}

func TestPapersStoppingTest(t *testing.T) {
	// Steps of 1/2 halve the distance to 1, so move k has length 2^-k, and 2^-17 is the first below 1e-5.
	m := compile(t, "player one: x in [0, 2]\nutility[one] = x - x^2 / 2", 1)
	result := m.solve("gradient-play step=0.5 stop=paper", solvers.Problem{Start: []float64{0}})
	if result.Status != solvers.Converged || result.Iterations != 17 {
		t.Errorf("got %v, want convergence at iteration 17", result)
	}
	for _, command := range []string{"best-response stop=paper", "gradient-play step=0.1 stop=paper"} {
		result := load(t, "rotation").solve(command, solvers.Problem{})
		if result.Status != solvers.IterationLimit || result.Iterations != 10_000 {
			t.Errorf("%s in a cycle: %v", command, result)
		}
	}
}

func TestPotentialAscentLeavesALocalMaximum(t *testing.T) {
	m := compile(t, "player one: x in [-2, 3]\nutility[one] = -(x + 1)^2 * (x - 2)^2 + 4 * x - x^2", 1)
	m.near(m.solve("potential-ascent", solvers.Problem{Start: []float64{-1}, Alpha: 0.1}).Profile, []float64{2}, 1e-6)
}
