package smoothness

import (
	"maps"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/bound/simplify"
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
	rough := simplify.Marks(g, func(part autodiff.Expr) bool { return c.rough[part] != nil })
	own := simplify.Holds(g, 0)
	others := simplify.Marks(g, func(part autodiff.Expr) bool {
		op, input, _ := g.Node(part)
		return op == autodiff.Variable && input != 0
	})
	// Multiplying out a rough quotient would make new ones, which no finding is filed under.
	open := func(part autodiff.Expr) bool { return rough(part) && c.rough[part] == nil }
	for _, term := range simplify.Addends(g, c.value, open) {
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
