package claims

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// dice makes the random choices of one seed.
type dice struct{ *rand.Rand }

// A seed has one stream of numbers for its game, and one for each claim from firstClaimStream on.
const (
	gameStream = iota
	sampleStream
	bestStream
	firstClaimStream

	limitStream = math.MaxUint64
)

func newDice(seed, stream uint64) dice { return dice{rand.New(rand.NewPCG(seed, stream))} }

func (d dice) chance(p float64) bool { return d.Float64() < p }

// between returns a number of two decimals, as people type them.
func (d dice) between(low, high float64) float64 {
	return math.Round(100*(low+(high-low)*d.Float64())) / 100
}

// signed returns a coefficient of ordinary size.
func (d dice) signed() float64 { return pick(d, -1.0, 1.0) * d.between(0.05, 2) }

// stakes returns a power of ten from 1e-12 to 1e12.
func (d dice) stakes() float64 { return math.Pow10(d.IntN(25) - 12) }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// noLimit is what people write for an action without an upper limit.
const noLimit = 1e9

// intervals have units that are powers of two, so dividing by one is exact.
var intervals = []action{
	{lower: 0, upper: 1, unit: 1},
	{lower: 0, upper: 1, unit: 1},
	{lower: 0, upper: 1, unit: 1},
	{lower: -1, upper: 1, unit: 2},
	{lower: 0.1, upper: 4.1, unit: 4},
	{lower: 0, upper: 16384, unit: 16384},
	{lower: 20000, upper: 20001, unit: 1},
	{lower: -1e6, upper: -1e6 + 2, unit: 2},
	{lower: 0, upper: 0x1p-20, unit: 0x1p-20},
	{lower: 1, upper: 1 + 0x1p-16, unit: 0x1p-16},
	{lower: 0, upper: noLimit, unit: 1},
}

// generator builds one game.
type generator struct {
	dice
	*game
}

// generate returns the game of a seed.
func generate(seed uint64) *game {
	g := generator{newDice(seed, gameStream), &game{}}
	g.costs = g.chance(0.15)
	if d := newDice(seed, limitStream); d.chance(limitedShare) {
		generator{d, g.game}.fillLimited()
	} else {
		pick(g.dice, g.fillGroup, g.fillIndustry, g.fillSingles, g.fillSingles, g.fillSingles)()
	}
	for _, a := range g.actions {
		switch {
		case a.width() == 0 && g.regularity == rough:
			g.regularity = unsure // the kink may be out of reach
		case a.upper == noLimit:
			g.note(smooth)
		}
	}
	return g.game
}

func (g generator) note(r regularity) { g.regularity = max(g.regularity, r) }

func (g generator) position(x *expr) *expr { return g.actions[x.action].position(x) }

// addAction gives the last player one more action, and returns it.
func (g generator) addAction(a action, name string) int {
	k, owner := len(g.actions), &g.players[len(g.players)-1]
	a.name = name
	g.actions, owner.actions = append(g.actions, a), append(owner.actions, k)
	return k
}

// pair returns what a term of two actions is made of.
func (g generator) pair(x, y *expr) pair {
	p := pair{dice: g.dice, x: g.position(x), y: g.position(y)}
	a, b := g.actions[x.action], g.actions[y.action]
	p.distance = sub(p.x, p.y)
	if a.lower == b.lower && a.unit == b.unit {
		p.distance = a.inUnits(sub(x, y))
	}
	p.bounded = a.upper != noLimit && b.upper != noLimit
	return p
}

func (g generator) fillSingles() {
	n := pick(g.dice, 2, 2, 2, 2, 3, 3, 4, 5)
	common, mixed := pick(g.dice, intervals...), g.chance(0.25)
	several := n <= 3 && g.chance(0.4)
	for i := range n {
		g.players = append(g.players, player{name: fmt.Sprint("p", i)})
		count := 1
		if several {
			count = pick(g.dice, 1, 2, 2, 3)
		}
		for range count {
			a := common
			if mixed {
				a = pick(g.dice, intervals...)
			}
			if g.unbounded && (len(g.actions) == 0 || g.chance(0.5)) {
				a = action{lower: 0, upper: noLimit, unit: 1}
			}
			if g.chance(0.01) {
				a.upper = a.lower
			}
			g.addAction(a, fmt.Sprint("x", len(g.actions)))
		}
	}
	g.potential = g.chance(0.25)
	terms := g.singleTerms()
	stakes, unequal := pick(g.dice, 1, g.stakes()), !g.potential && g.chance(0.4)
	for i := range g.players {
		if unequal {
			stakes = g.stakes()
		}
		g.players[i].utility = sum(terms[i]...)
		if stakes != 1 {
			g.players[i].utility = times(stakes, g.players[i].utility)
		}
	}
	if g.chance(0.08) {
		g.addHugeTerm()
	}
	if g.chance(0.1) {
		g.players[0].utility = sum(g.players[0].utility, number(stakes*pick(g.dice, 1e4, 1e7, 1e10)))
	}
}

func (g generator) variable(action int) *expr { return variable(action, g.actions[action].name) }

// randomPair returns a term's parts for an action and any other.
func (g generator) randomPair(action int) pair {
	other := (action + 1 + g.IntN(len(g.actions)-1)) % len(g.actions)
	return g.pair(g.variable(action), g.variable(other))
}

// singleTerms returns the terms of each player's utility.
func (g generator) singleTerms() [][]*expr {
	terms := make([][]*expr, len(g.players))
	add := func(owner int, kinds []term) {
		kind, weight := pick(g.dice, kinds...), g.signed()
		if g.chance(0.04) {
			weight, kind.regularity = 0, min(kind.regularity, unsure)
		}
		g.note(kind.regularity)
		e := times(weight, kind.build(g.randomPair(pick(g.dice, g.players[owner].actions...))))
		shared := g.potential || g.chance(0.15)
		for i, p := range g.players {
			if i == owner || shared && e.uses(p.actions) {
				terms[i] = append(terms[i], e)
			}
		}
	}
	for i, p := range g.players {
		for _, k := range p.actions {
			if x := g.position(g.variable(k)); g.chance(0.75) {
				terms[i] = append(terms[i], times(g.signed(), x), times(-pick(g.dice, 0.5, g.between(0.1, 4)), pow(x, 2)))
			}
			add(i, gentleTerms)
		}
	}
	for range pick(g.dice, 0, 1, 1, 2) {
		add(g.IntN(len(g.players)), hardTerms)
	}
	return terms
}

// addHugeTerm gives two players a shared term that dwarfs the rest. It has no coefficient to round,
// so it cancels exactly in the mismatch.
func (g generator) addHugeTerm() {
	p := g.randomPair(0)
	e := mul(number(0x1p60), mul(p.x, p.y))
	if p.bounded && g.chance(0.5) {
		e = neg(exp(mul(number(64), mul(p.x, p.y))))
	}
	for i, owner := range g.players {
		if e.uses(owner.actions) {
			g.players[i].utility = sum(owner.utility, e)
		}
	}
	g.note(smooth)
}
