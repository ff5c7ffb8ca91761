package smoothness_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/interp"
)

// What becomes of a game.
const (
	smooth    = "smooth"
	tolerated = "tolerated" // its rough terms are their own potential
	steep     = "steep"     // α is finite if the mismatch is
	obstacle  = "obstacle"
	refused   = "refused"
)

// verdict returns what becomes of a game, and what is said about it.
func verdict(t *testing.T, text string) (kind, message string) {
	t.Helper()
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{})
	if err != nil {
		if !strings.Contains(err.Error(), "is undefined inside the box") {
			t.Fatal(err)
		}
		return refused, err.Error()
	}
	inside := game.Compiled()
	if inside.Smoothness.Obstacle != nil {
		return obstacle, inside.Obstacle().Error()
	}
	if warnings := game.Warnings().Error(); strings.Contains(warnings, "no obstacle to α") {
		return tolerated, warnings
	}
	if rough := inside.Smoothness.Findings(); len(rough) > 0 {
		return steep, inside.Rough(rough[0])
	}
	return smooth, ""
}

// pair writes a game of two from "alice's utility; bob's; the interval of x; that of y". The rest have defaults.
func pair(short string) string {
	parts := strings.Split(short, "; ")
	parts = append(parts, []string{"", "x * y", "0, 1", "0, 1"}[len(parts):]...)
	return fmt.Sprintf("player alice: x in [%s]\nplayer bob: y in [%s]\nutility[alice] = %s\nutility[bob] = %s", parts[2], parts[3], parts[0], parts[1])
}

// group writes a game from "the utility of i; the interval", on a ring with a hub.
func group(n int, short string) string {
	utility, ends, found := strings.Cut(short, "; ")
	if !found {
		ends = "0, 1"
	}
	return fmt.Sprintf(`param n = %d
		network G = ring(n)
		players P = 1..n
		param odd[i in P] = 3 + 2 * mod(i, 2)
		param share[i in P] = 0.2 + 0.5 * i / n
		action a[i in P] in [%s]
		let Q = sum(a[j] for j in P)
		let z[i in P] = sum(G[i, j] * a[j] for j in P)
		utility[i in P] = %s`, n, ends, utility)
}

func TestGamesOfTwo(t *testing.T) {
	for want, games := range map[string][]string{
		smooth: {
			"log(1 + x - x*y)", "sqrt(1 + x - x*y)", "log(1.01 + x*y - x)", "sqrt(x^2 + 1) * y; y; -1, 1", "sqrt((x - y)^2 + 0.0001)", "1 / (1 + x^2 - x*y + y^2)",
			"1 / (x^2 - 2*x*y + y^2 + 0.01)", "x / (x + y); y / (x + y); 0.001, 1; 0.001, 1", "x^2 * y^3 + x^1 + x^0; y; -1, 1", "tan(x * y)",
			"abs(x + y)", "abs(x - 2*y); y; 0, 1; 0.5, 1", "max(0, 2 - x - y) * x", "min(x, y + 1)", "max(x * y, x)", "abs(x - y)^2", "abs(x - y)^4",
			"(x^0.5 + y^0.5)^2; y; 0.1, 1; 0.1, 1", "(x^-2 + y^-2)^-0.5; y; 0.1, 1; 0.1, 1", "(1 + x)^y", "2^(x * y)", "1 / (y - x - 2)",
			"exp(x) / (exp(x) + exp(y)); y; -50, 50; -50, 50", "log(exp(x) + exp(y))", "log(cosh(x - y))", "log(sigmoid(x - y))", "log(softplus(x - y))",
			"log1p(x * y)", "x / (2 + sin(9 * x * y))", "log(1 + x / (0.1 + y))", "sqrt(1.5 - sin(x)^2 - cos(x)^2 + y)", "x * log(y) + x; y; 0, 1; 1, 1",
			"log(1 - x / (1 + x + y)); y; 0, 100", "x * y + log(y)", "log(x * (1 - x) + 0.001 * (1 + y))",
		},
		tolerated: {
			"sqrt(x) + x * y", "log(x) - x * y", "x^0.3 - x * y", "abs(x - 0.5) + x * y", "-x * log(x) - (1 - x) * log(1 - x) + x * y",
			"x * (y - log(x))", "(log(x) + x * y) / 3", "-1 / x + y", "log1p(-x)", "x^x", "sqrt(1 - x^2); y; -1, 1", "sqrt(x - x^2)", "max(0, x - 0.5)^2",
			"min(x, y) - x^2; min(y, x) - y^2", "3 * min(x, y); min(x, y) * 3", "-abs(x - y); -abs(y - x)", "x * abs(x - y); abs(y - x) * x + y",
			"2 * (min(x, y) - x * y); 2 * min(x, y)", "log(x + y); log(y + x)", "log(x * y); log(x * y)", "abs(x - y); y; 0, 1; 0.5, 0.5",
			"max(x, y, 0.5); max(0.5, y, x)", "log(1 - 10 * x); y; 0, 0.1", "sqrt(1 - 10 * x) + x * y; y; 0, 0.1", "sqrt(abs(x)); y; -1, 1",
			"log(1 - x - y); log(1 - y - x); 0, 0.1; 0, 0.9",
		},
		steep: {
			"sqrt(x * y)", "x^0.3 * y^0.7", "(x^0.5 + y^0.5)^2", "(0.4 * x^0.6 + 0.6 * y^0.6)^(1 / 0.6)", "sqrt(x + y); sqrt(x + y)", "sqrt(x^2 + y^2)",
			"x^1.5 * y", "y * sqrt(x)", "x * sqrt(1 - y)", "sqrt(sigmoid(x) * y)", "sqrt(y * sin(x))", "sqrt(x * cosh(y))",
		},
		obstacle: {
			"-abs(x - y); 0", "max(0, 1 - x - y) * x", "min(x, y); 2 * min(x, y)", "min(x, y); max(x, y)", "abs(x - y); -abs(x - y)", "y * abs(x - 0.5)",
			"x * abs(y - 0.5)", "sqrt((x - y)^2)", "((x - y)^2)^0.5", "sqrt(x^2 + y^2); y; -1, 1; -1, 1", "sqrt(abs(x - y))", "abs(x - y)^1.5",
			"x / (x + y); y / (x + y)", "log(x + y)", "y * log(x)", "x / y", "x^y", "exp(-1 / (x + y))", "tanh(abs(x - y))", "abs(sin(4 * x) - y / 9)",
			"max(x, 2 * y - 0.999999999)", "abs(x - y); abs(x - y) * 1.0000001", "min(x, y) * x; min(x, y) * y", "abs(x - y); abs(x - y + 0.001)",
			"sqrt(1 - cos(x - y))", "sqrt(1 - sin(3 * x * y))", "max(0, 0.000001 - (x - 0.3)^2 - (y - 0.6)^2)", "abs(abs(x - y) - 2)",
			"sqrt(x * (y - 0.5)^2)", "sqrt(y + max(0, x - 0.5))", "log(1 - x - y); y; 0, 0.1; 0, 0.9",
		},
		refused: {
			"log(x - y + 0.5)", "sqrt(x - y)", "1 / (x - y)", "1 / (x - 0.3)^2", "1 / abs(x - 0.3)", "log((x - 0.3)^2)", "(x - 0.5)^0.5", "(x - 0.5)^-1",
			"(x - y)^-2", "tan(2 * x)", "log1p(x - 1.5)", "(x - 0.5)^y", "1 / (x * y - 0.999)", "x + log(y - 0.5)", "1 / sin(4 * x + 0.1)",
			"log((x - 0.3)^2 + (y - 0.6)^2 - 0.000001)", "x + log(y); y; 0, 1; 0, 0", "log(x - 0.001)", "sqrt(-x)", "log(log(1 + x))^0.5",
			"sqrt(x - 1e-9)", "x; y\nwelfare = log(x - y)",
		},
	} {
		for _, short := range games {
			if got, message := verdict(t, pair(short)); got != want {
				t.Errorf("%s is %s, want %s\n%s", short, got, want, message)
			}
		}
	}
}

func TestGamesOfMany(t *testing.T) {
	for want, games := range map[string][]string{
		smooth: {
			"a[i] * max(0, n - Q)", "a[i] / Q; 0.01, 1", "log(1 + a[i] / (0.1 + z[i]))", "log(1 + a[i] - a[i] * z[i] / 2)", "a[i]^odd[i] * z[i]; -1, 1",
			"exp(a[i]) / sum(exp(a[j]) for j in P); -5, 5", "sqrt(1 + (a[i] - z[i])^2)", "a[i] * sum(abs(a[j]) for j in P)", "1 / (1.5 + a[i]^odd[i]); -1, 1",
			"log(1.001 - a[i] / (Q + 0.1))", "a[i] * sum(G[i, j] * log(1 + a[j]) for j in P)", "a[i] * z[i] + sum(G[i, j] * log(a[j]) for j in P)",
		},
		tolerated: {
			"a[i]^share[i] - a[i] * z[i]", "log(a[i]) - a[i] * Q", "a[i] * z[i] - abs(a[i]); -1, 1", "-abs(a[i] - share[i]) + a[i] * z[i]",
			"sum(log(a[j]) for j in P) - a[i] * z[i]", "a[i] * (z[i] - log(a[i]))", "2 * min(a[j] for j in P) - a[i]", "max(a[j] for j in P) - a[i]^2",
			"-sum(G[i, j] * abs(a[i] - a[j]) for j in P)", "sum(min(a[i], a[j]) for j in neighbors(G, i))", "log(Q) - a[i]", "min(Q, 2) - a[i]^2",
			"-abs(mean(a[j] for j in P) - 0.5)", "log(1 + i - 0.7 * a[i]) - a[i] * Q; 0, (1 + i) / 0.7", "max(0, 2 - Q)^2 + a[i]",
		},
		steep: {"sqrt(Q) - a[i]", "sqrt(a[i] + z[i])", "a[i] * sum(sqrt(a[j]) for j in P if j != i)", "prod(a[j]^share[j] for j in P)", "sum(a[j]^0.5 for j in P)^2"},
		obstacle: {
			"a[i] * max(0, 2 - Q)", "a[i] / Q", "-abs(a[i] - z[i])", "min(a[i], z[i])", "a[i] * sum(G[i, j] * abs(a[j]) for j in P); -1, 1",
			"share[i] * min(a[j] for j in P)", "a[i] * max(a[j] for j in P if j != i)", "log(a[i] + z[i])", "a[i] * sum(log(a[j]) for j in P if j != i)",
			"if i == n then abs(a[i] - a[1]) else a[i]", "a[i] * max(0, n - 0.001 * i - Q)", "if i == n then a[i] else min(Q, 2)",
			"sqrt(a[i] * sum(G[i, j] * (a[j] - 0.5)^2 for j in P))",
		},
		refused: {
			"log(a[i] - z[i] + 1)", "1 / (Q - 1)", "a[i] * sum(log(a[j] - share[j]) for j in P)", "1 / (1.5 + a[i]^odd[i]); -2, 1", "sqrt(n - i - a[i])",
			"log(1.5 + a[i]^odd[i]) * z[i]; -2, 1", "(a[i] - 0.5)^(if i == n then 2.5 else 2)",
		},
	} {
		for _, short := range games {
			for _, n := range []int{4, 40} {
				if got, message := verdict(t, group(n, short)); got != want {
					t.Errorf("%s for %d is %s, want %s\n%s", short, n, got, want, message)
				}
			}
		}
	}
}

func TestMessagesNameTheExpressionThePlayersAndAPoint(t *testing.T) {
	for short, wants := range map[string][]string{
		"x - 2 * abs(x - 0.25) * y":               {"3:26: abs(x - 0.25) has a kink, at x = 0.25", "player alice has this term, and player bob", "sqrt(x^2 + 0.0001)"},
		"x; y / (x + y)":                          {"4:16: y / (x + y) is infinite or undefined on the boundary", "x = 0, y = 0", "player bob has", "[0.001, 1]"},
		"x + 1 / (y - 0.25)":                      {"3:22: 1 / (y - 0.25) is undefined inside the box, at y = 0.25"},
		"x * y - sqrt(x)":                         {"3:26: warning: sqrt(x) has an infinite derivative on the boundary"},
		"min(x, y) + x * max(0, y - 0.5)":         {"has a kink", "softplus"},
		"min(x, y) + x * abs(y - 0.5); min(x, y)": {"abs(y - 0.5) has a kink"},
	} {
		_, message := verdict(t, pair(short))
		for _, want := range wants {
			if !strings.Contains(message, want) {
				t.Errorf("%s: no %q in\n%s", short, want, message)
			}
		}
	}
}

func TestALongSumOfSquaresIsKnownNotToBeNegative(t *testing.T) {
	for _, short := range []string{"log(1 + sum((a[i] - a[j])^2 for j in P))", "a[i] / (1 + sum((a[j] - Q / n)^2 for j in P))"} {
		if got, message := verdict(t, group(100, short)); got != smooth {
			t.Errorf("%s is %s\n%s", short, got, message)
		}
	}
}
