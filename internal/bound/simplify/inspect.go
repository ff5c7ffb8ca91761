package simplify

// This file answers questions about an expression as it is written, without a canonical form.

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/model"
)

// maxAddends stops a sum that shares its parts from being listed at exponential length.
const maxAddends = 1 << 16

// Addends returns terms that add up to e. It multiplies out a product or quotient only if open says so.
func Addends(g *autodiff.Graph, e autodiff.Expr, open func(autodiff.Expr) bool) []autodiff.Expr {
	budget := maxAddends
	var split func(terms []autodiff.Expr, e autodiff.Expr, negative bool) []autodiff.Expr
	split = func(terms []autodiff.Expr, e autodiff.Expr, negative bool) []autodiff.Expr {
		op, x, y := g.Node(e)
		budget--
		switch {
		case budget < 0:
		case op == autodiff.Add, op == autodiff.Sub:
			return split(split(terms, x, negative), y, negative != (op == autodiff.Sub))
		case op == autodiff.Neg:
			return split(terms, x, !negative)
		case (op == autodiff.Mul || op == autodiff.Div) && open(e):
			left, right := split(nil, x, negative), []autodiff.Expr{y}
			if op == autodiff.Mul {
				right = split(nil, y, false)
			}
			budget -= len(left) * len(right)
			if budget < 0 {
				break
			}
			for _, second := range right {
				for _, first := range left {
					terms = append(terms, g.Apply(op, first, second))
				}
			}
			return terms
		}
		if negative {
			e = g.Neg(e)
		}
		return append(terms, e)
	}
	return split(nil, e, false)
}

// Marks returns a test of whether an expression has a part, or is one, that marked accepts.
func Marks(g *autodiff.Graph, marked func(autodiff.Expr) bool) func(autodiff.Expr) bool {
	known := map[autodiff.Expr]bool{}
	var holds func(autodiff.Expr) bool
	holds = func(e autodiff.Expr) bool {
		result, seen := known[e]
		if !seen {
			op, x, y := g.Node(e)
			result = marked(e) || op.Arity() > 0 && holds(x) || op.Arity() > 1 && holds(y)
			known[e] = result
		}
		return result
	}
	return holds
}

// Holds returns a test of whether an expression holds Variable k.
func Holds(g *autodiff.Graph, k int) func(autodiff.Expr) bool {
	variable := g.Variable(k)
	return Marks(g, func(e autodiff.Expr) bool { return e == variable })
}

// NotPolynomial is the Degree of anything that is not plainly a polynomial of lower degree.
const NotPolynomial = 1 << 10

// Degree bounds the degree of e as a polynomial, given the degree of each Variable.
func Degree(g *autodiff.Graph, e autodiff.Expr, ofInput func(k int) int) int {
	degrees := map[autodiff.Expr]int{} // a missing one is 0
	for _, part := range g.Reachable(e) {
		if !g.Varies(part) {
			continue
		}
		op, x, y := g.Node(part)
		degree := NotPolynomial
		power, _ := g.Value(y)
		switch {
		case op == autodiff.Variable:
			degree = ofInput(int(x))
		case degrees[x] == 0 && degrees[y] == 0:
			degree = 0
		case op == autodiff.Add, op == autodiff.Sub, op == autodiff.Neg, op == autodiff.Div && degrees[y] == 0:
			degree = max(degrees[x], degrees[y])
		case op == autodiff.Mul:
			degree = degrees[x] + degrees[y]
		case op == autodiff.Square:
			degree = 2 * degrees[x]
		case op == autodiff.Pow && power > 0 && power <= maxPower && power == float64(int(power)):
			degree = int(power) * degrees[x]
		}
		degrees[part] = min(degree, NotPolynomial)
	}
	return degrees[e]
}

// HoldsAny returns a test of whether an expression holds one of the first Variables.
func HoldsAny(g *autodiff.Graph, count int) func(autodiff.Expr) bool {
	return Marks(g, func(e autodiff.Expr) bool {
		op, k, _ := g.Node(e)
		return op == autodiff.Variable && int(k) < count
	})
}

// OwnTerm is a term that holds some of the first Variables.
type OwnTerm struct {
	Expr autodiff.Expr
	Held []int // ascending
}

// OwnTerms returns the terms of e that hold some of the first Variables. A factor that holds none of them is
// multiplied through a sum that holds several.
func OwnTerms(g *autodiff.Graph, e autodiff.Expr, count int) (terms []OwnTerm) {
	own := HoldsAny(g, count)
	held := func(e autodiff.Expr) (variables []int) {
		for _, part := range g.Reachable(e) {
			if k, isInput := g.Input(part); isInput && own(part) {
				variables = append(variables, k)
			}
		}
		slices.Sort(variables)
		return variables
	}
	var split func(e autodiff.Expr, wrap func(autodiff.Expr) autodiff.Expr)
	split = func(e autodiff.Expr, wrap func(autodiff.Expr) autodiff.Expr) {
		if !own(e) {
			return
		}
		op, x, y := g.Node(e)
		variables := held(e)
		around := func(build func(autodiff.Expr) autodiff.Expr) func(autodiff.Expr) autodiff.Expr {
			return func(term autodiff.Expr) autodiff.Expr {
				g.Origin = g.OriginOf(e)
				return wrap(build(term))
			}
		}
		switch several := len(variables) > 1 && len(terms) < maxAddends; {
		case several && op == autodiff.Add:
			split(x, wrap)
			split(y, wrap)
		case several && op == autodiff.Sub:
			split(x, wrap)
			split(y, around(g.Neg))
		case several && op == autodiff.Neg:
			split(x, around(g.Neg))
		case several && op == autodiff.Mul && !own(x):
			split(y, around(func(term autodiff.Expr) autodiff.Expr { return g.Mul(x, term) }))
		case several && (op == autodiff.Mul || op == autodiff.Div) && !own(y):
			split(x, around(func(term autodiff.Expr) autodiff.Expr { return g.Apply(op, term, y) }))
		default:
			terms = append(terms, OwnTerm{wrap(e), variables})
		}
	}
	split(e, func(term autodiff.Expr) autodiff.Expr { return term })
	return terms
}

// FamilyDegree bounds the degree of a program of a family, as a polynomial in the actions.
func FamilyDegree(f *model.Family, which model.Program) int {
	g, features := autodiff.NewGraph(), map[*model.Feature]int{}
	return Degree(g, g.Inline(f.Program(which), nil)[0], func(k int) int {
		feature := f.Inputs[k].Feature
		if feature == nil || feature.Identity() {
			return 1
		}
		if _, known := features[feature]; !known {
			features[feature] = 0
			for _, term := range feature.Families {
				features[feature] = max(features[feature], FamilyDegree(term, model.Value))
			}
		}
		return features[feature]
	})
}
