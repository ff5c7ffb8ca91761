package bnb_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/testkit/randomexpr"
)

// tied is a sum whose terms share the first three variables, and have one more each. Variable k may be tied, by ties[k].
// The last variables are the ties' rests, which no term holds.
type tied struct {
	sum
	box  []interval.Interval
	ties []bnb.Tie
}

func randomTied(r *rand.Rand) tied {
	const shared = 3
	s, count := tied{sum: sum{Graph: autodiff.NewGraph()}, box: randomexpr.Box(r)}, 2+r.IntN(4)
	over := func(depth int, variables ...int) autodiff.Expr {
		g := autodiff.NewGraph()
		return s.Inline(g.Compile(randomexpr.New(g, r, depth)), func(k int) autodiff.Expr { return s.Variable(variables[k]) })[0]
	}
	for k := range count {
		own := shared + k
		term := s.Add(over(1+r.IntN(3), r.IntN(shared), r.IntN(shared), own), s.Mul(s.Variable(r.IntN(2)), over(1, own, own, 0)))
		s.terms, s.weights, s.box = append(s.terms, term), append(s.weights, interval.Point(0.1+r.Float64())), append(s.box, randomexpr.Box(r)[0])
	}
	for k := range r.IntN(3) {
		tie := bnb.Tie{Sum: k, Parts: map[int]autodiff.Expr{}, Rest: interval.Interval{Lo: 1, Hi: 1 + float64(r.IntN(2))/2}}
		s.box[k] = tie.Rest
		for v := shared - 1; v < shared+count; v++ {
			if op := []autodiff.Op{autodiff.Neg, autodiff.Square, autodiff.Sin, autodiff.Exp}[r.IntN(4)]; r.IntN(5) > 0 {
				weight := r.Float64() - 0.3
				tie.Parts[v], s.box[k] = s.Scale(weight, s.Apply(op, s.Variable(v))), s.box[k].Add(op.Enclose(s.box[v], s.box[v]).Scale(weight))
			}
		}
		s.ties, s.box = append(s.ties, tie), append(s.box, tie.Rest)
	}
	return s
}

// onTies encloses the sum at a point, after setting the tied variables.
func (s tied) onTies(point []float64) (interval.Interval, bool) {
	point = slices.Clone(point)
	for k, tie := range s.ties {
		point[k] = point[len(point)-len(s.ties)+k]
		for v := range point {
			if part, found := tie.Parts[v]; found {
				value, _ := randomexpr.At(s.Graph, part, point)
				point[k] += value.Mid()
			}
		}
		point[k] = s.box[k].Clamp(point[k])
	}
	return s.at(point)
}

func TestSeparableKeepsEveryPoint(t *testing.T) {
	for seed := range 200 * *rounds {
		r := rand.New(rand.NewPCG(seed, 2))
		s := randomTied(r)
		known, at := highest(r, s.box, s.onTies)
		known -= 1e-10 * math.Abs(known) // the tied variables were rounded
		search, threshold := bnb.NewSeparable(s.objective(), s.box, s.ties), someThreshold(r, known)
		for splits := 0; splits < 100 && !search.Stuck(); splits++ {
			search.Split(threshold)
		}
		if !(search.Upper() >= known) {
			t.Errorf("seed %d: the bound on %v is %v, but %v is reached at %v", seed, s.box, search.Upper(), known, at)
		}
		for k, x := range search.Guess() {
			if !s.box[k].Contains(x) {
				t.Errorf("seed %d: the guess %v is outside %v", seed, x, s.box[k])
			}
		}
	}
}

func TestSeparableUsesATie(t *testing.T) {
	// With S = Σ xₖ, Σ |xₖ (20 − S)| is at most 100. Free of the tie it would be 400.
	s := tied{sum: sum{Graph: autodiff.NewGraph()}, box: []interval.Interval{{Hi: 20}}}
	tie := bnb.Tie{Parts: map[int]autodiff.Expr{}}
	for k := 1; k <= 20; k++ {
		tie.Parts[k], s.box = s.Variable(k), append(s.box, interval.Interval{Hi: 1})
		s.terms, s.weights = append(s.terms, s.Mul(s.Variable(k), s.Sub(s.Constant(20), s.Variable(0)))), append(s.weights, interval.Point(1))
	}
	search := bnb.NewSeparable(s.objective(), s.box, []bnb.Tie{tie})
	for !search.Stuck() && search.Spent() < 30_000_000 {
		search.Split(100.1)
	}
	if search.Upper() < 100 || search.Upper() > 100.1 {
		t.Errorf("the bound is %v, want from 100 to 100.1", search.Upper())
	}
}
