package interp

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/model"
)

// spend counts terms visited, and looks at the context and the memory now and then.
func (c *compiler) spend(at dsl.Node, steps int) {
	before := c.used.steps
	if c.used.steps += steps; before>>16 == c.used.steps>>16 {
		return
	}
	c.foresee(at, 0)
	c.look(at, 0)
	if c.ctx.Err() != nil {
		panic(fault{})
	}
}

// foresee refuses work that is known to pass the limit, before it is done.
func (c *compiler) foresee(at dsl.Node, steps float64) {
	if float64(c.used.steps)+steps > maxSteps {
		c.active = 0
		c.fail(at, "a sum over neighbors(G, i), or with a factor G[i, j], visits only the arcs of a network",
			"this takes the game past the limit of %d terms visited", maxSteps)
	}
}

// foreseeLoop refuses to run a loop many times if that is sure to pass the limit.
func (c *compiler) foreseeLoop(l *loop, times int) {
	c.foresee(l, float64(times)*c.loopSteps(l, map[*node]float64{}, slices.Concat(l.weights, l.args[2:])))
}

// foreseeEach refuses to evaluate n for many values of the index of a level, if that is sure to pass the limit.
func (c *compiler) foreseeEach(n *node, level, times int) {
	c.foresee(n, float64(times)*c.leastSteps(n, level, map[*node]float64{}))
}

// loopSteps returns about the least number of terms that a loop visits, with those of the sums in its parts.
func (c *compiler) loopSteps(l *loop, known map[*node]float64, parts []*node) float64 {
	size, within := 0, 0.0
	if l.support != nil || !c.succeeds(func() { size = c.leastSize(l.args[0]) }) {
		return 0
	}
	if !slices.ContainsFunc(l.guards, func(guard *node) bool { return excluded(guard, l.level) == nil }) {
		for _, part := range parts {
			within = max(within, c.leastSteps(part, l.level, known))
		}
	}
	return float64(size) * (1 + within)
}

// leastSize returns about the least mean size of a set. Of those that hold an index, it knows only ranges like 1..i.
func (c *compiler) leastSize(members *node) int {
	if members.free == 0 {
		return c.set(members).size()
	}
	for _, end := range members.args {
		if members.isOperator("..") && end.kind == index && end.free == members.free && end.args[0].free == 0 && c.set(end.args[0]).size() > 0 {
			outer, all := c.bindings[end.level], c.set(end.args[0])
			defer func() { c.bindings[end.level] = outer }()
			c.assign(end.level, "", all.at(all.size()/2))
			return c.set(members).size() / 2
		}
	}
	return 0
}

// leastSteps returns about the least number of terms that a constant visits for each new value of an index.
func (c *compiler) leastSteps(n *node, level int, known map[*node]float64) float64 {
	if n.innermost() != level {
		return 0
	}
	steps, seen := known[n]
	switch {
	case seen:
	case n.kind == reduction && !n.varies:
		var p *plan
		if c.succeeds(func() { p = c.planOf(n) }) && p.whole == nil && p.kind == nil {
			steps = c.loopSteps(p.loop, known, n.args[2:])
		}
	case n.kind == arithmetic:
		for _, arg := range n.args {
			steps = max(steps, c.leastSteps(arg, level, known))
		}
	}
	known[n] = steps
	return steps
}

// fewTerms are not worth a look ahead.
const fewTerms = 1 << 20

// likelyTerms estimates how many terms of a loop count over some rows, each of which enter sets the indices for.
// The estimate is 0 if they are sure to be few. It tries one row in each of some equal bands, at random so that no
// pattern of hubs misleads it, and takes its error from the differences between neighbouring bands.
func (c *compiler) likelyTerms(l *loop, rows int, enter func(row int)) estimate {
	const (
		fewestBands, mostBands = 8, 64
		rowsInBand             = 16 // so that looking ahead is a small part of the work
		doubt                  = 4  // standard errors
	)
	if rows < fewestBands || l.args[0].free == 0 && rows*c.set(l.args[0]).size() <= fewTerms {
		return estimate{}
	}
	defer func(steps int) { c.used.steps = steps }(c.used.steps)
	bands, random := min(max(rows/rowsInBand, fewestBands), mostBands), rand.New(rand.NewPCG(1, 1))
	var sum, squares, before float64
	for band := range bands {
		count := 0.0
		enter((band*rows + random.IntN(rows)) / bands)
		c.succeeds(func() { c.visit(l, func(value, float64) { count++ }) })
		if band > 0 {
			squares += (count - before) * (count - before)
		}
		sum, before = sum+count, count
	}
	mean, variance := sum/float64(bands), squares/float64(2*(bands-1))
	margin := doubt * math.Sqrt(variance/float64(bands))
	return estimate{int(max(mean-margin, 0) * float64(rows)), int((mean + margin) * float64(rows))}
}

// estimate is a count by which to refuse a game, and one to make room for.
type estimate struct{ least, ample int }

// termsOf is likelyTerms over the members.
func (b *batch) termsOf(l *loop, s *scope) estimate {
	return b.likelyTerms(l, b.size(), func(member int) { b.enter(s, member) })
}

// arcsOf is likelyTerms for a network by formula. It leaves the random draws as they were.
func (c *compiler) arcsOf(l *loop, rows int, enter func(row int)) estimate {
	if keepsDraws(l.node, map[*node]bool{}) {
		return estimate{}
	}
	defer func(random *rand.Rand) { c.random = random }(c.random)
	c.random = rand.New(rand.NewPCG(1, 1))
	return c.likelyTerms(l, rows, enter)
}

// keepsDraws reports whether evaluating n could make a random draw that a later evaluation would use again.
func keepsDraws(n *node, seen map[*node]bool) bool {
	if seen[n] {
		return false
	}
	seen[n] = true
	return n.draw > 0 && n.free&1 == 0 || n.kind == recurring || slices.ContainsFunc(n.args, func(arg *node) bool { return keepsDraws(arg, seen) })
}

// leastTuples makes a low estimate of how many tuples pass some nested loops, of which only the last has a filter.
func (c *compiler) leastTuples(loops []*loop) int {
	outer, last, rows := loops[:len(loops)-1], loops[len(loops)-1], 1
	for _, l := range outer {
		if rows == 0 || l.args[0].free != 0 {
			return 0
		}
		rows = min(rows*c.set(l.args[0]).size(), maxSteps)
	}
	if rows > 0 && last.guards == nil && last.args[0].free == 0 {
		return rows * c.set(last.args[0]).size()
	}
	defer func(active uint64) { c.active = active }(c.active)
	return c.likelyTerms(last, rows, func(row int) {
		for _, l := range outer {
			members := c.set(l.args[0])
			c.assign(l.level, l.index, members.at(row%members.size()))
			row /= members.size()
		}
	}).least
}

// sampledTerms of a sum that is being written out show what its others will take.
const sampledTerms = 9

// foreseeInputs refuses a sum that is being written out, if its other terms will not fit at the rate of some that are.
func (b *batch) foreseeInputs(at *node, inputs []model.Input, written, left int) {
	bytes := 0
	for _, input := range inputs {
		bytes += numberBytes*len(input.Values) + cellBytes*len(input.Matrix.Column)
	}
	b.need(at, bytes/written*left)
}
