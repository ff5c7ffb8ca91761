package model_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

func peerGame(network string) string {
	return "network G = " + network + `
players P = nodes(G)
action a[P] in [-1, 1]
utility[i in P] = cos(i) * a[i] - a[i]^2 / 2 + a[i] * tanh(sum(G[i, j] * a[j] for j in P))`
}

func logitGame(players int) string {
	return fmt.Sprintf(`players P = 1..%d
action p[P] in [0, 4]
utility[i in P] = p[i] * exp(-p[i]) / (1 + sum(exp(-p[j]) for j in P))`, players)
}

func load(t testing.TB, text string) *interp.Game {
	t.Helper()
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return game
}

func compile(t testing.TB, text string) *model.Model {
	t.Helper()
	return load(t, text).Compiled().Model
}

func randomProfile(m *model.Model) []float64 {
	random, profile := rand.New(rand.NewPCG(1, 2)), make([]float64, m.Size())
	for action := range profile {
		profile[action] = m.Lower[action] + random.Float64()*(m.Upper[action]-m.Lower[action])
	}
	return profile
}

func setSlopes(dst []float64, m *model.Model, point *model.Point, profile []float64) {
	point.Set(profile)
	point.Evaluate(dst, m.Utilities, model.Slope)
}

func slopesAt(m *model.Model, profile []float64) []float64 {
	slopes := make([]float64, m.Size())
	setSlopes(slopes, m, m.NewPoint(), profile)
	return slopes
}

func checkClose(t *testing.T, what string, got []float64, want func(k int) float64) {
	t.Helper()
	for k, value := range got {
		if wanted := want(k); value != wanted && !(math.Abs(value-wanted) <= 1e-12) {
			t.Fatalf("%s %d is %v, want %v", what, k, value, wanted)
		}
	}
}

// One network for each path: short rows, a dense copy with and without holes, several stretches, and a copied profile.
var networks = []string{
	"ring(7)", "signed_complete(101, 0.1, 0.1) / 10", "erdos_renyi(701, 0.6) / 30", "erdos_renyi(701, 0.3) / 20",
	"erdos_renyi(270001, 1e-5)",
}

func TestSlopesMatchTheFormula(t *testing.T) {
	for _, network := range networks {
		game := load(t, peerGame(network))
		g, m := game.Networks()[0].Network, game.Compiled().Model
		point, a, slopes := m.NewPoint(), randomProfile(m), make([]float64, m.Size())
		for range 2 {
			setSlopes(slopes, m, point, a)
			checkClose(t, network+": slope", slopes, func(i int) float64 {
				sum := 0.0
				for k := g.Start[i]; k < g.Start[i+1]; k++ {
					sum += g.Weight[k] * a[g.Column[k]]
				}
				return math.Cos(float64(i+1)) - a[i] + math.Tanh(sum)
			})
			slices.Reverse(a) // the same slice, with new contents
		}
	}
}

func TestSlopesIgnoreTheThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, text := range []string{peerGame(networks[2]), peerGame("erdos_renyi(40000, 2e-4)"), logitGame(50_000)} {
		m := compile(t, text)
		runtime.GOMAXPROCS(5)
		shared := slopesAt(m, randomProfile(m))
		runtime.GOMAXPROCS(1)
		if !slices.Equal(shared, slopesAt(m, randomProfile(m))) {
			t.Errorf("one thread and five disagree on\n%s", text)
		}
	}
}

func TestCursorSeesItsMoves(t *testing.T) {
	for _, network := range networks {
		m := compile(t, peerGame(network))
		f, profile := m.Utilities.Families[0], randomProfile(m)
		cursor, point := m.NewCursor(profile), m.NewPoint()
		for action := 0; action < m.Size(); action += 2 {
			cursor.Move(action, 0.25)
			profile[action] = 0.25
		}
		point.Set(profile)
		got, want := make([]float64, len(f.Inputs)), make([]float64, len(f.Inputs))
		for member := range f.Actions {
			cursor.Inputs(got, f, member, f.Tape.Inputs())
			if point.Inputs(want, f, member, f.Tape.Inputs()); !slices.Equal(got, want) {
				t.Fatalf("%s: member %d has inputs %v, want %v", network, member, got, want)
			}
		}
	}
}

func TestTotalsLeaveOutTheOwnAction(t *testing.T) {
	m := compile(t, logitGame(1500))
	p, total := randomProfile(m), 1.0
	for _, price := range p {
		total += math.Exp(-price)
	}
	checkClose(t, "slope", slopesAt(m, p), func(i int) float64 {
		share := math.Exp(-p[i]) / total
		return share * (1 - p[i]*(1-share))
	})
}

func TestFamiliesMayInterleave(t *testing.T) {
	m := compile(t, `players P = 1..1200
action a[P] in [0, 1]
utility[i in P] = if cos(i) > 0 then a[i]^2 * a[1] else sin(a[i]) * a[1]`)
	a := randomProfile(m)
	checkClose(t, "slope", slopesAt(m, a)[1:], func(k int) float64 {
		if math.Cos(float64(k+2)) > 0 {
			return 2 * a[k+1] * a[0]
		}
		return math.Cos(a[k+1]) * a[0]
	})
}

func TestTotalsOfAnotherGroup(t *testing.T) {
	m := compile(t, `players A = 1..600
players B = 1..700
action x[A] in [0, 0.001]
action y[B] in [0, 0.001]
utility[i in A] = x[i] * sum(y[j] for j in B)
utility[i in B] = y[i] * (sum(x[j] for j in A) - sum(y[j] for j in B))`)
	a := randomProfile(m)
	x, y := floats.Sum(a[:600]), floats.Sum(a[600:])
	checkClose(t, "slope", slopesAt(m, a), func(k int) float64 {
		if k < 600 {
			return y
		}
		return x - y - a[k]
	})
}
