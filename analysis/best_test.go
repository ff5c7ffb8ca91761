package analysis_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

// holdBest replays the cycle, and tries the potential on random moves.
func holdBest(t *testing.T, game *interp.Game) *analysis.Best {
	t.Helper()
	b := analysis.Alpha(t.Context(), game, analysis.AlphaOptions{Best: true}).Best
	e, owners := analysis.NewEvaluator(t.Context(), b.Game()), game.Owners()
	before, after := make([]float64, game.PlayerCount()), make([]float64, game.PlayerCount())
	gain := func(player int, from, to []float64) float64 {
		e.Utilities(before, from)
		e.Utilities(after, to)
		return after[player] - before[player]
	}
	profiles, total := b.Cycle.Profiles(), 0.0
	for k, move := range b.Cycle.Moves {
		total += gain(owners[move.Actions[0]], profiles[k], profiles[(k+1)%len(profiles)])
	}
	if total < b.Lower*float64(len(profiles))*(1-1e-9) || b.Lower > b.Upper {
		t.Errorf("the cycle of %d moves gains %v, but the bracket is from %v to %v", len(profiles), total, b.Lower, b.Upper)
	}
	lower, upper := game.Bounds()
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(action int, bias float64) float64 {
		return lower[action] + min(max(2*random.Float64()-1+bias, 0), 1)*(upper[action]-lower[action])
	}
	for range 300 {
		from, player, bias := make([]float64, game.Size()), random.IntN(len(before)), 3*random.Float64()-1
		to := slices.Clone(from)
		for action := range from {
			from[action] = draw(action, bias)
			if to[action] = from[action]; owners[action] == player {
				to[action] = draw(action, 0.5)
			}
		}
		phi := e.Potential(from)
		if miss := math.Abs(gain(player, from, to) - e.Potential(to) + phi); miss > b.Upper+1e-11*math.Abs(phi) {
			t.Fatalf("the potential misses a move by %v, above its α of %v", miss, b.Upper)
		}
	}
	return b
}

func TestBestAlphaHoldsItsClosedForm(t *testing.T) {
	for game, want := range map[string]float64{
		duel("0, 1", "x * y - x^2", "x * y / 2 - y^2"): 0.125, // a quarter of the mismatch
		duel("0, 1", "-abs(x - y)", "0"):               0.5,
		duel("0, 1", "x * y + log(x)", "-y^2"):         0.25,
		duel("-1, 1", "x * y", "-x * y"):               2,
		// A hub sways six others, who split each mismatch of 2 so that all seven bear the same.
		"players P = 0..6\naction a[P] in [-1, 1]\nutility[i in P] = if i == 0 then -a[i]^2 else a[i] * a[0]": 12.0 / 7,
	} {
		if b := holdBest(t, hard(t, game)); b.Lower > want || b.Upper < want*(1-1e-12) || b.Upper > 1.05*want || b.Lower < 0.9*want {
			t.Errorf("%s: from %v to %v, want %v", game, b.Lower, b.Upper, want)
		}
	}
}

func TestBestAlphaOfLargeGames(t *testing.T) {
	const group = "network G = erdos_renyi(300, 0.02)\nplayers P = nodes(G)\nparam v[i in P] = 1 + i / 3000\naction a[P] in [0.1, 1]\n" +
		"let z[i in P] = sum(G[i, j] * a[j] for j in P)\nlet Q = sum(a[j] for j in P)\nutility[i in P] = "
	for utility, share := range map[string]float64{ // of the sharp bound
		"a[i] * z[i] - a[i]^2":                                             0.6,
		"a[i] * tanh(z[i] / 9) + sqrt(a[i])":                               0.7,
		"a[i] * sum(G[i, j] * log(1 + a[j]) for j in P)":                   1,
		"sum(G[i, j] * cos(a[i] - a[j]) for j in P)":                       1,
		"300 * v[i] * a[i] / Q - a[i]":                                     0.5,
		"a[i] * exp(v[i] - a[i]) / (1 + sum(exp(v[j] - a[j]) for j in P))": 1,
		"a[i] * (z[i] - log(Q))":                                           0.7,
		"-abs(a[i] - z[i] / 6)":                                            1,
	} {
		game := hard(t, group+utility)
		sharp := analysis.Alpha(t.Context(), game, analysis.AlphaOptions{SharpOnly: true, Effort: 0.1}).Alpha
		b := holdBest(t, game)
		t.Log(utility, sharp, b.Lower, b.Upper, b.Source)
		if b.Upper > share*sharp || b.Lower == 0 || math.IsInf(b.Upper, 1) {
			t.Errorf("%s: from %v to %v, beside a sharp bound of %v", utility, b.Lower, b.Upper, sharp)
		}
	}
}

func TestDeclaredPotential(t *testing.T) {
	const ring = "network G = ring(100)\nplayers P = nodes(G)\naction a[P] in [0, 1]\n"
	for game, want := range map[string]float64{
		duel("0, 1", "x * y - x^2", "x * y / 2 - y^2") + "\npotential = 0.75 * x * y - x^2 - y^2": 0.25,
		duel("0, 1", "log(x) + min(x, y)", "min(x, y)") + "\npotential = log(x) + min(x, y)":      0,
		duel("0, 1", "-abs(x - y)", "0") + "\npotential = -abs(x - y) / 2":                        0.5,
		ring + "utility[i in P] = a[i] * sum(G[i, j] * a[j] for j in P)\n" +
			"potential = sum(a[i] * sum(G[i, j] * a[j] for j in P) for i in P) / 4": 1,
		ring + "let Q = sum(a[j] for j in P)\nutility[i in P] = a[i] * (1 - Q)\npotential = Q - Q^2 / 2": 1,
	} {
		got := analysis.Alpha(t.Context(), hard(t, game), analysis.AlphaOptions{SharpOnly: true})
		if !got.OwnPotential || got.Alpha < want || got.Alpha > want*1.002 || got.AlphaLower > want {
			t.Errorf("%s: α is from %v to %v, want %v", game, got.AlphaLower, got.Alpha, want)
		}
	}
	_, err := interp.Compile(t.Context(), "test.game", []byte(duel("0, 1", "x", "y")+"\npotential = log(x - y)"), interp.Options{})
	if err == nil || !strings.Contains(err.Error(), "test.game:5:13") {
		t.Errorf("an undefined potential gives %v", err)
	}
}

func TestFittedPotentialReachesAPlugin(t *testing.T) {
	game := hard(t, "players P = 1..300\naction a[P] in [0.1, 1]\nutility[i in P] = 300 * a[i] / sum(a[j] for j in P) + a[i] * a[1 + mod(i, 300)]")
	fitted := analysis.Alpha(t.Context(), game, analysis.AlphaOptions{Best: true, Effort: 0.1}).Best.Written()
	var wire bytes.Buffer
	host := analysis.NewEvaluator(t.Context(), fitted)
	if _, err := host.WriteTo(&wire); err != nil {
		t.Fatal(err)
	}
	plugin, err := analysis.ReadGame(t.Context(), &wire)
	if err != nil {
		t.Fatal(err)
	}
	at, gradient := slices.Repeat([]float64{0.3}, game.Size()), make([]float64, game.Size())
	plugin.PotentialGradient(gradient, at)
	before := host.Potential(at)
	at[7] += 1e-6
	if slope := (host.Potential(at) - before) / 1e-6; math.Abs(slope-gradient[7]) > 1e-4 {
		t.Errorf("the slope is %v, but the differences give %v", gradient[7], slope)
	}
}
