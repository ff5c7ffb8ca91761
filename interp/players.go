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
	g := &group{Symbol: symbol, labels: labels, first: c.roster.size, served: make([]bool, labels.Len())}
	c.roster.groups, c.roster.size = append(c.roster.groups, g), c.roster.size+labels.Len()
	c.groups[symbol] = g
	c.model.Lower = append(c.model.Lower, make([]float64, labels.Len())...)
	c.model.Upper = append(c.model.Upper, make([]float64, labels.Len())...)
	return g
}

func (c *compiler) declarePlayer(s *dsl.Player) {
	labels, err := network.NewLabels([]string{s.Symbol.Name})
	if err != nil {
		c.fail(s.Symbol, "", "%v", err)
	}
	g := c.declareGroup(s.Symbol, labels)
	only := s.Actions[0]
	g.single, g.action, c.groups[only.Symbol] = true, only.Symbol, g
	c.setIntervals(g, "", only.Lower, only.Upper)
}

// groupNamed returns the group that a set expression names, or nil.
func (c *compiler) groupNamed(set dsl.Expr) *group {
	if name, isName := set.(*dsl.Name); isName && name.Symbol.Kind == dsl.KindPlayers {
		return c.groups[name.Symbol]
	}
	return nil
}

func (c *compiler) declareActions(s *dsl.Action) {
	c.bind(s.Domain[0], 0)
	g := c.groupNamed(s.Domain[0].Set)
	if g == nil {
		c.fail(s.Domain[0].Set, "declare them first, as in players P = 1..3, then write action "+s.Symbol.Name+"[P]",
			"actions belong to a group of players, and %s is not one", c.text(s.Domain[0].Set))
	}
	if g.action != nil {
		c.fail(s.Symbol, "each player has one action", "the players %s already have the action %s", g.Name, g.action.Name)
	}
	g.action, c.groups[s.Symbol] = s.Symbol, g
	c.setIntervals(g, indexName(s.Domain[0]), s.Lower, s.Upper)
}

func (c *compiler) setIntervals(g *group, index string, lower, upper dsl.Expr) {
	from, to := c.expand(lower, 1), c.expand(upper, 1)
	ends := dsl.Span{Start: lower.Where().Start, End: upper.Where().End}
	for position := range g.labels.Len() {
		c.spend(ends, 1)
		c.assign(0, index, value{position: position, object: g.labels})
		lo, hi := c.number(from), c.number(to)
		if lo > hi || math.IsInf(hi-lo, 0) {
			c.active = 0
			fault, hint := "is empty", "the lower end comes first; equal ends fix the action"
			if lo < hi {
				fault, hint = "is too wide to compute with", "use smaller ends"
			}
			c.fail(ends, hint, "the interval of %s, [%g, %g], %s", c.roster.action(g.first+position), lo, hi, fault)
		}
		c.model.Lower[g.first+position], c.model.Upper[g.first+position] = lo+0, hi+0
	}
	g.span = interval.Interval{Lo: slices.Min(c.model.Lower[g.first:][:g.labels.Len()]), Hi: slices.Max(c.model.Upper[g.first:][:g.labels.Len()])}
}

func (c *compiler) requireActions() {
	if c.roster.size == 0 {
		c.fail(dsl.Span{}, "start with player alice: x in [0, 1], or with players P = 1..3 and action a[P] in [0, 1]", "the game has no players")
	}
	for _, g := range c.roster.groups {
		if g.action == nil {
			c.fail(g, fmt.Sprintf("add action a[%s] in [0, 1]; for an index set that is not players, write set in place of players", g.Name),
				"the players %s have no action", g.Name)
		}
	}
	c.model.Owners = make([]model.Player, c.roster.size)
	for action := range c.model.Owners {
		c.model.Owners[action] = model.Player(action) // the language gives each player one action
	}
}
