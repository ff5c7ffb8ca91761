package smoothness

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

// class is a family in which each site has one state for all members.
type class struct {
	family *model.Family
	graph  *autodiff.Graph
	value  autodiff.Expr
	rough  map[autodiff.Expr]*Finding // by the part of value that is rough
}

// inspection is the sites of one family.
type inspection struct {
	*examiner
	family     *model.Family
	graph      *autodiff.Graph
	value      autodiff.Expr
	sites      []site
	hulls      map[int]interval.Interval // by site: its side over all the members, once that was needed
	inputHulls map[int]interval.Interval // and likewise by input
}

// classify splits a family into classes, and writes each corner that never switches as its branch.
func (e *examiner) classify(f *model.Family) (classes []*class) {
	in := &inspection{examiner: e, family: f, hulls: map[int]interval.Interval{}, inputHulls: map[int]interval.Interval{}}
	in.graph, in.value = f.Graph()
	in.sites = findSites(in.graph, in.value)
	if len(in.sites) == 0 {
		return []*class{in.class(f, "")}
	}
	var signatures []string
	members := map[string]*[]int32{}
	for member, states := range in.states {
		if members[string(states)] == nil {
			signatures, members[string(states)] = append(signatures, string(states)), new([]int32)
		}
		listed := members[string(states)]
		*listed = append(*listed, int32(member))
	}
	if e.report.Undefined != nil || e.ctx.Err() != nil {
		return nil
	}
	for _, signature := range signatures {
		classes = append(classes, in.class(f.Subset(*members[signature]), signature))
	}
	return classes
}

const pollEvery = 4096 // members between looks at the context, which cost more than a member does

// states yields the state of every site for each member, until one is undefined.
func (in *inspection) states(yield func(int, []byte) bool) {
	var roots []autodiff.Expr
	var tight []bool
	for _, s := range in.sites {
		roots, tight = append(roots, s.side, s.exponent), append(tight, in.tight(s.side))
	}
	survey := newSurvey(in.graph, roots...)
	places := make([]int, len(roots))
	for k, e := range roots {
		places[k] = survey.places[e]
	}
	f, states := in.family, make([]byte, len(in.sites))
	inputs := make([]interval.Interval, len(f.Inputs))
	open := func(k int) bool { return f.Inputs[k].Feature == nil || in.open[f.Inputs[k].Feature] }
	for member := range f.Actions {
		in.ranges.Inputs(inputs, f, member, survey.tape.Inputs())
		survey.run(inputs, open)
		for k, s := range in.sites {
			side, open := survey.of(places[2*k])
			exponent, _ := survey.of(places[2*k+1])
			n := s.op.Edge(exponent.Mid())
			found := judge(n, side, open)
			// A point may show that the site is worse, and a narrower range that it is better.
			if mayBeUndefined := found == doubtful || found == singular && !open; mayBeUndefined || found >= steep && !tight[k] {
				found = in.reconsider(k, member, n, found)
			}
			states[k] = byte(found)
			if found == undefined {
				return
			}
		}
		if member%pollEvery == 0 && in.ctx.Err() != nil || !yield(member, states) {
			return
		}
	}
}

func (in *inspection) finding(s site, found state, f *model.Family, member int) *Finding {
	exponent := in.graph.Enclose(s.exponent, func(k int) interval.Interval { return in.ranges.Input(f, member, k) },
		map[autodiff.Expr]interval.Interval{}).Mid()
	g, m := in.graph, in.model
	return &Finding{
		Op: s.op, Origin: in.graph.OriginOf(s.expr), Action: int(f.Actions[member]), state: found,
		mild: found == steep && exponent >= 1,
		point: func() ([]int, []float64) {
			p := newProbe(m, g.Compile(s.side), f, member)
			_, at := p.examine(s.op.Edge(exponent))
			return p.Actions, at
		},
	}
}

// class builds the class of members whose sites are in the given states.
func (in *inspection) class(f *model.Family, states string) *class {
	g := in.graph
	c := &class{family: f, graph: g, rough: map[autodiff.Expr]*Finding{}}
	settled, changed := map[autodiff.Expr]autodiff.Expr{}, false
	settle := func(e autodiff.Expr) autodiff.Expr {
		if !changed {
			return e
		}
		return g.Rewrite(e, func(part autodiff.Expr) (autodiff.Expr, bool) { b, found := settled[part]; return b, found })
	}
	for k, s := range in.sites { // operands first
		e, found := s.expr, state(states[k])
		if found == first || found == second {
			e, changed = s.branch(g, found), true
		}
		settled[s.expr] = settle(e)
		if found >= steep {
			c.mark(settled[s.expr], in.finding(s, found, f, 0))
		}
	}
	for k, input := range f.Inputs {
		if finding := in.roughFeatures[input.Feature]; finding != nil {
			c.mark(g.Variable(k), finding)
		}
	}
	c.value = settle(in.value)
	if c.value != in.value {
		f.Tape = g.Compile(c.value)
	}
	f.Rough = len(c.rough) > 0
	for _, finding := range c.rough {
		f.Singular = f.Singular || finding.state >= singular
		f.Doubtful = f.Doubtful || finding.state >= doubtful
	}
	return c
}

// mark records that a part is rough. Rewriting may have put a sign in front of it.
func (c *class) mark(e autodiff.Expr, finding *Finding) {
	if op, x, _ := c.graph.Node(e); op == autodiff.Neg {
		e = x
	}
	if known := c.rough[e]; known == nil || known.state < finding.state {
		c.rough[e] = finding
	}
}

// worst returns the worst finding among the parts of e, or nil.
func (c *class) worst(e autodiff.Expr) *Finding {
	var found []*Finding
	for _, part := range c.graph.Reachable(e) {
		if finding := c.rough[part]; finding != nil {
			found = append(found, finding)
		}
	}
	if len(found) == 0 {
		return nil
	}
	return slices.MaxFunc(found, func(a, b *Finding) int { return int(a.state) - int(b.state) })
}
