package interp

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// term is part of the body of a sum: a signed product that counts where its guards hold.
type term struct {
	negative bool
	guards   []*node
	factors  []factor
}

type factor struct {
	*node
	divides bool
}

// maxTerms is the most terms that the body of a sum is multiplied out to.
const maxTerms = 32

// splitter takes apart the body of a sum.
type splitter struct {
	*compiler
	level    int
	members  *node
	multiply bool // whether to multiply out products of sums
	powers   bool // and whole powers too
	weights  bool // and weights that hold another index
	forced   bool // whether writing the sum out would take too long, so that far powers are multiplied out too
	steps    int
	holders  map[*node]*group
	reaches  map[*node]float64
}

func (c *compiler) newSplitter(sum *node) *splitter {
	return &splitter{compiler: c, level: sum.level, members: sum.args[0], holders: map[*node]*group{}, reaches: map[*node]float64{}}
}

// featureGroup returns the group of a node that can be a feature: a function of that group's actions at the index
// alone. For any other node that varies, it returns nil.
func (p *splitter) featureGroup(n *node) *group {
	g := p.holder(n)
	closed := n.free == 1<<p.level
	if g != nil && (g.several() && (closed || soleEntry(n, p.level) != nil) || closed && !n.reduces) {
		return g
	}
	if entry := p.computedEntry(n); entry != nil {
		return entry.array.group
	}
	return nil
}

// runsWithin reports whether the index is sure to be a player of a group.
func (p *splitter) runsWithin(g *group) bool {
	members := p.members
	if members.kind == call && members.function.Name == neighbors {
		members = p.make(members, shape{kind: call, function: functions()["nodes"]}, members.args[0])
	}
	return members.free == 0 && p.within(p.set(members), g.labels)
}

// split returns terms that add up to n.
func (p *splitter) split(n *node) []term {
	whole := []term{{factors: []factor{{node: n}}}}
	if p.steps++; !n.holds(p.level) || p.steps > 50*maxTerms {
		return whole
	}
	var terms []term
	switch mixed := n.varies && p.featureGroup(n) == nil || p.weights && n.free != 1<<p.level; {
	case n.is(autodiff.Neg):
		terms = negated(p.split(n.args[0]))
	case n.is(autodiff.Mul):
		terms = p.multiplyOut(n, n.args...)
	case n.is(autodiff.Div):
		terms = product(p.splitFactor(n.args[0]), p.reciprocal(n.args[1]))
	case n.kind == branch && (mixed || !n.varies && (n.args[1].kind == literal || n.args[2].kind == literal)):
		terms = append(guarded(p.split(n.args[1]), n.args[0]), guarded(p.split(n.args[2]), p.operate(n, "not", n.args[0]))...)
		terms = slices.DeleteFunc(terms, func(t term) bool { return t.factors[0].isZero() })
	case !mixed:
		return whole
	case n.kind == reduction && p.hoisted(n) != n:
		terms = p.split(p.hoisted(n))
	case n.is(autodiff.Add):
		terms = append(p.split(n.args[0]), p.split(n.args[1])...)
	case n.is(autodiff.Sub):
		terms = append(p.split(n.args[0]), negated(p.split(n.args[1]))...)
	case n.is(autodiff.Pow) && p.powers && n.args[1].kind == literal && slices.Contains([]value{numeric(2), numeric(3), numeric(4)}, n.args[1].value):
		terms = p.multiplyOut(n, slices.Repeat(n.args[:1], int(n.args[1].value.number))...)
	default:
		return whole
	}
	if len(terms) > maxTerms {
		return whole
	}
	return terms
}

// maxCancellation is the largest that the terms of a multiplied-out product of sums may be, for actions of unit size.
// It costs at most 20 of the 53 bits.
const maxCancellation = 0x1p20

// multiplyOut returns the terms of n, which is the product of some factors. Products of several sums cancel
// badly far from 0, so their differences are measured from the box, or else n stays whole.
func (p *splitter) multiplyOut(n *node, factors ...*node) []term {
	terms, sums, size := []term{{}}, 0, 1.0
	for _, f := range factors {
		split := p.splitFactor(f)
		if len(split) > 1 && f.varies {
			sums++
			size *= max(p.reach(f), 1)
		}
		terms = product(terms, split)
		if len(terms) > maxTerms {
			return terms
		}
	}
	if sums < 2 || size <= maxCancellation {
		return terms
	}
	if centred := p.centred(factors); !slices.Equal(centred, factors) {
		return p.multiplyOut(n, centred...)
	}
	if p.forced {
		return terms
	}
	return []term{{factors: []factor{{node: n}}}}
}

// centred writes each difference of two actions, x - y, as (x - o) - (y - o), for the o nearest to 0 among their values.
func (p *splitter) centred(factors []*node) []*node {
	factors = slices.Clone(factors)
	for k, f := range factors {
		if !f.is(autodiff.Sub) || f.args[0].kind != action || f.args[1].kind != action {
			continue
		}
		if origin := f.args[0].array.span.Hull(f.args[1].array.span).Clamp(0); origin != 0 {
			o := p.literal(f, numeric(origin))
			factors[k] = p.apply(f, autodiff.Sub, p.apply(f, autodiff.Sub, f.args[0], o), p.apply(f, autodiff.Sub, f.args[1], o))
		}
	}
	return factors
}

// reach returns how far from 0 the actions in a node go, or from the constant that they are measured from.
func (p *splitter) reach(n *node) (farthest float64) {
	switch {
	case n.kind == action:
		return n.array.span.Magnitude()
	case n.is(autodiff.Sub) && n.args[0].kind == action && n.args[1].kind == literal:
		return n.args[0].array.span.Sub(interval.Point(n.args[1].value.number)).Magnitude()
	}
	if known, found := p.reaches[n]; found {
		return known
	}
	for _, arg := range n.args {
		if arg.varies {
			farthest = max(farthest, p.reach(arg))
		}
	}
	p.reaches[n] = farthest
	return farthest
}

// hoisted takes the factors that lack its index out of an inner sum, which lets the outer sum see them.
// It leaves any that the inner filter may be there to protect.
func (c *compiler) hoisted(n *node) *node {
	if n.name != "sum" || slices.ContainsFunc(conjuncts(n.args[1]), func(guard *node) bool { return excluded(guard, n.level) == nil }) {
		return n
	}
	terms := c.newSplitter(n).split(n.args[2])
	if len(terms) != 1 || terms[0].guards != nil {
		return n
	}
	var outer, inner []factor
	for _, f := range terms[0].factors {
		if f.holds(n.level) || f.free == 0 || f.partial || f.divides {
			inner = append(inner, f)
		} else {
			outer = append(outer, f)
		}
	}
	if outer == nil {
		return n
	}
	product := c.apply(n, autodiff.Mul, c.multiplied(n, outer), c.over(n, "sum", n.args[1], c.multiplied(n.args[2], inner)))
	if terms[0].negative {
		return c.apply(n, autodiff.Neg, product)
	}
	return product
}

func (p *splitter) splitFactor(n *node) []term {
	if terms := p.split(n); p.multiply || len(terms) <= 1 {
		return terms
	}
	return []term{{factors: []factor{{node: n}}}}
}

func (p *splitter) reciprocal(n *node) []term {
	if n.is(autodiff.Mul) && n.holds(p.level) && n.depth < 8 {
		return product(p.reciprocal(n.args[0]), p.reciprocal(n.args[1]))
	}
	return []term{{factors: []factor{{n, true}}}}
}

func negated(terms []term) []term {
	for k := range terms {
		terms[k].negative = !terms[k].negative
	}
	return terms
}

func guarded(terms []term, condition *node) []term {
	for k := range terms {
		terms[k].guards = append(conjuncts(condition), terms[k].guards...)
	}
	return terms
}

func product(left, right []term) (terms []term) {
	for _, x := range left {
		for _, y := range right {
			terms = append(terms, term{x.negative != y.negative, slices.Concat(x.guards, y.guards), slices.Concat(x.factors, y.factors)})
		}
	}
	return terms
}

// multiplied returns the product of factors, with any divisions last.
func (c *compiler) multiplied(at *node, factors []factor) *node {
	var result *node
	for _, f := range factors {
		switch {
		case f.divides:
		case result == nil:
			result = f.node
		default:
			result = c.apply(at, autodiff.Mul, result, f.node)
		}
	}
	if result == nil {
		result = c.literal(at, numeric(1))
	}
	for _, f := range factors {
		if f.divides {
			result = c.apply(at, autodiff.Div, result, f.node)
		}
	}
	return result
}

// separated is a term as outer × weights × feature.
type separated struct {
	term
	outer   []factor // without the index
	weights []factor // constants with the index
	feature []factor // functions of one action, at the index
	group   *group   // whose action that is

	entry    *node // in a group with several actions: the one that the feature holds, if it is not joint
	vanishes bool  // whether the feature is 0 where that does not exist
	// computed is the action as it was written, if its owner is not the index itself. In the feature, it is.
	computed *node
}

// separate reports whether a term has the form of a separated one, and fills in as much as it can.
func (p *splitter) separate(t term) (s separated, separable bool) {
	s, separable = separated{term: t}, true
	for _, f := range t.factors {
		switch {
		case !f.holds(p.level):
			s.outer = append(s.outer, f)
		case !f.varies:
			s.weights = append(s.weights, f)
		default:
			g := p.featureGroup(f.node)
			separable = separable && g != nil && (s.group == nil || s.group == g)
			s.feature, s.group = append(s.feature, f), g
		}
	}
	if !separable || s.group == nil {
		return s, separable
	}
	feature := p.multiplied(s.feature[0].node, s.feature)
	entry := p.computedEntry(feature)
	switch {
	case entry != nil && !entry.args[0].isIndex(p.level):
		s.computed, feature = entry, p.byOwner(feature, entry, p.level)
		s.feature, entry = []factor{{node: feature}}, onlyAction(feature)
	case entry == nil && p.holder(feature) == nil:
		return s, false
	case entry == nil:
		entry = soleEntry(feature, p.level)
	}
	if s.group.several() {
		s.entry = entry
	}
	return s, s.entry != nil || feature.free == 1<<p.level
}

// multipliers lists the weights that do not divide, the ones that cannot fail first.
func (s separated) multipliers() (nodes []*node) {
	for _, partial := range []bool{false, true} {
		for _, f := range s.weights {
			if !f.divides && f.partial == partial {
				nodes = append(nodes, f.node)
			}
		}
	}
	return nodes
}
