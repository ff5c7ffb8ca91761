package analysis_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/analysis"
)

// Five firms, each in some of four markets, with one more action each.
const firms = `players P = 1..5
set M = 1..4
network G = ring(5)
action q[i in P, m in M if mod(i + m, 3) != 0] in [0.5, 1 + i / 4]
action y[P] in [1, 2]
let made[i in P] = sum(q[i, m] for m in M)
let stock[i in P, m in M] = if m == 1 then y[i] else stock[i, m - 1] / 2 + q[i, m]
`

// market is that game's profile by name, with 0 for the entries that do not exist.
type market map[string]float64

func (a market) q(i, m int) float64 { return a[fmt.Sprintf("q[%d,%d]", i, m)] }
func (a market) y(i int) float64    { return a[fmt.Sprintf("y[%d]", i)] }
func (a market) made(i int) float64 { return total(4, func(m int) float64 { return a.q(i, m) }) }

func total(n int, term func(k int) float64) (sum float64) {
	for k := range n {
		sum += term(k + 1)
	}
	return sum
}

var severalUtilities = map[string]func(a market, i int) float64{
	"sum(q[i, m] * (9 - sum(q[j, m] for j in P)) for m in M) - made[i]^2 - y[i]^2": func(a market, i int) float64 {
		return total(4, func(m int) float64 { return a.q(i, m) * (9 - total(5, func(j int) float64 { return a.q(j, m) })) }) -
			math.Pow(a.made(i), 2) - a.y(i)*a.y(i)
	},
	"y[i] * sum(q[i, m] * sum(j * m * q[j, m]^2 for j in P if j != i) for m in M)": func(a market, i int) float64 {
		return a.y(i) * total(4, func(m int) float64 {
			return a.q(i, m) * (total(5, func(j int) float64 { return float64(j*m) * math.Pow(a.q(j, m), 2) }) - float64(i*m)*math.Pow(a.q(i, m), 2))
		})
	},
	"y[i] * sum(exp(-q[j, m]) for j in P, m in M) + made[i]": func(a market, i int) float64 {
		return a.y(i)*total(5, func(j int) float64 { return total(4, func(m int) float64 { return math.Exp(-a.q(j, m)) }) }) + a.made(i)
	},
	"y[i] * sum(q[i, m] * sum(cos(q[j, m]) for j in P) for m in M)": func(a market, i int) float64 {
		return a.y(i) * total(4, func(m int) float64 { return a.q(i, m) * total(5, func(j int) float64 { return math.Cos(a.q(j, m)) }) })
	},
	"made[i] * y[i] / sum(y[j] * log(1 + made[j]) for j in P)": func(a market, i int) float64 {
		return a.made(i) * a.y(i) / total(5, func(j int) float64 { return a.y(j) * math.Log(1+a.made(j)) })
	},
	"y[i] * sum(G[i, j] * y[j] * made[j] for j in P) + sum(q[i, m] * G[i, j] * q[j, m] for m in M, j in P)": func(a market, i int) float64 {
		sum := 0.0
		for _, j := range []int{i%5 + 1, (i+3)%5 + 1} {
			sum += a.y(i)*a.y(j)*a.made(j) + total(4, func(m int) float64 { return a.q(i, m) * a.q(j, m) })
		}
		return sum
	},
	"sum(q[i, m] * sum(j * sin(q[j, mod(m + i, 4) + 1]) for j in P) for m in M)": func(a market, i int) float64 {
		return total(4, func(m int) float64 {
			return a.q(i, m) * total(5, func(j int) float64 { return float64(j) * math.Sin(a.q(j, (m+i)%4+1)) })
		})
	},
	"y[i] * sum((5 - i) * q[j, mod(i, 2) + 1]^2 + exp(q[j, mod(i, 4) + 1]) for j in P if j != i)": func(a market, i int) float64 {
		term := func(j int) float64 { return float64(5-i)*math.Pow(a.q(j, i%2+1), 2) + math.Exp(a.q(j, i%4+1)) }
		return a.y(i) * (total(5, term) - term(i))
	},
	"y[i] * sum(k * cos(y[mod(k * i, 5) + 1]) + q[ceil(k / 2), mod(i, 4) + 1] for k in 1..7)": func(a market, i int) float64 {
		return a.y(i) * total(7, func(k int) float64 { return float64(k)*math.Cos(a.y(k*i%5+1)) + a.q((k+1)/2, i%4+1) })
	},
	"made[i] * sum(y[j] + q[j, 2] for j in P) - stock[i, 4]^2 + y[i] * q[1, 3]": func(a market, i int) float64 {
		stock := a.y(i)/8 + a.q(i, 2)/4 + a.q(i, 3)/2 + a.q(i, 4)
		return a.made(i)*total(5, func(j int) float64 { return a.y(j) + a.q(j, 2) }) - stock*stock + a.y(i)*a.q(1, 3)
	},
}

func TestSeveralActionsAgainstTheirFormulas(t *testing.T) {
	for utility, want := range severalUtilities {
		game := hard(t, firms+"utility[i in P] = "+utility)
		var wire bytes.Buffer
		if _, err := analysis.NewEvaluator(t.Context(), game).WriteTo(&wire); err != nil {
			t.Fatal(err)
		}
		e, err := analysis.ReadGame(t.Context(), &wire)
		if err != nil {
			t.Fatal(err)
		}
		n, names, owners := game.Size(), game.Actions(), game.Owners()
		at := game.Compiled().Model.Scattered(3)
		value := func(player int, moves ...[2]float64) float64 {
			a := market{}
			for action, name := range names {
				a[name] = at[action]
			}
			for _, move := range moves {
				a[names[int(move[0])]] += move[1]
			}
			return want(a, player+1)
		}
		near := func(what string, got, want float64) {
			t.Helper()
			if !(math.Abs(got-want) <= 1e-5*(1+math.Abs(want))) {
				t.Fatalf("%s: %s is %v, want %v", utility, what, got, want)
			}
		}
		const h = 1e-4
		utilities, gradient, column, row := make([]float64, 5), make([]float64, n), make([]float64, n), make([]float64, n)
		e.Utilities(utilities, at)
		e.Gradient(gradient, at)
		jacobian, rows := e.Jacobian(at), e.JacobianRows(at)
		for k, player := range owners {
			up, down, unit := [2]float64{float64(k), h}, [2]float64{float64(k), -h}, make([]float64, n)
			near("a utility", utilities[player], value(player))
			near("a slope", gradient[k], (value(player, up)-value(player, down))/(2*h))
			unit[k] = 1
			jacobian.Mul(column, unit)
			jacobian.MulTransposed(row, unit)
			for l := range n {
				more, less := [2]float64{float64(l), h}, [2]float64{float64(l), -h}
				near("a cross partial", rows[k][l], (value(player, up, more)-value(player, up, less)-value(player, down, more)+value(player, down, less))/(4*h*h))
				near("a product", column[l], rows[l][k])
				near("a transposed product", row[l], rows[k][l])
			}
		}
		walk, responses, gains := e.Walk(analysis.Centre(game)), make([]float64, n), make([]float64, n)
		for action, x := range at {
			walk.Move(action, x)
		}
		e.BestResponses(responses, gains, at)
		var moves [5][][2]float64
		for action, player := range owners {
			_, gain := walk.BestResponse(action)
			near("a gain on a walk", gain, gains[action])
			moves[player] = append(moves[player], [2]float64{float64(action), responses[action] - at[action]})
		}
		for action, player := range owners {
			near("the gain of a response", gains[action], value(player, moves[player]...)-value(player))
		}
		gap, _ := analysis.Gap(t.Context(), game, at)
		near("the gap's lower end", gap.Lower, slices.Max(gains))
		near("its upper end", gap.Upper, slices.Max(gains))

		sharp := analysis.Alpha(t.Context(), game, analysis.AlphaOptions{Effort: 0.02}).Sharp
		at, rows = sharp.At, e.JacobianRows(sharp.At)
		lower, upper := game.Bounds()
		sum := 0.0
		for k, player := range owners {
			for l := range n {
				if player == sharp.Player {
					sum += math.Abs(rows[k][l]-rows[l][k]) * (upper[k] - lower[k]) * (upper[l] - lower[l]) / 4
				}
			}
		}
		if sum < sharp.Lower*(1-1e-9) || sum > sharp.Upper+1e-12 {
			t.Errorf("%s: sharp is from %v to %v, but its witness gives %v", utility, sharp.Lower, sharp.Upper, sum)
		}
		if b := analysis.Alpha(t.Context(), game, analysis.AlphaOptions{Best: true, Effort: 0.02}).Best; !(b.Lower <= b.Upper) {
			t.Errorf("%s: the best α is from %v to %v", utility, b.Lower, b.Upper)
		}
	}
}

func TestGapIsOverJointMoves(t *testing.T) {
	const pair = "player ann: x in [%s], y in [%[1]s]\nplayer bo: z in [0, 0]\nutility[bo] = z\nutility[ann] = %s"
	for _, c := range []struct {
		box, utility string
		x, y, want   float64
	}{
		{"-1, 1", "3 * x * y - x^2 - y^2", 0, 0, 1},
		{"0, 1e9", "x + y - x^2 - y^2 - x * y", 0, 0, 1.0 / 3},
		{"0, 4", "min(x, y) - (x + y) / 4", 1, 1, 1.5},
		{"0, 9", "(x * y)^0.25 - (x + y) / 4", 0, 0, 0.5},
		{"0, 9", "log(1 + x + y) - x / 2 - y", 0, 3, math.Log(2) - 0.5 - math.Log(4) + 3},
		{"0, 1", "exp(-1e4 * ((x - 0.3)^2 + (y - 0.7)^2))", 1, 0, 1},
	} {
		gap, err := analysis.Gap(t.Context(), hard(t, fmt.Sprintf(pair, c.box, c.utility)), []float64{c.x, c.y, 0})
		if err != nil || gap.Lower > c.want+1e-14 || gap.Upper < c.want-1e-14 || gap.Upper-gap.Lower > 1e-6 {
			t.Errorf("%s: the gap is from %v to %v at %v, want %v; %v", c.utility, gap.Lower, gap.Upper, gap.Responses, c.want, err)
		}
	}
}

func TestConcavityIsOfTheWholeBlock(t *testing.T) {
	for utility, want := range map[string]analysis.Verdict{
		"3 * x * y - x^2 - y^2":              analysis.Refuted,
		"1.9 * x * y - x^2 - y^2":            analysis.Proven,
		"log(3 + x + y) - (x - 2 * y)^4 + z": analysis.Proven,
	} {
		g := hard(t, "player ann: x in [-1, 1], y in [-1, 1]\nplayer bo: z in [0, 1]\nutility[bo] = z * x\nutility[ann] = "+utility)
		if got := analysis.Check(t.Context(), g, analysis.Alpha(t.Context(), g, analysis.AlphaOptions{})); got.Assumptions[1].Verdict != want || got.Step != 0 {
			t.Errorf("%s: %+v", utility, got.Assumptions[1])
		}
	}
}
