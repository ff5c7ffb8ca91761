package affine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/affine"
	"github.com/alphagame/alphagame/internal/testkit/randomexpr"
)

// holds requires a form to meet the enclosure of the true value at a point.
func holds(t *testing.T, form *affine.Form, box []interval.Interval, dimensions []int, point []float64, value interval.Interval) {
	t.Helper()
	planes := interval.Point(form.Centre).Add(interval.Interval{Lo: -form.Error, Hi: form.Error})
	for d, k := range dimensions {
		if radius := affine.Radius(box[k]); radius > 0 && box[k].Finite() {
			place := interval.Point(point[k]).Sub(interval.Point(box[k].Mid())).Div(interval.Point(radius))
			planes = planes.Add(place.Scale(form.Slopes[d]))
		}
	}
	for _, r := range []interval.Interval{planes, form.Range} {
		if !(r.Lo <= value.Hi && value.Lo <= r.Hi) || math.IsNaN(form.Centre+form.Error) {
			t.Fatalf("on %v the value at %v is %v, outside %v of the form %+v", box, point, value, r, *form)
		}
	}
}

func TestEveryOperationAtItsEdges(t *testing.T) {
	g := autodiff.NewGraph()
	x, y := g.Variable(0), g.Variable(1)
	expressions := []autodiff.Expr{g.Add(x, y), g.Sub(x, y), g.Mul(x, y), g.Div(y, x), g.Neg(x), g.Pow(x, g.Parameter(2))}
	for _, op := range append(autodiff.Functions(), autodiff.Square, autodiff.Step, autodiff.Sech2) {
		expressions = append(expressions, g.Apply(op, x, y))
	}
	for _, power := range []float64{3, 4, -1, -2, -3, 0.5, -0.5, 1.5, 2.5, 66} {
		expressions = append(expressions, g.Pow(x, g.Constant(power)))
	}
	ends := []float64{
		math.Inf(-1), -1e300, -800, -3, -1.5, -1, -0.3, -1e-170, 0, 5e-324, 1e-150, 1e-9, 0.5, 1, 1 + 0x1p-52, 1 + 1e-8, math.Pi / 2, 3, 5, 40, 709, 1e150, 1e308, math.Inf(1),
	}
	for _, e := range expressions {
		op, _, _ := g.Node(e)
		t.Run(fmt.Sprint(op), func(t *testing.T) {
			machine := affine.New(g, []autodiff.Expr{e}, []int{0, 1})
			for k, lo := range ends[:len(ends)-1] {
				for _, hi := range ends[max(k, 1):] {
					box := []interval.Interval{{Lo: lo, Hi: hi}, {Lo: 0.5, Hi: 1}, {Lo: 0.5, Hi: 2}}
					machine.Run(box)
					for _, at := range append([]float64{box[0].Mid(), lo*0.9 + hi*0.1, lo*0.2 + hi*0.8}, ends...) {
						if point := []float64{at, 0.5 + float64(k%3)/4, 0.5 + float64(k%4)/2}; box[0].Contains(at) && !math.IsInf(at, 0) {
							value := g.Enclose(e, func(k int) interval.Interval { return interval.Point(point[k]) }, map[autodiff.Expr]interval.Interval{})
							holds(t, machine.Output(0), box, []int{0, 1}, point, value)
						}
					}
				}
			}
		})
	}
}

func TestRandomExpressions(t *testing.T) {
	tried := 0
	for seed := range uint64(5000) {
		g, r := autodiff.NewGraph(), rand.New(rand.NewPCG(seed, 1))
		e, box, dimensions := randomexpr.New(g, r, 1+r.IntN(5)), randomexpr.Box(r), r.Perm(randomexpr.Inputs)[r.IntN(2):]
		machine := affine.New(g, []autodiff.Expr{e}, dimensions)
		// One machine serves ever smaller boxes, as in a search.
		for range 4 {
			machine.Run(box)
			for range 5 {
				point := randomexpr.Point(r, box)
				for k := range point {
					point[k] = []float64{point[k], box[k].Lo, box[k].Hi}[r.IntN(3)]
				}
				if value, tame := randomexpr.At(g, e, point); tame {
					holds(t, machine.Output(0), box, dimensions, point, value)
					tried++
				}
			}
			for k, lo := range randomexpr.Point(r, box) {
				box[k] = interval.Interval{Lo: lo, Hi: box[k].Clamp(lo + box[k].Width()*math.Pow(10, -5*r.Float64()))}
			}
		}
	}
	if tried < 50_000 {
		t.Errorf("only %d points were defined", tried)
	}
}

func TestErrorShrinksWithTheSquareOfTheBox(t *testing.T) {
	g := autodiff.NewGraph()
	x, y := g.Variable(0), g.Variable(1)
	e := g.Sub(g.Div(g.Apply(autodiff.Exp, x), g.Add(x, y)), g.Apply(autodiff.Sin, g.Mul(x, y)))
	machine := affine.New(g, []autodiff.Expr{e}, []int{0, 1})
	for _, width := range []float64{1e-1, 1e-3, 1e-5} {
		machine.Run([]interval.Interval{{Lo: 1, Hi: 1 + width}, {Lo: 2, Hi: 2 + width}})
		if got := machine.Output(0).Error; got > 2*width*width {
			t.Errorf("the error is %v on a box of width %v", got, width)
		}
	}
}

func TestBlameFallsOnTheCurvedDimension(t *testing.T) {
	g := autodiff.NewGraph()
	machine := affine.New(g, []autodiff.Expr{g.Add(g.Scale(100, g.Variable(0)), g.Apply(autodiff.Exp, g.Variable(1)))}, []int{0, 1})
	machine.Run([]interval.Interval{{Hi: 1}, {Hi: 1}})
	blame := make([]float64, 2)
	if machine.Blame(blame, func(int) float64 { return 1 }); !(blame[1] > 1000*blame[0]) {
		t.Errorf("the blame is %v", blame)
	}
}
