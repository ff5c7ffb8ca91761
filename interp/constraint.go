package interp

import (
	"slices"
	"sort"
	"strings"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/model"
)

// constraints is those of one statement.
type constraints struct {
	name    string
	first   int       // among all of the game's
	indices []string  // by level
	members [][]value // by level and constraint
}

func (c *compiler) declareConstraints(s *dsl.Constraint) {
	if c.model.Constraints == nil {
		c.model.Constraints = &model.Constraints{}
	}
	all, count, depth := c.model.Constraints, 1, max(len(s.Domain), 1)
	own := &constraints{name: s.Symbol.Name, first: all.Count()}
	var indices []*node
	for level, binder := range s.Domain {
		indices, own.indices = append(indices, c.bind(binder, level)), append(own.indices, indexName(binder))
	}
	if indices != nil {
		own.members = c.listTuples(s, s.Domain, s.Filter, indices, 1, func(count int) {
			if own.first+count > maxLabels {
				c.active = 0
				c.fail(s.Symbol, "", "with %s the game has more than %d constraints, which is the limit", own.name, maxLabels)
			}
		})
		count = len(own.members[0])
	}
	c.roster.constraints = append(c.roster.constraints, own)
	all.Equality = append(all.Equality, slices.Repeat([]bool{s.Op == "=="}, count)...)
	all.On = append(all.On, c.boundPlayers(s, own, count)...)
	if count == 0 {
		return
	}
	less, more := c.expand(s.Left, depth), c.expand(s.Right, depth)
	if s.Op == ">=" {
		less, more = more, less
	}
	body := c.apply(s, autodiff.Sub, less, more)
	if !body.varies {
		c.fail(s, "a condition on the indices goes inside the brackets, after if", "the constraint %s holds no action", own.name)
	}
	all.Families = append(all.Families, c.families(formula{body: body, constraints: own}, upTo(count), 0)...)
}

// boundPlayers returns the one player whom each constraint binds, or Nobody.
func (c *compiler) boundPlayers(s *dsl.Constraint, own *constraints, count int) []model.Player {
	players := slices.Repeat([]model.Player{model.Nobody}, count)
	if s.On == nil {
		return players
	}
	if name, isName := s.On.(*dsl.Name); isName && name.Symbol.Kind == dsl.KindPlayer {
		return slices.Repeat([]model.Player{model.Player(c.groups[name.Symbol].first)}, count)
	}
	who := c.expand(s.On, len(own.indices))
	for k := range players {
		c.active = 0
		for level, index := range own.indices {
			c.assign(level, index, own.members[level][k])
		}
		label := c.evaluate(who)
		g, position := c.playerIn(label)
		if g == nil {
			g, position = c.findPlayer(s.On, label)
		}
		players[k] = model.Player(g.first + int(position))
	}
	return players
}

// playerIn returns the group that a label was drawn from, if it was from one.
func (c *compiler) playerIn(label value) (*group, int32) {
	from := slices.DeleteFunc(slices.Clone(c.roster.groups), func(g *group) bool { return label.object != any(g.labels) || g.passive })
	if len(from) != 1 {
		return nil, 0
	}
	return from[0], int32(label.position)
}

// numberConstraints makes each member's number among the constraints input 1.
func (b *batch) numberConstraints() {
	rows := make([]float64, b.size())
	for member, position := range b.positions {
		rows[member] = float64(b.constraints.first + int(position))
	}
	b.inputs = append(b.inputs, model.Input{Kind: model.Column, Values: rows})
}

// constraintScope gives every index of a statement its value.
func (b *batch) constraintScope() (s *scope) {
	for level, index := range b.constraints.indices {
		s = s.nested(level, index, func(member int) value { return b.constraints.members[level][b.positions[member]] })
	}
	return s
}

// closeIntervals gives each infinite end the bound that the constraints imply, if they imply one.
func (c *compiler) closeIntervals() {
	if m := c.model; m.Constraints != nil {
		if m.Finish(); m.Unbounded() {
			c.model = m.On(feasible.Of(m).Implied())
		}
	}
}

func (r *roster) statementOf(row int) *constraints {
	return r.constraints[sort.Search(len(r.constraints), func(k int) bool { return r.constraints[k].first > row })-1]
}

func (r *roster) constraint(row int) string {
	own := r.statementOf(row)
	return own.entry(row - own.first)
}

func (own *constraints) entry(k int) string {
	if own.indices == nil {
		return own.name
	}
	return own.name + "[" + strings.Join(names(len(own.indices), func(level int) string { return own.members[level][k].String() }), ",") + "]"
}
