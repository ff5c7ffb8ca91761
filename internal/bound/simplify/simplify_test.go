package simplify

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/testkit/randomexpr"
)

func onBox(g *autodiff.Graph, box []interval.Interval) *Simplifier {
	return New(g, func(k int) interval.Interval { return box[k] })
}

func apart(x, y interval.Interval) bool { return x.Hi < y.Lo || y.Hi < x.Lo }

// forms returns every form of e that Simplify might choose, and its choice.
func forms(s *Simplifier, e autodiff.Expr) []autodiff.Expr {
	all := []autodiff.Expr{s.Simplify(e)}
	for _, r := range []*ring{s.plain, s.thorough, newRing(s, false, 0)} {
		r.within(denominatorBudget, func() {
			p := r.withoutSineSquares(r.form(e))
			all = append(all, r.emit(p))
			all = append(all, r.emit(r.overCommonDenominator(p)))
		})
	}
	if terms, found := s.Terms(e); found {
		sum := autodiff.Zero
		for _, term := range terms {
			sum = s.graph.Add(sum, term.Expr)
		}
		all = append(all, sum)
	}
	return all
}

func TestEveryFormEqualsTheOriginal(t *testing.T) {
	compared := 0
	for seed := range uint64(1500) {
		g, r := autodiff.NewGraph(), rand.New(rand.NewPCG(seed, 0))
		e, box := randomexpr.New(g, r, 2+r.IntN(3)), randomexpr.Box(r)
		for range r.IntN(3) {
			e = g.Derivative(e, r.IntN(randomexpr.Inputs))
		}
		s := onBox(g, box)
		for k, form := range forms(s, e) {
			for range 4 {
				point := randomexpr.Point(r, box)
				want, tame := randomexpr.At(g, e, point)
				got, _ := randomexpr.At(g, form, point)
				// An enclosure of something undefined is everything, and so is apart from nothing.
				if tame && (apart(got, want) || apart(s.enclose(form, 0), want) || k == 0 && !got.Finite()) {
					t.Fatalf("seed %d: at %v of %v, form %d is %v in %v, want %v\n%v\n%v",
						seed, point, box, k, got, s.enclose(form, 0), want, g.Compile(e), g.Compile(form))
				}
				if tame && form != e {
					compared++
				}
			}
		}
	}
	if compared < 5000 {
		t.Errorf("only %d values were compared", compared)
	}
}

func TestAddendsAddUp(t *testing.T) {
	for seed := range uint64(500) {
		g, r := autodiff.NewGraph(), rand.New(rand.NewPCG(seed, 0))
		e, point := randomexpr.New(g, r, 4), randomexpr.Point(r, randomexpr.Box(r))
		got, _ := randomexpr.At(g, g.Sum(Addends(g, e, Holds(g, 0))), point)
		if want, tame := randomexpr.At(g, e, point); tame && apart(got, want) {
			t.Fatalf("seed %d: the addends come to %v, want %v", seed, got, want)
		}
	}
}

func TestDoublingExpressionsStayWithinTheBudget(t *testing.T) {
	g := autodiff.NewGraph()
	sum, product := g.Variable(0), g.Variable(0)
	for range 60 {
		sum = g.Add(g.Add(sum, g.Variable(1)), g.Add(sum, g.Variable(2)))
		product = g.Mul(g.Add(product, g.Variable(1)), g.Sub(product, g.Variable(2)))
	}
	s := onBox(g, slices.Repeat([]interval.Interval{{Lo: 0, Hi: 0.1}}, 3))
	s.Simplify(product)
	if s.Work() > plainBudget+denominatorBudget+thoroughBudget || len(Addends(g, sum, Holds(g, 0))) > 2*maxAddends {
		t.Errorf("the work is %d", s.Work())
	}
}

func TestDegree(t *testing.T) {
	for text, want := range map[string]int{
		"3": 0, "x * sin(2) - y / 3": 2, "(x + 1)^3 * x": 4, "x^2 * y": 4, "exp(z) * x": 1,
		"1 / x": NotPolynomial, "x^0.5": NotPolynomial, "x^-2": NotPolynomial, "abs(x)": NotPolynomial,
	} {
		g := autodiff.NewGraph()
		if got := Degree(g, parse(t, g, text), func(k int) int { return []int{1, 2, 0}[k] }); got != want {
			t.Errorf("%s has the degree %d, want %d", text, got, want)
		}
	}
}
