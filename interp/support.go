package interp

import (
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/interp/network"
)

// support lists, perhaps with repeats, the members of a set outside which something is zero or false.
type support func(dst []int, s *set) []int

// supporter finds supports for the index of one reduction, whose set holds no index.
type supporter struct {
	*compiler
	loop  *node
	steps int
}

// maxSupportSteps is the most nodes that a search for a support looks at.
const maxSupportSteps = 200

// of returns the support of a number or a condition, or nil if it knows none.
func (p *supporter) of(n *node) support {
	if n.isZero() {
		return func(dst []int, _ *set) []int { return dst }
	}
	if p.steps++; !n.holds(p.loop.level) || len(n.args) == 0 || p.steps > maxSupportSteps {
		return nil
	}
	x, y := n.args[0], n.args[len(n.args)-1]
	switch {
	case n.kind == lookup:
		return p.ofArcs(n)
	case n.kind == branch:
		return union(p.ofEither(x, n.args[1]), p.of(y))
	case n.is(autodiff.Mul), n.isOperator("and"):
		return p.ofEither(x, y)
	case n.is(autodiff.Add), n.is(autodiff.Sub), n.is(autodiff.Min), n.is(autodiff.Max), n.isOperator("or"):
		return union(p.of(x), p.of(y))
	case n.is(autodiff.Pow):
		if power, known := p.closedNumber(y); known && power > 0 {
			return p.of(x)
		}
	case n.is(autodiff.Div), n.kind == arithmetic && n.op.Value(0, 0) == 0:
		return p.of(x)
	case n.isOperator("in") && x.isIndex(p.loop.level) && !y.holds(p.loop.level):
		return p.ofMembership(y)
	case n.kind == operator && comparisons[n.name] != nil:
		return p.ofComparison(n)
	}
	return nil
}

func (p *supporter) ofEither(x, y *node) support {
	if first := p.of(x); first != nil {
		return first
	}
	return p.of(y)
}

func union(first, second support) support {
	if first == nil || second == nil {
		return nil
	}
	return func(dst []int, s *set) []int { return second(first(dst, s), s) }
}

func appendFound(dst []int, s *set, v value) []int {
	if position, found := s.find(v); found {
		return append(dst, position)
	}
	return dst
}

// closedNumber returns the value of a node if that is a number, whatever the indices are.
func (c *compiler) closedNumber(n *node) (x float64, known bool) {
	known = n.free == 0 && c.succeeds(func() { x = c.number(n) })
	return x, known
}

func (p *supporter) ofMembership(within *node) support {
	return func(dst []int, s *set) []int {
		members := p.set(within)
		p.spend(within, members.size())
		for k := range members.size() {
			dst = appendFound(dst, s, members.at(k))
		}
		return dst
	}
}

func (p *supporter) ofComparison(n *node) support {
	if other := partner(n, p.loop.level); other != nil && n.name == "==" {
		return func(dst []int, s *set) []int { return appendFound(dst, s, p.evaluate(other)) }
	}
	if inner, outer := matched(n, p.loop.level); inner != nil && n.name == "==" {
		return p.ofMatches(inner, outer)
	}
	for k, side := range n.args {
		bound, known := p.closedNumber(n.args[1-k])
		holds := func(x float64) bool {
			pair := [2]float64{bound, bound}
			pair[k] = x
			return comparisons[n.name](pair[0], pair[1])
		}
		if centre := distanceFrom(side, p.loop.level); known && centre != nil && !holds(math.Inf(1)) {
			return p.ofBand(centre, bound, n.name == "==")
		}
		if known && !holds(0) {
			return p.of(side)
		}
	}
	return nil
}

// ofMatches sorts the members once by the value of inner, to find those for which it equals outer.
func (p *supporter) ofMatches(inner, outer *node) support {
	var byValue map[string][]int
	return func(dst []int, _ *set) []int {
		if byValue == nil {
			sorted := map[string][]int{}
			p.visit(&loop{node: p.loop}, func(member value, _ float64) {
				key := p.evaluate(inner).String()
				sorted[key] = append(sorted[key], member.position)
			})
			byValue = sorted
		}
		return append(dst, byValue[p.evaluate(outer).String()]...)
	}
}

// distanceFrom returns x if n is abs(x - j) or abs(j - x), and otherwise nil.
func distanceFrom(n *node, level int) *node {
	if !n.is(autodiff.Abs) || !n.args[0].is(autodiff.Sub) {
		return nil
	}
	return partner(n.args[0], level)
}

// ofBand lists the whole numbers within a distance of a centre, or just those at that distance.
func (p *supporter) ofBand(centre *node, distance float64, endsOnly bool) support {
	if !endsOnly && distance > float64(p.set(p.loop.args[0]).size())/4 {
		return nil
	}
	return func(dst []int, s *set) []int {
		first, last := math.Round(p.number(centre)-distance), math.Round(p.number(centre)+distance)
		for k := 1.0; !endsOnly && k < min(last-first, 2*distance+1); k++ {
			dst = appendFound(dst, s, numeric(first+k))
		}
		return appendFound(appendFound(dst, s, numeric(first)), s, numeric(last))
	}
}

// arcs reads G[x, j] or G[j, x] as the row x of a network. For any other node it returns nil.
func (c *compiler) arcs(n *node, level int) (g *network.Network, row *node) {
	if n.kind != lookup || len(n.args) != 3 || n.args[0].kind != literal {
		return nil, nil
	}
	g, isNetwork := n.args[0].value.object.(*network.Network)
	switch from, to := n.args[1], n.args[2]; {
	case isNetwork && to.isIndex(level) && !from.holds(level):
		return g, from
	case isNetwork && from.isIndex(level) && !to.holds(level):
		return c.transposed(n, g), to
	}
	return nil, nil
}

func (p *supporter) ofArcs(n *node) support {
	g, label := p.arcs(n, p.loop.level)
	if g == nil {
		return nil
	}
	if !p.within(p.set(p.loop.args[0]), g.Nodes) {
		return nil // so that a member that is not a node is an error, unless a guard keeps it out
	}
	return func(dst []int, s *set) []int {
		row := p.nodeOf(n, g, label)
		for _, column := range g.Column[g.Start[row]:g.Start[row+1]] {
			dst = appendFound(dst, s, value{position: int(column), object: g.Nodes})
		}
		return dst
	}
}
