package smoothness

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// maxSharedSize bounds the graph in which contested terms are compared, in expressions.
// A term of a sum counts as termSize of them.
const (
	maxSharedSize = 6_000_000
	termSize      = 5
)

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
	separations = slices.DeleteFunc(slices.Clone(separations), func(s *separation) bool { return len(s.contested) == 0 })
	var sum autodiff.Expr
	if s := separations[0]; len(separations) == 1 && s.ofTheTotalAlone() {
		sum = x.Tape(s.graph.Compile(s.graph.Sum(s.contested)), s.family, 0)[0]
	} else {
		sum = e.compare(x, e.contestedTerms(x, separations))
		if e.report.Obstacle != nil {
			return nil
		}
	}
	for _, s := range separations {
		for _, term := range s.contested {
			e.tolerate(s.worst(term))
		}
	}
	g := autodiff.NewGraph()
	return g.Compile(g.Inline(x.Compile(sum), func(k int) autodiff.Expr { return g.Variable(x.Actions[k]) })...)
}

// ofTheTotalAlone reports whether the contested terms hold nothing but the total of the members' actions.
// They are then the same for every member, however many there are.
func (s *separation) ofTheTotalAlone() bool {
	g, f := s.graph, s.family
	k := slices.IndexFunc(f.Inputs, func(input model.Input) bool {
		feature := input.Feature
		return input.Kind == model.Total && feature.Identity() && feature.Count == len(f.Actions) && feature.First == int(f.Actions[0]) &&
			feature.Has(int(f.Actions[len(f.Actions)-1]))
	})
	if k < 0 || termSize*len(f.Actions) > maxSharedSize {
		return false
	}
	total, standIn := g.Add(g.Variable(0), g.Variable(k)), len(f.Inputs)
	rest := g.Rewrite(g.Sum(s.contested), func(part autodiff.Expr) (autodiff.Expr, bool) { return g.Variable(standIn), part == total })
	return slices.Equal(g.Compile(rest).Inputs(), []int{standIn})
}

// compare returns the sum of the terms that hold the action of a holder, or reports one that somebody lacks.
func (e *examiner) compare(x *model.Expansion, terms []*sharedTerm) autodiff.Expr {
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
				return autodiff.Zero
			}
		}
		sum = append(sum, t.expr)
	}
	return x.Sum(sum)
}

func (e *examiner) obstruct(finding *Finding, holder, lacking int) {
	e.report.Obstacle = &Obstacle{Finding: finding, Holder: holder, Lacking: lacking}
}

// expandedSize measures the sums that must be written out to compare the contested terms.
func expandedSize(separations []*separation) (size int) {
	for _, s := range separations {
		for _, k := range s.graph.Compile(s.contested...).Inputs() {
			for member := range s.family.Actions {
				size += termSize * s.family.TermCount(member, k)
			}
		}
	}
	return size
}

func (e *examiner) contestedTerms(x *model.Expansion, separations []*separation) []*sharedTerm {
	simplifier := simplify.New(x.Graph, func(k int) interval.Interval { return e.model.Interval(x.Actions[k]) })
	var terms []*sharedTerm
	places, size := map[string]int{}, expandedSize(separations)
	for _, s := range separations {
		f, sum := s.family, s.graph.Sum(s.contested)
		tape := s.graph.Compile(sum)
		for member, action := range f.Actions {
			if e.model.Lower[action] == e.model.Upper[action] {
				continue
			}
			var found []simplify.Term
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
