package interp

import (
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp/network"
)

func (c *compiler) declareGroup(symbol *dsl.Symbol, labels *network.Labels) *group {
	if labels.Len() == 0 {
		c.fail(symbol, "a range such as 1..n is empty if n is below 1", "%s has no players", symbol.Name)
	}
	if c.roster.size+labels.Len() > maxLabels {
		c.fail(symbol, "", "with %s the game has more than %d players, which is the limit", symbol.Name, maxLabels)
	}
	c.need(symbol, labels.Len()*(numberBytes+actionBytes))
	g := &group{Symbol: symbol, labels: labels, first: c.roster.size, served: make([]*dsl.Utility, labels.Len())}
	c.roster.groups, c.roster.size = append(c.roster.groups, g), c.roster.size+labels.Len()
	c.groups[symbol] = g
	return g
}

func (c *compiler) declarePlayer(s *dsl.Player) {
	labels, err := network.NewLabels([]string{s.Symbol.Name})
	if err != nil {
		c.fail(s.Symbol, "", "%v", err)
	}
	g := c.declareGroup(s.Symbol, labels)
	g.single = true
	for _, choice := range s.Actions {
		c.setIntervals(c.declareArray(choice.Symbol, g), nil, choice.Lower, choice.Upper)
	}
}

func (c *compiler) declareArray(symbol *dsl.Symbol, g *group) *array {
	a := &array{Symbol: symbol, group: g}
	g.arrays, c.arrays[symbol] = append(g.arrays, a), a
	return a
}

// groupNamed returns the group that a set expression names, or nil.
func (c *compiler) groupNamed(set dsl.Expr) *group {
	if name, isName := set.(*dsl.Name); isName && name.Symbol.Kind == dsl.KindPlayers {
		return c.groups[name.Symbol]
	}
	return nil
}

func (c *compiler) declareActions(s *dsl.Action) {
	var indices []*node
	for level, binder := range s.Domain {
		indices = append(indices, c.bind(binder, level))
	}
	g := c.groupNamed(s.Domain[0].Set)
	if g == nil {
		c.fail(s.Domain[0].Set, "declare them first, as in players P = 1..3, then write action "+s.Symbol.Name+"[P]",
			"actions belong to a group of players, and %s is not one", c.text(s.Domain[0].Set))
	}
	listed := &array{Symbol: s.Symbol, group: g}
	if len(indices) > 1 || s.Filter != nil {
		c.listEntries(listed, s, indices)
	}
	a := c.declareArray(s.Symbol, g)
	*a = *listed
	c.setIntervals(a, s.Domain, s.Lower, s.Upper)
}

// listTuples returns, by level, the labels of the tuples that pass a filter. The innermost loop runs about so many times.
// Before each tuple is added, admit hears how many there will be.
func (c *compiler) listTuples(s dsl.Node, domain []dsl.Binder, condition dsl.Expr, indices []*node, times int, admit func(count int)) [][]value {
	filter := c.literal(s, truth(true))
	if condition != nil {
		filter = c.expand(condition, len(indices))
	}
	loops, last := make([]*loop, len(indices)), len(indices)-1
	for level, index := range indices {
		var guards []*node
		if level == last {
			guards = conjuncts(filter)
		}
		n := c.make(s, shape{kind: reduction, name: "sum", level: level}, index.args[0], filter, filter)
		n.index = indexName(domain[level])
		loops[level] = c.newLoop(n, guards, nil)
	}
	members := make([][]value, len(indices)) // by level and entry
	var walk func(level int)
	walk = func(level int) {
		c.visit(loops[level], func(value, float64) {
			if level < last {
				walk(level + 1)
				return
			}
			admit(len(members[0]) + 1)
			for k := range members {
				members[k] = append(grown(c, s, members[k], 1, valueBytes), c.bindings[k].value)
			}
		})
	}
	c.foreseeLoop(loops[last], times)
	if count := c.leastTuples(loops); count > 0 {
		admit(count)
		c.need(s, count*len(members)*valueBytes)
		for k := range members {
			members[k] = make([]value, 0, count)
		}
	}
	walk(0)
	return members
}

// listEntries finds the entries that pass the filter, and gives them their keys.
func (c *compiler) listEntries(a *array, s *dsl.Action, indices []*node) {
	members := c.listTuples(s, s.Domain, s.Filter, indices, a.group.labels.Len(), func(count int) { c.countActions(s.Symbol, count) })
	last := len(indices) - 1
	a.starts, a.keys = make([]int32, a.group.labels.Len()+1), make([]int64, len(members[0]))
	combinations := float64(a.group.labels.Len())
	for level := 1; level <= last; level++ {
		labels := c.axisOf(indices[level].args[0], members[level])
		a.axes, a.loose = append(a.axes, axis{c.text(s.Domain[level].Set), labels}), append(a.loose, indices[level].args[0].free != 0)
		combinations *= float64(labels.Len())
		for entry, member := range members[level] {
			position, _ := member.positionIn(labels)
			a.keys[entry] = a.keys[entry]*int64(labels.Len()) + int64(position)
		}
	}
	if combinations > math.MaxInt64/2 {
		c.fail(s.Symbol, "join some of the sets into one", "the sets of %s have too many combinations to number", a.Name)
	}
	for _, owner := range members[0] {
		a.starts[owner.position+1]++
	}
	for position := range a.group.labels.Len() {
		a.starts[position+1] += a.starts[position]
		slices.Sort(a.keys[a.starts[position]:a.starts[position+1]])
	}
	a.sparse = float64(len(a.keys)) < combinations || slices.Contains(a.loose, true)
}

// axisOf returns the labels that an index runs over: those of its set, or if that varies, all that it took.
func (c *compiler) axisOf(members *node, taken []value) *network.Labels {
	if members.free == 0 {
		return c.labels(members)
	}
	if len(taken) > 0 && !slices.ContainsFunc(taken, func(v value) bool { return v.object != taken[0].object }) {
		return taken[0].object.(*network.Labels)
	}
	var texts []string
	seen := map[string]bool{}
	for _, v := range taken {
		if text := v.String(); !seen[text] {
			texts, seen[text] = append(texts, text), true
		}
	}
	labels, err := network.NewLabels(texts)
	if err != nil {
		c.fail(members, "", "%v", err)
	}
	return labels
}

func (c *compiler) countActions(at *dsl.Symbol, more int) {
	if c.used.actions+more > maxLabels {
		c.active = 0
		c.fail(at, "", "with %s the game has more than %d actions, which is the limit", at.Name, maxLabels)
	}
}

func (c *compiler) setIntervals(a *array, domain []dsl.Binder, lower, upper dsl.Expr) {
	c.countActions(a.Symbol, a.size())
	c.used.actions += a.size()
	c.need(a.Symbol, a.size()*actionBytes)
	from, to := c.expand(lower, len(a.axes)+1), c.expand(upper, len(a.axes)+1)
	if c.lifting != nil {
		c.lifting.noteEnds(a, from, to)
	}
	ends := dsl.Span{Start: lower.Where().Start, End: upper.Where().End}
	a.lower, a.upper = make([]float64, a.size()), make([]float64, a.size())
	for entry := range a.size() {
		c.spend(ends, 1)
		if entry > 0 && from.free == 0 && to.free == 0 {
			a.lower[entry], a.upper[entry] = a.lower[0], a.upper[0]
			continue
		}
		for level, binder := range domain {
			if level == 0 {
				c.assign(0, indexName(binder), value{position: a.owner(entry), object: a.group.labels})
			} else {
				c.assign(level, indexName(binder), a.label(entry, level-1))
			}
		}
		lo, hi := c.number(from), c.number(to)
		if unbounded := math.IsInf(lo, -1) || math.IsInf(hi, 1); !(hi-lo >= 0) || math.IsInf(hi-lo, 0) && !unbounded {
			c.active = 0
			fault, hint := "is empty", "the lower end comes first; equal ends fix the action"
			if lo < hi {
				fault, hint = "is too wide to compute with", "use smaller ends"
			}
			c.fail(ends, hint, "the interval of %s, [%g, %g], %s", a.name(entry), lo, hi, fault)
		}
		a.lower[entry], a.upper[entry] = lo+0, hi+0
	}
	if a.size() > 0 {
		a.span = interval.Interval{Lo: slices.Min(a.lower), Hi: slices.Max(a.upper)}
	}
}

// requireActions lays out the box, once the roster is settled.
func (c *compiler) requireActions() {
	if c.roster.size == 0 {
		c.fail(dsl.Span{}, "start with player alice: x in [0, 1], or with players P = 1..3 and action a[P] in [0, 1]", "the game has no players")
	}
	m, size := c.model, c.roster.actions
	m.Lower, m.Upper, m.Owners = make([]float64, size), make([]float64, size), make([]model.Player, size)
	for _, g := range c.roster.groups {
		if len(g.arrays) == 0 {
			c.fail(g, fmt.Sprintf("add action a[%s] in [0, 1]; for an index set that is not players, write set in place of players", g.Name),
				"the players %s have no action", g.Name)
		}
		for position := range g.labels.Len() {
			first, end := g.span(position)
			if first == end {
				c.fail(g.arrays[0], "let the filter pass one of its entries, or leave that player out of "+g.Name,
					"player %s has no action", c.roster.player(g.first+position))
			}
			for action := first; action < end; action++ {
				m.Owners[action] = model.Player(g.first + position)
			}
		}
		for _, a := range g.arrays {
			for entry := range a.lower {
				m.Lower[a.action(entry)], m.Upper[a.action(entry)] = a.lower[entry], a.upper[entry]
			}
			a.lower, a.upper = nil, nil
		}
	}
}
