package bnb_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/testkit/randomexpr"
)

var rounds = flag.Uint64("rounds", 1, "try this many times the usual number of random objectives")

// sum is Σ weights[k] |terms[k]|, or its one term as it is if there are no weights.
type sum struct {
	*autodiff.Graph
	terms   []autodiff.Expr
	weights []interval.Interval
}

func (s sum) objective() *bnb.Objective {
	if s.weights == nil {
		return bnb.Of(s.Graph, s.terms[0])
	}
	return bnb.SumOfMagnitudes(s.Graph, s.terms, s.weights)
}

// at encloses the sum at a point without the Objective. It reports whether all is plainly defined there.
func (s sum) at(point []float64) (total interval.Interval, tame bool) {
	for k, term := range s.terms {
		value, tame := randomexpr.At(s.Graph, term, point)
		if !tame || s.weights == nil {
			return value, tame
		}
		total = total.Add(value.Abs().Mul(s.weights[k]))
	}
	return total, true
}

// highest returns a value that f is proven to reach, from a random walk uphill that often tries the ends.
func highest(r *rand.Rand, box []interval.Interval, f func([]float64) (interval.Interval, bool)) (best float64, at []float64) {
	best, at = math.Inf(-1), randomexpr.Point(r, box)
	for step := range 200 {
		trial := randomexpr.Point(r, box)
		if step >= 30 {
			copy(trial, at)
			k := r.IntN(len(box))
			trial[k] = box[k].Clamp(at[k] + box[k].Width()*r.NormFloat64()*math.Pow(10, 0.5-3*r.Float64()))
		}
		if value, tame := f(trial); tame && value.Lo > best {
			best, at = value.Lo, trial
		}
	}
	return best, at
}

// someThreshold returns a bound to be content with. One just under a known value tempts the search to cut that point off.
func someThreshold(r *rand.Rand, known float64) float64 {
	return known + []float64{math.Inf(-1), -1e-12, -1e-6, -1e-2, 1e-3}[r.IntN(5)]*(1+math.Abs(max(known, -1e9)))
}

func TestSearchKeepsEveryPoint(t *testing.T) {
	for seed := range 1000 * *rounds {
		r := rand.New(rand.NewPCG(seed, 1))
		s, box := sum{Graph: autodiff.NewGraph()}, randomexpr.Box(r)
		for range 1 + r.IntN(3) {
			s.terms, s.weights = append(s.terms, randomexpr.New(s.Graph, r, 1+r.IntN(4))), append(s.weights, interval.Point(0.1+r.Float64()))
		}
		if r.IntN(2) == 0 {
			s.weights = nil
		}
		known, at := highest(r, box, s.at)
		search, threshold := bnb.NewSearch(s.objective(), box), someThreshold(r, known)
		for splits := 0; splits < 100 && !search.Stuck(); splits++ {
			search.Split(max(threshold, search.Lower))
		}
		if !(search.Upper() >= known) {
			t.Errorf("seed %d: the bound on %v is %v, but %v is reached at %v by\n%v", seed, box, search.Upper(), known, at, s.Compile(s.terms...))
		}
		if search.Best != nil {
			if value, tame := s.at(search.Best); tame && value.Hi < search.Lower {
				t.Errorf("seed %d: the lower end is %v, but the value at %v is %v", seed, search.Lower, search.Best, value)
			}
		}
	}
}

func TestSearchClosesOnKnownMaxima(t *testing.T) {
	g := autodiff.NewGraph()
	x, y := g.Variable(0), g.Variable(1)
	square := func(e autodiff.Expr) autodiff.Expr { return g.Mul(e, e) }
	for name, c := range map[string]struct {
		e    autodiff.Expr
		want float64
	}{
		"corner":            {g.Sub(x, g.Scale(2, y)), 3},
		"summit on a split": {g.Neg(g.Add(square(x), square(y))), 0},
		"kink on a split":   {g.Sub(y, g.Apply(autodiff.Abs, x)), 1},
		"ridge":             {g.Mul(g.Add(x, y), g.Sub(autodiff.One, g.Add(x, y))), 0.25},
		"edge of a domain":  {g.Sub(y, g.Apply(autodiff.Sqrt, g.Add(x, autodiff.One))), 1},
		"needle":            {g.Apply(autodiff.Exp, g.Scale(-1e12, square(g.Sub(x, g.Constant(0.3137))))), 1},
	} {
		search := bnb.NewSearch(bnb.Of(g, c.e), []interval.Interval{{Lo: -1, Hi: 1}, {Lo: -1, Hi: 1}})
		search.Until(10_000_000, func() bool { return search.Upper()-search.Lower <= 1e-4 })
		if !(search.Lower <= c.want && c.want <= search.Upper() && search.Upper()-search.Lower <= 1e-4) {
			t.Errorf("%s: from %v to %v, want %v", name, search.Lower, search.Upper(), c.want)
		}
	}
}

func TestACrampedSearchStaysInItsRoomAndTrue(t *testing.T) {
	// Every point of the circle is a maximum, so that parts pile up.
	g := autodiff.NewGraph()
	radius := g.Add(g.Apply(autodiff.Square, g.Variable(0)), g.Apply(autodiff.Square, g.Variable(1)))
	search := bnb.NewSearch(bnb.Of(g, g.Mul(radius, g.Sub(autodiff.One, radius))), []interval.Interval{{Lo: -1, Hi: 1}, {Lo: -1, Hi: 1}})
	const room = 10_000
	search.SetRoom(room)
	for !search.Stuck() && search.Size() <= room {
		search.Split(search.Lower)
	}
	if !search.Cramped() || search.Size() > room || search.Upper() < 0.25 || search.Upper() > 0.3 {
		t.Errorf("cramped = %v with %d bytes and the bound %v, want at most %d bytes and a little over 0.25", search.Cramped(), search.Size(), search.Upper(), room)
	}
}

func TestBoundsHoldForEveryValueOfAParameter(t *testing.T) {
	g := autodiff.NewGraph()
	x := g.Variable(0)
	// The maximum is p²/4.
	search := bnb.NewSearch(bnb.Of(g, g.Mul(x, g.Sub(g.Parameter(1), x))), []interval.Interval{{Hi: 3}, {Lo: 1, Hi: 2}})
	search.Until(100_000, func() bool { return false })
	if search.Lower > 0.25 || search.Upper() < 1 || search.Upper() > 1.1 {
		t.Errorf("from %v to %v, want from 0.25 to 1", search.Lower, search.Upper())
	}
}

func TestClimbersFindAPeakOnAFace(t *testing.T) {
	box := []interval.Interval{{Hi: 1}, {Hi: 10}, {Lo: 2, Hi: 2}}
	f := func(gradient, x []float64) float64 {
		gradient[0], gradient[1], gradient[2] = 5+2*(x[1]-3*x[0])*3, -2*(x[1]-3*x[0]), 1
		return 5*x[0] - (x[1]-3*x[0])*(x[1]-3*x[0]) + x[2]
	}
	for name, climb := range map[string]func(x []float64) float64{
		"Climb":  func(x []float64) float64 { return bnb.Climb(f, x, box, 500) },
		"Ascend": func(x []float64) float64 { return bnb.Ascend(t.Context(), f, x, box, 500) },
	} {
		x := []float64{0.1, 9, 2}
		if value := climb(x); math.Abs(value-7) > 1e-9 || x[0] != 1 || math.Abs(x[1]-3) > 1e-4 || x[2] != 2 {
			t.Errorf("%s reached %v at %v, want 7 at [1 3 2]", name, value, x)
		}
	}
}
