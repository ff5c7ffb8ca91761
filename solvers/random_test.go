package solvers_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/solvers"
)

// author writes random games that have an equilibrium.
type author struct {
	*rand.Rand
	players int
}

var kinds = map[string]func(author) string{
	"smooth":    func(a author) string { return a.concave(smoothTerms) },
	"kinked":    func(a author) string { return a.concave(append(kinkedTerms, smoothTerms...)) },
	"market":    author.market,
	"potential": author.potential,
}

func randomGame(kind string, seed uint64) string {
	a := author{Rand: rand.New(rand.NewPCG(seed, 7))}
	a.players = []int{2, 2, 3, 3, 4, 6, 10}[a.IntN(7)]
	return fmt.Sprintf("players P = 1..%d\n", a.players) + kinds[kind](a)
}

func (a author) pick(choices ...string) string { return choices[a.IntN(len(choices))] }

// positive returns a number from 0.1 to 10, and signed one from -2 to 2.
func (a author) positive() string { return fmt.Sprintf("%.2g", math.Pow(10, 2*a.Float64()-1)) }
func (a author) signed() string   { return fmt.Sprintf("(%.2f)", 4*a.Float64()-2) }
func (a author) size() string     { return a.pick("1", "1", "1", "1e6", "1e-6") }

// fill replaces X by a player's action, each C and S by a number, and each H by a function of the others' actions.
func (a author) fill(pattern string, player int) string {
	var text strings.Builder
	for _, letter := range pattern {
		switch letter {
		case 'X':
			fmt.Fprintf(&text, "a[%d]", player)
		case 'Y':
			fmt.Fprintf(&text, "a[%d]", (player+a.IntN(a.players-1))%a.players+1)
		case 'C':
			text.WriteString(a.positive())
		case 'S':
			text.WriteString(a.signed())
		case 'H':
			text.WriteString(a.fill(a.pick("(S + S * Y)", "(S + S * Y + S * Y)", "(S * tanh(S + C * Y))", "(S * sin(C * Y))", "(S + S * Y * Y)"), player))
		default:
			text.WriteRune(letter)
		}
	}
	return text.String()
}

// Each term is concave in X, for actions from 0 up.
var (
	smoothTerms = []string{
		"X * H", "-C * X^2", "-C * (X - H)^2", "-C * (X - H)^4", "C * log(X)", "C * sqrt(X)", "-C * X^1.5",
		"C * log(0.1 + X + Y)", "-softplus(C * X + H)", "C * X / (0.01 + X + Y)", "-C * exp(-X)",
	}
	kinkedTerms = []string{"-C * abs(X - C)", "-C * abs(X - H)", "C * min(X, Y)", "-C * max(0, X - H)", "-C * max(0, X + Y - C)^2"}
)

// concave games have an equilibrium by the theorem of Debreu, Glicksberg and Fan.
func (a author) concave(terms []string) string {
	caps, utilities, size := make([]string, a.players), "", a.size()
	for i := range caps {
		caps[i] = a.pick("1", "1", "3", "10", "100")
		if a.IntN(8) == 0 {
			size = a.size()
		}
		pattern := "X * H + " + a.pick(terms...) + " + " + a.pick(terms...)
		utilities += fmt.Sprintf("utility[%d] = %s * (%s)\n", i+1, size, a.fill(pattern, i+1))
	}
	return fmt.Sprintf("param cap[P] = [%s]\naction a[i in P] in [0, cap[i]]\n%s", strings.Join(caps, ", "), utilities)
}

// market games are classics, often with a cap that stands for no limit.
func (a author) market() string {
	utility := a.pick(
		"a[i] * (max(0, 10 * k - total) - c[i])",
		"a[i] * (10 * k - total - c[i]) - a[i]^2 * d[i]",
		"10 * k * a[i] / total - c[i] * a[i]",
		"k * d[i] * a[i] / sum(d[j] * a[j] for j in P) - c[i] * a[i]^2",
		"k * sqrt(a[i]) / sum(sqrt(a[j]) for j in P) - c[i] * a[i]",
		"k * d[i] * log(1 + total) - c[i] * a[i]",
		"k * d[i] * sqrt(total) - c[i] * a[i]",
		"k * d[i] * log(a[i] / total) - c[i] * a[i]",
		"a[i] * (10 * k / (0.1 + total)^0.8 - c[i])",
		"a[i] * (10 * exp(-total / k) - c[i])",
		"(a[i] - c[i]) * exp(d[i] - a[i]) / (1 + sum(exp(d[j] - a[j]) for j in P))",
		"log(1 + k * a[i] / (d[i] + total - a[i])) - c[i] * a[i]",
		"k * min(a[i], 2 * k - total + a[i]) - c[i] * a[i]^2",
	)
	return fmt.Sprintf(`param k = %s
param c[P] = uniform(0.2, 3)
param d[P] = uniform(0.2, 3)
action a[P] in [0, %s]
let total = sum(a[j] for j in P)
utility[i in P] = %s * (%s)
`, a.positive(), a.pick("1", "100", "1e4", "1e9"), a.size(), utility)
}

// potential games have an equilibrium where the potential is greatest, however many peaks it has.
func (a author) potential() string {
	shared, utilities, size := "0", "", a.size()
	for i := range a.players {
		shared += a.fill(" + "+a.pick("S * X * Y", "S * cos(C * X - C * Y)", "S * X^2 * Y", "S * exp(-C * (X - Y)^2)"), i+1)
		own := a.pick("S * X", "-(X^2 - 1)^2", "S * sin(C * X)", "S * X^2", "S * abs(X - S)", "-C * X^2")
		utilities += fmt.Sprintf("utility[%d] = %s * (shared + %s)\n", i+1, size, a.fill(own, i+1))
	}
	return fmt.Sprintf("action a[P] in [-2, 2]\nlet shared = %s\n%s", shared, utilities)
}

func TestAutoSolvesRandomGames(t *testing.T) {
	for kind := range kinds {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			for seed := range uint64(60) {
				m := compile(t, randomGame(kind, seed), seed)
				if o, err := solvers.Run(t.Context(), m.game, builtin(t, "auto"), solvers.Settings{Seed: seed}); err != nil || !o.Verified {
					t.Errorf("seed %d: got %+v, %v for\n%s", seed, o, err, m.text)
				}
			}
		})
	}
}
