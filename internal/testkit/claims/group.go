package claims

import (
	"fmt"
	"math"
)

// member builds the utility of one player of a group. Every member draws the same numbers, and so has the same text.
type member struct {
	generator
	i       int
	network [][]float64
	totals  map[string]*expr // the sums that are the same for everyone, by their text
}

func (g generator) fillGroup() {
	n := 2 + g.IntN(6)
	if g.chance(0.08) {
		n = pick(g.dice, 20, 33, 70) // enough for the engine to use aggregates and to multiply powers out
	}
	a := pick(g.dice, intervals...)
	for i := range n {
		g.players = append(g.players, player{name: fmt.Sprint(i + 1)})
		g.addAction(a, fmt.Sprintf("a[%d]", i+1))
	}
	g.fillMembers(member.utility)
}

// fillMembers makes the players a group, with its tables, its network and its utilities.
func (g generator) fillMembers(utility func(member) *expr) {
	n := len(g.players)
	g.group = true
	stakes, tastes, weights := make([]float64, n), make([]float64, n), make([]float64, n)
	common, unequal := pick(g.dice, 1, g.stakes()), g.chance(0.3)
	for i := range n {
		stakes[i], tastes[i], weights[i] = common, g.signed(), g.between(0.1, 1)
		if unequal {
			stakes[i] = g.stakes()
		}
	}
	g.tables = []table{stakesTable: {"s", stakes}, tasteTable: {"b", tastes}, weightTable: {"w", weights}}
	m := member{generator: g, network: g.randomNetwork(n), totals: map[string]*expr{}}
	seed := g.Uint64()
	for i := range n {
		m.i, m.dice = i, newDice(seed, gameStream)
		g.players[i].utility = utility(m)
	}
}

const (
	stakesTable = iota
	tasteTable
	weightTable
)

// randomNetwork may be empty, have rows that are, or have weights that fall to nothing with distance.
func (g generator) randomNetwork(n int) [][]float64 {
	density, fading := pick(g.dice, 0, 2/float64(n), 2/float64(n), 1), g.chance(0.2)
	places := make([]float64, n)
	for i := range places {
		places[i] = g.between(0, 30)
	}
	matrix, rows := make([][]float64, n), make([]string, n)
	for i := range matrix {
		matrix[i] = make([]float64, n)
		for j := range n {
			switch distance := places[i] - places[j]; {
			case i != j && fading:
				matrix[i][j] = math.Exp(-distance * distance)
			case i != j && g.chance(density):
				matrix[i][j] = g.between(-0.5, 0.5)
			}
		}
		rows[i] = list(literals(matrix[i]))
	}
	g.network = list(rows)
	return matrix
}

func (m member) utility() *expr {
	terms := []*expr{mul(m.entry(tasteTable, m.i, "i"), m.x()), times(-pick(m.dice, 0.5, 0.5, 3), pow(m.x(), 2))}
	for range 1 + m.IntN(2) {
		kind, weight := pick(m.dice, groupTerms...), m.signed()
		if m.chance(0.12) {
			weight = 0
		}
		m.note(kind.regularity)
		terms = append(terms, times(weight, kind.build(m)))
	}
	return mul(m.entry(stakesTable, m.i, "i"), sum(terms...))
}

func (m member) entry(table, k int, index string) *expr {
	t := m.tables[table]
	return spelt(coefficient(t.entries[k]), t.name+"["+index+"]")
}

func (m member) x() *expr           { return m.position(variable(m.i, "a[i]")) }
func (m member) y(j int) *expr      { return m.position(variable(j, "a[j]")) }
func (m member) weight(j int) *expr { return m.entry(weightTable, j, "j") }
func (m member) distance(j int) *expr {
	return m.pair(variable(m.i, "a[i]"), variable(j, "a[j]")).distance
}
func (m member) size() float64 { return float64(len(m.players)) }

// comprehension is the sum of a term over the numbers below n that are kept, which the text calls the domain.
func comprehension(domain string, n int, keep func(int) bool, term func(int) *expr) *expr {
	var terms []*expr
	for k := range n {
		if keep(k) {
			terms = append(terms, term(k))
		}
	}
	return spelt(sum(terms...), "sum(%s for "+domain+")", term(0))
}

// over is a sum over some players j.
func (m member) over(domain string, keep func(j int) bool, term func(j int) *expr) *expr {
	return comprehension("j in "+domain, len(m.players), keep, term)
}

func (m member) everyone(term func(j int) *expr) *expr {
	return m.over("P", func(int) bool { return true }, term)
}

func (m member) others(term func(j int) *expr) *expr {
	return m.over("P if j != i", func(j int) bool { return j != m.i }, term)
}

// total is everyone for a term without i. The members share it, which spares the oracle's time.
func (m member) total(term func(j int) *expr) *expr {
	key := term(0).text(0)
	if m.totals[key] == nil {
		m.totals[key] = m.everyone(term)
	}
	return m.totals[key]
}

func (m member) neighbours(term func(j int) *expr) *expr {
	return m.linked(pick(m.dice, "P", "P if G[i, j] != 0"), term)
}

func (m member) linked(domain string, term func(j int) *expr) *expr {
	return m.over(domain, func(j int) bool { return m.network[m.i][j] != 0 },
		func(j int) *expr { return mul(spelt(coefficient(m.network[m.i][j]), "G[i, j]"), term(j)) })
}

var groupTerms = []struct {
	regularity regularity
	build      func(m member) *expr
}{
	{gentle, func(m member) *expr { return mul(m.x(), m.neighbours(m.y)) }},
	{gentle, func(m member) *expr { return mul(m.x(), m.neighbours(m.y)) }},
	{gentle, func(m member) *expr { return mul(m.x(), tanh(m.neighbours(m.y))) }},
	{gentle, func(m member) *expr { return m.neighbours(func(j int) *expr { return sin(m.distance(j)) }) }},
	{gentle, func(m member) *expr { return m.others(func(j int) *expr { return cos(m.distance(j)) }) }},
	{gentle, func(m member) *expr { return mul(m.x(), div(m.total(m.y), coefficient(m.size()))) }},
	{gentle, func(m member) *expr { return div(m.x(), sum(one, m.others(m.y))) }},
	{gentle, func(m member) *expr { return log1p(m.total(func(j int) *expr { return mul(m.weight(j), m.y(j)) })) }},
	{gentle, func(m member) *expr {
		power := pick(m.dice, 2.0, 4, 4)
		return m.everyone(func(j int) *expr { return mul(m.weight(j), pow(m.distance(j), power)) })
	}},
	{gentle, func(m member) *expr { return mul(m.x(), m.over("P if j < 0", func(int) bool { return false }, m.y)) }},
	{smooth, func(m member) *expr {
		return m.neighbours(func(j int) *expr { return sigmoid(times(200, m.distance(j))) })
	}},
	{smooth, func(m member) *expr {
		slope := pick(m.dice, -3.0, -2000)
		appeal := func(x *expr) *expr { return exp(times(slope, sub(x, number(0.45)))) }
		return mul(m.x(), div(appeal(m.x()), sum(one, m.total(func(j int) *expr { return appeal(m.y(j)) }))))
	}},
	{unsure, func(m member) *expr { return mul(m.x(), ramp(sub(number(m.size()/3), m.total(m.y)))) }},
	{unsure, func(m member) *expr { return m.neighbours(func(j int) *expr { return abs(m.distance(j)) }) }},
	{unsure, func(m member) *expr { return div(m.x(), m.total(m.y)) }},
	{unsure, func(m member) *expr { return sqrt(m.x()) }},
}
