package smoothness

import (
	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
)

// fewMembers is the size of family up to which each member is probed without first trying all at once.
const fewMembers = 8

// reconsider looks harder at a site that plain intervals could not clear, for as long as the work lasts.
func (in *inspection) reconsider(k, member int, n autodiff.Edge, found state) state {
	if len(in.family.Actions) > fewMembers {
		if better := judge(n, in.hull(k), false); better < steep {
			return better
		}
	}
	if in.work > totalWork {
		return found
	}
	s := in.sites[k]
	p := newProbe(in.model, in.graph.Compile(s.side), in.family, member)
	probed, at := p.examine(n)
	in.work += p.work
	if probed != undefined {
		return min(found, probed)
	}
	if !in.reachable(p.Actions, at) {
		return doubtful
	}
	in.report.Undefined = in.finding(s, undefined, in.family, member)
	in.report.Undefined.point = func() ([]int, []float64) { return p.Actions, at }
	return undefined
}

// maxTight is the size of the largest expression that tight looks through.
const maxTight = 64

// tight reports whether intervals give the true range of e, as they do if it holds the own action
// and one sum of other actions, each at most once.
func (in *inspection) tight(e autodiff.Expr) bool {
	seen, aggregates := map[autodiff.Expr]bool{}, 0
	var once func(autodiff.Expr) bool
	once = func(e autodiff.Expr) bool {
		op, x, y := in.graph.Node(e)
		if !in.graph.Varies(e) || seen[e] {
			return !seen[e]
		}
		seen[e] = true
		if op != autodiff.Variable {
			return len(seen) < maxTight && once(x) && once(y)
		}
		feature := in.family.Inputs[x].Feature
		if feature != nil {
			aggregates++
		}
		return feature == nil || feature.Identity() && aggregates == 1
	}
	return once(e)
}

// hull encloses a side for all members at once, taking the inputs to be independent.
func (in *inspection) hull(k int) interval.Interval {
	side, known := in.hulls[k]
	if !known {
		side = interval.Entire()
		if in.hullWork < totalWork {
			side = in.searchHull(in.sites[k].side)
		}
		in.hulls[k] = side
	}
	return side
}

func (in *inspection) searchHull(side autodiff.Expr) interval.Interval {
	// An exponent must stay a Parameter, since a power of a Variable holds only for positive bases.
	exponents := map[int]bool{}
	for _, part := range in.graph.Reachable(side) {
		if op, _, y := in.graph.Node(part); op == autodiff.Pow {
			for _, e := range in.graph.Reachable(y) {
				if input, isInput := in.graph.Input(e); isInput {
					exponents[input] = true
				}
			}
		}
	}
	g := autodiff.NewGraph()
	var box []interval.Interval
	e := g.Inline(in.graph.Compile(side), func(input int) autodiff.Expr {
		box = append(box, in.inputHull(input))
		if exponents[input] {
			return g.Parameter(len(box) - 1)
		}
		return g.Variable(len(box) - 1)
	})[0]
	most := func(e autodiff.Expr) float64 {
		s := bnb.NewSearch(bnb.Of(g, e), box)
		s.Until(searchWork, func() bool { return s.Upper() < 0 || s.Lower > 0 })
		in.hullWork += s.Work + setUpWork*g.Len()
		return s.Upper()
	}
	return interval.Interval{Lo: -most(g.Neg(e)), Hi: most(e)}
}

func (in *inspection) inputHull(k int) interval.Interval {
	if _, known := in.inputHulls[k]; !known {
		in.inputHulls[k] = in.ranges.Hull(in.family, k)
	}
	return in.inputHulls[k]
}

// reachable reports whether some actions can have these values, as far as one profile shows. A formula may be undefined
// where the constraints fail.
func (e *examiner) reachable(actions []int, values []float64) bool {
	c := e.model.Constraints
	if c == nil {
		return true
	}
	profile := e.model.Centre()
	for k, value := range values {
		profile[actions[k]] = value
	}
	for row, value := range e.model.Enclose(profile, profile).ConstraintValues(c) {
		if c.Equality[row] || !(value.Hi < -clearance*(1+value.Magnitude())) {
			return false
		}
	}
	return true
}

// clearance keeps a pole on the edge of the feasible set, as a queue's is, from counting as inside it.
const clearance = 1e-9
