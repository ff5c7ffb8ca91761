// Package randomexpr makes random expressions for tests.
package randomexpr

import (
	"math/rand/v2"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// Inputs is the number of Variables that an expression may hold.
const Inputs = 3

var (
	constants = []float64{1, 2, 3, -1, -2, 0.5, 0.1, -0.3}
	exponents = []float64{2, 3, 4, -1, -2, 0.5, -0.5, 1.5, 0.3, 66}
)

// New returns an expression of any operations, which need not be defined everywhere. Its parts often recur.
func New(g *autodiff.Graph, r *rand.Rand, depth int) autodiff.Expr {
	var parts []autodiff.Expr
	var build func(depth int) autodiff.Expr
	build = func(depth int) (e autodiff.Expr) {
		switch choice := r.IntN(20); {
		case choice < 3 && len(parts) > 0:
			return pick(r, parts)
		case depth == 0 && choice < 7:
			return g.Constant(pick(r, constants))
		case depth == 0:
			return g.Variable(r.IntN(Inputs))
		case choice < 14:
			op := pick(r, []autodiff.Op{autodiff.Add, autodiff.Sub, autodiff.Mul, autodiff.Mul, autodiff.Div})
			e = g.Apply(op, build(depth-1), build(r.IntN(depth)))
		case choice < 16:
			e = g.Pow(build(depth-1), g.Constant(pick(r, exponents)))
		default:
			e = g.Apply(pick(r, autodiff.Functions()), build(depth-1), build(0))
		}
		parts = append(parts, e)
		return e
	}
	return build(depth)
}

func pick[T any](r *rand.Rand, choices []T) T { return choices[r.IntN(len(choices))] }

// Box returns a range for each input. Some are positive, some negative, some both, and some end at zero.
func Box(r *rand.Rand) []interval.Interval {
	box := make([]interval.Interval, Inputs)
	for k := range box {
		lo := pick(r, []float64{-2, -1, -0.5, 0, 0, 0.25, 1})
		box[k] = interval.Interval{Lo: lo, Hi: lo + pick(r, []float64{0.125, 1, 2})}
	}
	return box
}

// Point returns a point of a box.
func Point(r *rand.Rand, box []interval.Interval) []float64 {
	point := make([]float64, len(box))
	for k, side := range box {
		point[k] = side.Clamp(side.Lo + r.Float64()*side.Width())
	}
	return point
}

// At encloses e at a point, and reports whether every part of it is plainly defined and of moderate size there.
func At(g *autodiff.Graph, e autodiff.Expr, point []float64) (value interval.Interval, tame bool) {
	known := map[autodiff.Expr]interval.Interval{}
	value = g.Enclose(e, func(k int) interval.Interval { return interval.Point(point[k]) }, known)
	for _, part := range known {
		if part.Magnitude() > 1e6 || part.Width() > 1e-7 {
			return value, false
		}
	}
	return value, true
}
