package interp

import (
	"fmt"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/model"
)

func (c *compiler) declareUtility(s *dsl.Utility) {
	chosen, index := c.playersOf(s), ""
	if s.Domain != nil {
		index = indexName(*s.Domain)
	}
	body := c.expand(s.Value, 1)
	if s.Cost {
		body = c.apply(s.Value, autodiff.Neg, body)
	}
	var idle []int
	for _, g := range c.roster.groups {
		positions := chosen[g]
		if len(positions) == 0 {
			continue
		}
		if len(g.arrays) == 0 || g.hasIdlePlayer() {
			panic(fault{})
		}
		slices.Sort(positions)
		for _, position := range positions {
			if g.served[position] != nil {
				c.fail(s, "each player has exactly one", "player %s already has a utility", c.roster.player(g.first+int(position)))
			}
			g.served[position] = s
		}
		for _, f := range c.families(formula{group: g, index: index, body: body}, positions, 0) {
			c.model.Utilities.Families = append(c.model.Utilities.Families, f)
			idle = append(idle, c.idle(f)...)
		}
	}
	if len(idle) > 0 {
		who := slices.Min(idle)
		c.warn(s.Value, "the player is indifferent between all values of this action; is an index or a name mistaken?",
			fmt.Sprintf("the utility of player %s%s does not depend on its own action, %s", c.roster.player(int(c.model.Owners[who])), andOthers(len(idle)-1), c.roster.action(who)))
	}
}

// idle lists the actions of a family that are not fixed, and that its tape does not read.
func (c *compiler) idle(f *model.Family) (actions []int) {
	for slot := range f.Siblings + 1 {
		if c.model.Lower == nil || slices.Contains(f.Tape.Inputs(), slot) {
			continue
		}
		for _, first := range f.Actions {
			if action := int(first) + slot; c.model.Lower[action] < c.model.Upper[action] {
				actions = append(actions, action)
			}
		}
	}
	return actions
}

func andOthers(count int) string {
	if count == 0 {
		return ""
	}
	return fmt.Sprintf(" (and %d more)", count)
}

// playersOf returns the positions of the players whom a utility statement is for.
func (c *compiler) playersOf(s *dsl.Utility) map[*group][]int32 {
	chosen := map[*group][]int32{}
	if s.Domain == nil {
		if name, isName := s.Who.(*dsl.Name); isName && name.Symbol.Kind == dsl.KindPlayer {
			return map[*group][]int32{c.groups[name.Symbol]: {0}}
		}
		g, position := c.findPlayer(s.Who, c.evaluate(c.expand(s.Who, 0)))
		return map[*group][]int32{g: {position}}
	}
	members := c.set(c.bind(*s.Domain, 0).args[0])
	if g := c.groupNamed(s.Domain.Set); g != nil {
		return map[*group][]int32{g: g.everyone()}
	}
	for k := range members.size() {
		g, position := c.findPlayer(s.Domain.Set, members.at(k))
		chosen[g] = append(chosen[g], position)
	}
	return chosen
}

func (c *compiler) findPlayer(at dsl.Node, label value) (found *group, position int32) {
	for _, g := range c.roster.groups {
		place, has := label.positionIn(g.labels)
		has = has && !g.passive
		if has && found != nil {
			c.fail(at, fmt.Sprintf("write utility[i in %s], with a condition on i if its players differ", g.Name),
				"%v is a player of both %s and %s", label, found.Name, g.Name)
		}
		if has {
			found, position = g, int32(place)
		}
	}
	if found == nil && c.diagnostics.Err() != nil {
		panic(fault{}) // its group may be what failed
	}
	if found == nil {
		c.fail(at, "", "%v is not a player", label)
	}
	return found, position
}

func (c *compiler) requireUtilities() {
	for _, g := range c.roster.groups {
		position := slices.Index(g.served, nil)
		if position < 0 || g.passive {
			continue
		}
		missing, statement := 0, "utility["+g.labels.Text(position)+"]"
		for _, served := range g.served {
			if served == nil {
				missing++
			}
		}
		if missing == len(g.served) && !g.single {
			statement = "utility[i in " + g.Name + "]"
		}
		c.fail(g, "add "+statement+" = …", "player %s%s has no utility", c.roster.player(g.first+position), andOthers(missing-1))
	}
}

// single compiles a formula that is nobody's.
func (c *compiler) single(e dsl.Expr) *model.Family {
	return c.families(formula{body: c.expand(e, 1)}, []int32{0}, 0)[0]
}

// expandUtility returns the node of utility[who], which chooses among the utility statements.
func (c *compiler) expandUtility(at dsl.Node, who *node) *node {
	key, level := expansion{args: fmt.Sprint(at.Where().Start, " ", who.id)}, who.innermost()+1
	if n, known := c.expansions[key]; known {
		return n
	}
	// The welfare may use any utility. A let may use only those before it, which rules out a circle.
	offered := c.utilities
	if at.Where().Start < c.welfareAt.Start || at.Where().Start >= c.welfareAt.End {
		offered = slices.DeleteFunc(slices.Clone(offered), func(s *dsl.Utility) bool { return s.Start > at.Where().Start })
	}
	body := func(s *dsl.Utility) *node {
		if s.Domain != nil {
			c.meanings[s.Domain.Index] = who
		}
		if s.Cost {
			return c.apply(s.Value, autodiff.Neg, c.expand(s.Value, level))
		}
		return c.expand(s.Value, level)
	}
	for _, s := range offered {
		if s.Domain != nil && who.kind == index && who.args[0] == c.expandAs(dsl.TypeSet, s.Domain.Set, 0) {
			c.expansions[key] = body(s)
			return c.expansions[key]
		}
	}
	which := c.make(at, shape{kind: call, function: &function{run: func(c *compiler, at *node) value {
		label := c.evaluate(at.args[0])
		g, position := c.playerIn(label)
		if g == nil {
			g, position = c.findPlayer(at, label)
		}
		k := slices.Index(offered, g.served[position])
		if k < 0 {
			c.fail(at, "move this statement below that utility", "the utility of player %v is used before it is given", label)
		}
		return numeric(float64(k))
	}}}, who)
	result := c.literal(at, numeric(0)) // never chosen
	for k, s := range offered {
		result = c.make(at, shape{kind: branch}, c.operate(at, "==", which, c.literal(at, numeric(float64(k)))), body(s), result)
	}
	c.expansions[key] = result
	return result
}
