package examples

import (
	"encoding/csv"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// equilibria holds each classic's equilibrium, worked out without the toolkit.
var equilibria = map[string]struct {
	profile   []float64
	tolerance float64 // if the answer is rounded
}{
	// 2x = 1 + y and 4y = 1 + x².
	"partners": {profile: []float64{4 - math.Sqrt(11), 7 - 2*math.Sqrt(11)}},
	// Three firms sell price − cost, at the price (100 + 10 + 14 + 20) / 4 = 36.
	"cournot": {profile: []float64{26, 22, 16, 0}},
	// The solution quoted throughout the literature on this test problem.
	"oligopoly":          {[]float64{36.933, 41.818, 43.707, 42.659, 39.179}, 5e-4},
	"logit_pricing":      {profile: logitPrices([]float64{1, 2, 3.5}, []float64{0.5, 1, 2}, []int{0, 1, 2})},
	"multiproduct_logit": {profile: logitPrices([]float64{1, 2, 2.5}, []float64{0.5, 1, 1.5}, []int{0, 0, 1})},
	"networked_cournot":  {profile: networkSales(0)},
	"contest":            {profile: tullockEfforts(5, 6, 7, 8)},
	// Each bids need·B / (need + B), and these add up to B when it is 10.
	"kelly": {profile: []float64{5, 10. / 3, 5. / 3}},
	// Everyone enjoys 1 / cost − 1 = 1, so hub + 0.8 leaf = leaf + 0.2 hub = 1.
	"public_goods": {profile: []float64{5. / 21, 20. / 21, 20. / 21, 20. / 21, 20. / 21}},
	// Water filling: gain · power = gain[i, i] / price − noise.
	"power_control": {profile: solveLinear(
		[]float64{1, 0.12, 0.05, 0.2, 0.08, 0.9, 0.15, 0.03, 0.25, 0.04, 1.1, 0.1, 0.06, 0.18, 0.09, 0.8},
		[]float64{1.15, 1.025, 1.275, 0.9})},
	"peer_effects": {profile: peerEfforts(0.4)},
	// (I + L) x = belief, where L is the Laplacian of trust.
	"opinions": {profile: solveLinear(
		[]float64{3, -2, 0, 0, -1, 3, -1, 0, 0, -1, 3, -1, 0, 0, -2, 3},
		[]float64{0, 0.2, 0.6, 1})},
	// Across each link, coupling · sin(difference) is the sum of the frequencies beyond it.
	"phases": {profile: floats.CumSum(make([]float64, 5),
		[]float64{0, math.Asin(0.4 / 2), math.Asin(0.1 / 2), math.Asin(0.3 / 2), math.Asin(-0.1 / 2)})},
	"commons": {profile: commonsHerds(4, 100)},
	"team":    {profile: teamEfforts(3, []float64{1.25, 1.5, 1.75, 2, 2.25, 2.5})},
	// The feeder holds hour 2 to 6. Each car's hours differ by the same amounts, and base + load + own charge is
	// equal in hours 1 and 3, so they differ by 1/4.
	"charging": {profile: []float64{25. / 24, 40. / 24, 31. / 24, 33. / 24, 2, 39. / 24, 41. / 24, 56. / 24, 47. / 24}},
	// The digits that are published for this test problem.
	"river": {[]float64{21.14480, 16.02785, 2.72597}, 2e-5},
	// A crowded road costs three times a carrier's flow at the margin, and that plus the shortcut's 1 is 6.
	"routing": {profile: []float64{5. / 3, 1. / 3, 4. / 3, 1. / 3, 5. / 3, 5. / 3, 1. / 3, 4. / 3, 1. / 3, 5. / 3}},
	// Power plus noise is level over the first two channels, so they differ by 1 / (1 + crosstalk).
	"water_filling": {profile: []float64{23. / 12, 13. / 12, 0, 29. / 12, 19. / 12, 0}},
	// The Bonacich centralities 8.33, 9.17 and 7.78 of the three kinds of player.
	"key_player": {profile: []float64{25. / 3, 55. / 6, 70. / 9, 70. / 9, 70. / 9, 55. / 6, 55. / 6, 70. / 9, 70. / 9, 70. / 9, 55. / 6}},
}

// logitPrices solves markup = 1 / (1 − the maker's share) by iteration.
func logitPrices(quality, cost []float64, maker []int) []float64 {
	prices := make([]float64, len(cost))
	for range 1000 {
		for i := range prices {
			own, rest := 0.0, 1.0
			for j := range prices {
				if appeal := math.Exp(quality[j] - prices[j]); maker[j] == maker[i] {
					own += appeal
				} else {
					rest += appeal
				}
			}
			markup := 1 + own/rest
			prices[i] += (cost[i] + markup - prices[i]) / 10
		}
	}
	return prices
}

// networkSales solves price − the firm's sales in that market = the plant's output, for the sales of plant 1 in the
// west, of plant 2 in both markets, and of plant 3 in the east.
func networkSales(mergers float64) []float64 {
	return solveLinear([]float64{
		3, 1, 0, 0,
		1, 3, 1, 0,
		0, 1, 3, 1 + mergers,
		0, 0, 1 + mergers, 3,
	}, []float64{10, 10, 12, 12})
}

// tullockEfforts returns X (1 − X / prize), where the total X is (n − 1) / Σ 1 / prize.
func tullockEfforts(prizes ...float64) (efforts []float64) {
	reciprocals := 0.0
	for _, prize := range prizes {
		reciprocals += 1 / prize
	}
	total := float64(len(prizes)-1) / reciprocals
	for _, prize := range prizes {
		efforts = append(efforts, total*(1-total/prize))
	}
	return efforts
}

// commonsHerds shares out a crowding of √(n / (n + 2)).
func commonsHerds(n int, pasture float64) []float64 {
	herds := make([]float64, n)
	floats.AddConst(pasture*math.Sqrt(float64(n)/float64(n+2))/float64(n), herds)
	return herds
}

// teamEfforts returns reward · skill / (1 + Y), where Y (1 + Y) = reward · Σ skill².
func teamEfforts(reward float64, skill []float64) []float64 {
	y := (math.Sqrt(1+4*reward*floats.Dot(skill, skill)) - 1) / 2
	return floats.ScaleTo(make([]float64, len(skill)), reward/(1+y), skill)
}

// peerEfforts iterates the contraction effort = ability + gamma · tanh(G effort).
func peerEfforts(gamma float64) (efforts []float64) {
	students, arcs := rows("data/students.csv"), rows("data/friends.csv")
	effort := map[string]float64{}
	for range 100 {
		peers := map[string]float64{}
		for _, arc := range arcs {
			peers[arc[0]] += number(arc[2]) * effort[arc[1]]
		}
		for _, student := range students {
			effort[student[0]] = number(student[2]) + gamma*math.Tanh(peers[student[0]])
		}
	}
	for _, student := range students {
		efforts = append(efforts, effort[student[0]])
	}
	return efforts
}

func rows(file string) [][]string {
	return must(csv.NewReader(strings.NewReader(contents(file))).ReadAll())[1:]
}

func number(cell string) float64 { return must(strconv.ParseFloat(cell, 64)) }

func solveLinear(matrix, right []float64) []float64 {
	var x mat.VecDense
	n := len(right)
	return must(&x, x.SolveVec(mat.NewDense(n, n, matrix), mat.NewVecDense(n, right))).RawVector().Data
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
