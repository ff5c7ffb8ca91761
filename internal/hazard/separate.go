package hazard

import (
	"maps"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/algebra"
	"github.com/alphagame/alphagame/internal/model"
)

// separation is a class's utility sorted into terms. Those that lack the own action are left out.
type separation struct {
	*class
	solitary  []autodiff.Expr // hold no other action
	coupled   []autodiff.Expr // hold others, and are at worst steep
	contested []autodiff.Expr // hold others and are worse, so that α holds only if they are shared
}

func (e *examiner) separate(c *class) *separation {
	g, s := c.graph, &separation{class: c}
	rough := algebra.Marks(g, func(part autodiff.Expr) bool { return c.rough[part] != nil })
	own := algebra.Holds(g, 0)
	others := algebra.Marks(g, func(part autodiff.Expr) bool {
		op, input, _ := g.Node(part)
		return op == autodiff.Variable && input != 0
	})
	// Multiplying out a rough quotient would make new ones, which no finding is filed under.
	open := func(part autodiff.Expr) bool { return rough(part) && c.rough[part] == nil }
	for _, term := range algebra.Addends(g, c.value, open) {
		var finding *Finding
		if rough(term) {
			finding = c.worst(term)
		}
		switch {
		case !own(term):
		case !others(term):
			s.solitary = append(s.solitary, term)
			e.tolerate(finding)
		case finding == nil:
			s.coupled = append(s.coupled, term)
		case finding.state == steep:
			s.coupled = append(s.coupled, term)
			e.report.Steep = append(e.report.Steep, finding)
		default:
			s.contested = append(s.contested, term)
		}
	}
	return s
}

func (e *examiner) tolerate(finding *Finding) {
	if finding != nil && !finding.mild && !slices.ContainsFunc(e.report.Tolerated, func(f *Finding) bool { return f.Origin == finding.Origin }) {
		e.report.Tolerated = append(e.report.Tolerated, finding)
	}
}

// maxSharedSize bounds the graph in which contested terms are compared, in expressions and terms of sums.
const maxSharedSize = 6_000_000

// sharedTerm is a contested term, written out in the actions.
type sharedTerm struct {
	expr    autodiff.Expr
	holders []int       // the actions whose utilities have it
	source  *separation // that of the first of them
}

// finding returns one of the term's rough operations, which it knows by their origins.
func (t *sharedTerm) finding(x *model.Expansion) *Finding {
	s, parts := t.source, x.Reachable(t.expr)
	for _, term := range s.contested {
		finding := s.worst(term)
		if slices.ContainsFunc(parts, func(part autodiff.Expr) bool {
			op, _, _ := x.Node(part)
			return op == finding.Op && x.OriginOf(part) == finding.Origin
		}) {
			return finding
		}
	}
	return s.worst(s.graph.Sum(s.contested))
}

// share returns the sum of the contested terms, if each stands alike in the utility of everyone whose action
// it holds. If one does not, it reports the obstacle.
func (e *examiner) share(separations []*separation) *autodiff.Tape {
	x := model.NewExpansion()
	for action := range e.model.Size() {
		if fixed := e.model.Lower[action]; fixed == e.model.Upper[action] {
			x.Fix(action, fixed)
		}
	}
	terms := e.contestedTerms(x, separations)
	var sum []autodiff.Expr
	for _, t := range terms {
		held := x.Held(t.expr)
		if !slices.ContainsFunc(t.holders, func(action int) bool { return slices.Contains(held, action) }) {
			continue
		}
		first := t.holders[0]
		slices.Sort(t.holders)
		for _, action := range held {
			if _, found := slices.BinarySearch(t.holders, action); !found {
				e.obstruct(t.finding(x), first, action)
				return nil
			}
		}
		sum = append(sum, t.expr)
	}
	if e.report.Obstacle != nil {
		return nil
	}
	for _, s := range separations {
		for _, term := range s.contested {
			e.tolerate(s.worst(term))
		}
	}
	g := autodiff.NewGraph()
	return g.Compile(g.Inline(x.Compile(x.Sum(sum)), func(k int) autodiff.Expr { return g.Variable(x.Actions[k]) })...)
}

func (e *examiner) obstruct(finding *Finding, holder, lacking int) {
	e.report.Obstacle = &Obstacle{Finding: finding, Holder: holder, Lacking: lacking}
}

// expandedSize measures the sums that must be written out to compare the contested terms.
func expandedSize(separations []*separation) (size int) {
	for _, s := range separations {
		for _, k := range s.graph.Compile(s.contested...).Inputs() {
			for member := range s.family.Actions {
				size += 10 * s.family.TermCount(member, k)
			}
		}
	}
	return size
}

func (e *examiner) contestedTerms(x *model.Expansion, separations []*separation) []*sharedTerm {
	simplifier := algebra.New(x.Graph, func(k int) interval.Interval { return e.model.Interval(x.Actions[k]) })
	var terms []*sharedTerm
	places, size := map[string]int{}, expandedSize(separations)
	for _, s := range separations {
		if len(s.contested) == 0 {
			continue
		}
		f, sum := s.family, s.graph.Sum(s.contested)
		tape := s.graph.Compile(sum)
		for member, action := range f.Actions {
			if e.model.Lower[action] == e.model.Upper[action] {
				continue
			}
			var found []algebra.Term
			fits := size+x.Len() < maxSharedSize && e.ctx.Err() == nil
			if fits {
				found, fits = simplifier.Terms(x.Tape(tape, f, member)[0])
			}
			if !fits {
				e.obstruct(s.worst(sum), int(action), model.Nobody)
				return nil
			}
			for _, t := range found {
				if _, known := places[t.Key]; !known {
					places[t.Key], terms = len(terms), append(terms, &sharedTerm{expr: t.Expr, source: s})
				}
				terms[places[t.Key]].holders = append(terms[places[t.Key]].holders, int(action))
			}
		}
	}
	return terms
}

// worstOf returns the worst finding of some classes, or nil.
func worstOf(classes []*class) (worst *Finding) {
	for _, c := range classes {
		for _, part := range slices.Sorted(maps.Keys(c.rough)) {
			if finding := c.rough[part]; worst == nil || finding.state > worst.state {
				worst = finding
			}
		}
	}
	return worst
}
