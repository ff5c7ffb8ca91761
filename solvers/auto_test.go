package solvers_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/solvers"
)

// counted counts the work asked of a game.
type counted struct {
	solvers.Game
	gradients, jacobians, products, responses int
}

func (c *counted) Gradient(dst, x []float64) {
	c.gradients++
	c.Game.Gradient(dst, x)
}

func (c *counted) Jacobian(x []float64) solvers.Jacobian {
	c.jacobians++
	return countedJacobian{c.Game.Jacobian(x), c}
}

func (c *counted) BestResponses(responses, gains, x []float64) {
	c.responses += len(x)
	c.Game.BestResponses(responses, gains, x)
}

func (c *counted) Walk(x []float64) solvers.Walk { return countedWalk{c.Game.Walk(x), c} }

type countedJacobian struct {
	solvers.Jacobian
	*counted
}

func (j countedJacobian) Mul(dst, v []float64) {
	j.products++
	j.Jacobian.Mul(dst, v)
}

type countedWalk struct {
	solvers.Walk
	*counted
}

func (w countedWalk) BestResponse(action int) (response, gain float64) {
	w.responses++
	return w.Walk.BestResponse(action)
}

const sparsePeers = `
param n = 5000
network G = 0.04 * erdos_renyi(n, 10 / n)
players P = nodes(G)
param beta[P] = uniform(-1, 1)
action a[P] in [-1, 1]
utility[i in P] = beta[i] * a[i] - a[i]^2 / 2 + a[i] * tanh(sum(G[i, j] * a[j] for j in P))`

const bigMarket = `
param n = 5000
players firms = 1..n
action q[firms] in [0, 2 / n]
utility[i in firms] = q[i] * (1 - sum(q[j] for j in firms)) - n * q[i]^2 / 2`

func TestAutoSolvesLargeGamesInAFewDozenGradients(t *testing.T) {
	for name, text := range map[string]string{"sparse": sparsePeers, "market": bigMarket} {
		t.Run(name, func(t *testing.T) {
			m := compile(t, text, 1)
			work := &counted{Game: m.evaluator}
			result := m.solve("auto", solvers.Problem{Game: work})
			m.verify(result, 0)
			if work.gradients+work.products > 48 || work.jacobians > 6 || work.responses > len(result.Profile) {
				t.Errorf("too much work: %+v", work)
			}
			if name == "market" {
				m.near([]float64{floats.Sum(result.Profile)}, []float64{5000.0 / 10001}, 1e-12)
			}
		})
	}
}

func TestAutoSolvesLargeGamesThatDefeatNewton(t *testing.T) {
	const friends = "network G = symmetrize(erdos_renyi(2000, 0.003))\nplayers P = nodes(G)\nparam b[P] = uniform(-1, 1)\n"
	const others = "sum(G[i, j] * a[j] for j in P)"
	for name, text := range map[string]string{
		"local public goods": friends + "action a[P] in [0, 10]\nutility[i in P] = 2 * sqrt(a[i] + " + others + ") - a[i]",
		"a start far out":    friends + "action a[P] in [0, 1e9]\nutility[i in P] = log(a[i]) - a[i] * (2 + b[i] + " + others + " / 10)",
		"a price that stops at 0": `
			players P = 1..2000
			param cost[P] = uniform(0.2, 3)
			action a[P] in [0, 1e9]
			utility[i in P] = a[i] * (max(0, 10 - sum(a[j] for j in P)) - cost[i])`,
	} {
		t.Run(name, func(t *testing.T) {
			m := compile(t, text, 1)
			work := &counted{Game: m.evaluator}
			m.verify(m.solve("auto", solvers.Problem{Game: work}), 0)
			if work.gradients+work.products > 5000 || work.responses > 100*2000 {
				t.Errorf("too much work: %+v", work)
			}
		})
	}
}

func TestAutoRoundsToZero(t *testing.T) {
	m := compile(t, `
		player alice: x in [0, 1]
		player bob: y in [0, 1]
		utility[alice] = sqrt(x * y) - x
		utility[bob] = x * y - y^2`, 1)
	result := m.solve("auto", solvers.Problem{})
	m.verify(result, 0)
	m.near(result.Profile, []float64{0, 0}, 0)
}

func TestAutoGivesUpWithASmallGap(t *testing.T) {
	for _, c := range []struct {
		name, text string
		most       float64
	}{
		{"hide and seek, whose least gap is 1/8", `
			player seeker: x in [0, 1]
			player hider: y in [0, 1]
			utility[seeker] = -(x - y)^2
			utility[hider] = (x - y)^2`, 0.13},
		{"a contest whose stationary point has a gap of 0.24", `
			players P = 1..2
			action bid[P] in [0.01, 1.5]
			utility[i in P] = bid[i]^3 / sum(bid[j]^3 for j in P) - bid[i]`, 0.05},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := compile(t, c.text, 1)
			result := m.solve("auto", solvers.Problem{})
			if gap := m.gap(result.Profile); result.Status != solvers.Stalled || gap > c.most {
				t.Errorf("%s with a gap of %g", result.Status, gap)
			}
		})
	}
}

func TestAutoStaysNearItsStart(t *testing.T) {
	m := compile(t, `
		players P = 1..2
		action a[P] in [-1, 1]
		utility[i in P] = -a[i]^2 / 2 + 1.5 * a[i] * a[3 - i]`, 1)
	for start, want := range map[float64]float64{-0.9: -1, -0.5: -1, 0.1: 0, 0.6: 1} {
		m.near(m.solve("auto", solvers.Problem{Start: []float64{start, start}}).Profile, []float64{want, want}, 1e-12)
	}
}

func TestAutoFindsANarrowPeak(t *testing.T) {
	m := compile(t, `
		player climber: x in [-2, 2]
		player anchor: y in [-1, 1]
		utility[climber] = exp(-x^2) + 1.5 * exp(-((x - 1.7) / 0.01)^2) + 0.05 * x * y
		utility[anchor] = -(y - 0.02 * x)^2`, 1)
	result := m.solve("auto", solvers.Problem{})
	m.verify(result, 0)
	m.near(result.Profile, []float64{1.7, 0.034}, 1e-4)
}
