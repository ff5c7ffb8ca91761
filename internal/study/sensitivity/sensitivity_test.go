package sensitivity_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/internal/study/sensitivity"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

func solved(t *testing.T, source string, options interp.Options) (*interp.Game, solvers.Outcome) {
	t.Helper()
	game, err := interp.Compile(t.Context(), "test.game", []byte(source), options)
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := solvers.Run(t.Context(), game, solvers.Builtin()[0], solvers.Settings{Tolerance: 1e-12})
	if err != nil {
		t.Fatal(err)
	}
	return game, outcome
}

// Each game has a number p, a table b and the lets total and each. symbolic says whether b can stay a symbol.
var games = map[string]struct {
	source   string
	symbolic bool
}{
	"a network with limits that move": {`
		param p = uniform(0.2, 0.4)
		players P = 1..6
		param b[P] = uniform(0.5, 2)
		param c[i in P] = b[i]^2 - 0.6 + p
		network G = p * row_normalize(ring(6, 1))
		action x[i in P] in [0, 0.3 + b[i] * (1 + p) / 2]
		let total = sum(b[j] * x[j] for j in P)
		let each[i in P] = x[i] / total
		utility[i in P] = c[i] * x[i] - x[i]^2 / 2 - x[i] * sum(G[i, j] * b[j] * tanh(x[j]) for j in P)`, true},
	"markets with constraints": {`
		param p = uniform(1, 2)
		players P = 1..3
		set M = 1..2
		param b[P, M] = uniform(0.5, 1.5)
		action q[P, M] in [0, inf]
		let each[m in M] = 9 + m - sum(q[j, m] for j in P)
		let total = each[1] * p
		utility[i in P] = sum((each[m] - b[i, m]) * q[i, m] - q[i, m]^2 / 4 for m in M)
		constraint plant[i in P]: sum(q[i, m]^2 for m in M) <= i * p + b[i, 1]
		constraint air: sum(b[j, 2] * q[j, 2] for j in P) <= 1.5 * p
		welfare = sum(utility[i] for i in P) + normcdf(total - 8)`, true},
	"a table of no players, and an exponent": {`
		param p = uniform(0.4, 0.7)
		set K = 1..2
		param b[K] = uniform(1, 2)
		players P = 1..2
		action x[P] in [0.01, 9]
		let total = sum(b[k] * k for k in K) * x[1]
		let each[k in K] = x[k]^p
		utility[1] = b[1] * x[1]^p - x[1] * (1 + x[2] / 5)
		cost[2] = x[2] * (1 + x[1] / 9) - b[2] * x[2]^p`, true},
	"a table in a network, and a constraint on one player": {`
		param p = uniform(1, 2)
		players P = 1..3
		param b[P] = uniform(0.5, 1.5)
		network G[i in P, j in P] = if i != j then b[i] / j else 0
		action x[P] in [0, 9]
		let total = x[1] * x[2]
		let each[i in P] = p + x[i]
		utility[i in P] = x[i] * (3 - x[i] + 0.5 / spectral_radius(G) * sum(G[i, j] * x[j] for j in P))
		constraint room on 1: x[1]^2 + x[1] * x[2] <= p`, false},
}

// The reference solves the game afresh from its text, at nearby values.
func TestAgainstFiniteDifferences(t *testing.T) {
	const step = 1e-4
	for name, g := range games {
		for seed := range uint64(4) {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				source := g.source
				options := interp.Options{Seed: seed, Show: []string{"total", "each"}, Free: []string{"p", "b"}}
				game, outcome := solved(t, source, options)
				if _, err := game.Lift(t.Context(), "b"); (err == nil) != g.symbolic {
					t.Fatal("lifting:", err)
				}
				for _, d := range sensitivity.Of(t.Context(), game, outcome.Profile, outcome.Multipliers) {
					if d.Reason != "" {
						t.Fatal(d.Reason)
					}
					for entry, value := range d.Parameter.Values {
						figures := func(value float64) []float64 {
							options.Set = map[string]string{d.Parameter.EntryName(entry): fmt.Sprint(value)}
							game, outcome := solved(t, source, options)
							shown := game.Shown(outcome.Profile)
							return slices.Concat([]float64{profile.PayoffsAt(t.Context(), game, outcome.Profile).Welfare}, shown[0].Values, shown[1].Values, outcome.Profile)
						}
						below, above := figures(value-step), figures(value+step)
						got := slices.Concat([]float64{d.Welfare[entry], d.Shown[0].Values[entry]}, d.Shown[1].Values, d.Profile)
						for k := range got {
							if want := (above[k] - below[k]) / (2 * step); !(math.Abs(got[k]-want) < 1e-5*(1+math.Abs(want))) {
								t.Errorf("figure %d by %s: %v, want %v", k, d.Parameter.EntryName(entry), got[k], want)
							}
						}
					}
				}
			})
		}
	}
}

// In Cournot's market with costs c, output is Σ(1 - c) / (n + 1).
func TestLargeTable(t *testing.T) {
	const n = 2000
	game, outcome := solved(t, fmt.Sprintf(`players P = 1..%d
		param c[P] = uniform(0, 1e-5)
		action q[P] in [0, 1]
		let output = sum(q[j] for j in P)
		utility[i in P] = q[i] * (1 - output - c[i])`, n), interp.Options{Show: []string{"output"}, Free: []string{"c"}})
	d := sensitivity.Of(t.Context(), game, outcome.Profile, nil)[0]
	if d.Reason != "" {
		t.Fatal(d.Reason)
	}
	if got := d.Shown[0].Values; len(got) != n || math.Abs(slices.Min(got)*(n+1)+1) > 1e-7 || math.Abs(slices.Max(got)*(n+1)+1) > 1e-7 {
		t.Errorf("from %v to %v, want %v", slices.Min(got), slices.Max(got), -1.0/(n+1))
	}
}

func TestNoDerivative(t *testing.T) {
	const one = "param p = 1\nplayer a: x in [0, 2]\n"
	for _, c := range []struct{ source, reason string }{
		{one + "utility[a] = (p - 1) * x - x^2", "at a limit with a slope of 0"},
		{one + "utility[a] = 2 * p * x - x^2\nconstraint c: x <= 1", "multiplier of 0"},
		{one + "utility[a] = max(p, 1) * x - x^2", "not smooth in p"},
		{one + "utility[a] = p * x - x^2 / 2 - abs(x - 1)", "kink"},
		{one + "player b: y in [0, 2]\nutility[a] = 2 * log(p + x + y) - x\nutility[b] = 2 * log(p + x + y) - y", "singular"},
		{"param p = 1\nplayers P = 1..400\naction x[P] in [0, 1]\nutility[i in P] = -(sum(x[j] for j in P) - 200 * p)^2", "singular"},
	} {
		game, outcome := solved(t, c.source, interp.Options{Free: []string{"p"}})
		if d := sensitivity.Of(t.Context(), game, outcome.Profile, outcome.Multipliers)[0]; !strings.Contains(d.Reason, c.reason) {
			t.Errorf("%s: %q and %v, want %q", c.source, d.Reason, d.Profile, c.reason)
		}
	}
}

func TestShapingParameterIsRefused(t *testing.T) {
	for term, what := range map[string]string{
		"sum(x for k in 1..p)": "a set", "t[p]": "an index", "(if twice(p) > 1 then 1 else 0)": "a condition",
		"G[1, 2]": "a generated network", "floor(q)": "a whole number", "pick(q)": "a condition",
	} {
		source := `param p = 2
			param q = p + 1
			param t[1..3] = 1
			network G = ring(9, p)
			let twice(z) = 2 * z
			let pick(z) = if z > 0 then 1 else 0
			player a: x in [0, 1]
			utility[a] = pick(1) * twice(q) * x * ` + term
		_, err := interp.Compile(t.Context(), "test.game", []byte(source), interp.Options{Free: []string{"p"}})
		if err == nil || !strings.Contains(err.Error(), "p decides "+what) {
			t.Errorf("%s: %v", term, err)
		}
	}
}
