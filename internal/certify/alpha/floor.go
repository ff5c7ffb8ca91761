package alpha

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/model"
)

// Rectangle is a cycle of four moves. The movers' gains round it add up to 0 in a potential game, and
// each differs from the change in any φ by at most its α, so α is at least a quarter of their sum.
type Rectangle struct {
	Value   float64
	Actions [2]int
	Corners [2][2]float64
	At      []float64
}

// Every start gets a short climb, and the best few of them a long one.
const (
	shortClimb = 12
	longClimb  = 150
	finalists  = 8
)

// Floor returns the best rectangle that it finds for some pairs of actions, starting from a profile.
func Floor(ctx context.Context, m *model.Model, pairs [][2]int, profile []float64) (best Rectangle) {
	type climb struct {
		*cycle
		x   []float64
		sum float64
	}
	at, byPair := m.Enclose(profile, profile), make([][]climb, len(pairs))
	parallel.For(len(pairs), func() func(int) {
		return func(k int) {
			if m.Width(pairs[k][0]).Hi == 0 || m.Width(pairs[k][1]).Hi == 0 || m.Owner(pairs[k][0]) == m.Owner(pairs[k][1]) || ctx.Err() != nil {
				return
			}
			c := newCycle(m, pairs[k], at)
			if c == nil {
				return
			}
			for _, x := range c.starts(profile) {
				byPair[k] = append(byPair[k], climb{c, x, bnb.Climb(c.float, x, c.box, shortClimb)})
			}
		}
	})
	climbs := slices.Concat(byPair...)
	slices.SortStableFunc(climbs, func(a, b climb) int { return cmp.Compare(b.sum, a.sum) })
	for _, c := range climbs[:min(len(climbs), finalists)] {
		bnb.Climb(c.float, c.x, c.box, longClimb)
		if value := interval.MulDown(c.prove(c.x), 0.25); value > best.Value {
			best = c.rectangle(value, c.x, profile)
		}
	}
	return best
}

// cycle is the sum of gains as a function of x: the inputs of h = u₀ − u₁, then a second value for each of
// the two actions. The sum is h at two opposite corners, less h at the other two.
type cycle struct {
	actions   []int // of the first inputs; any others are what the rest of the players add to an aggregate
	h         *bnb.Objective
	box       []interval.Interval
	at, slope []float64
}

// freeTerms is the most terms in the two utilities' aggregates for which the other players move too.
const freeTerms = 300

func newCycle(m *model.Model, actions [2]int, at *model.Ranges) *cycle {
	x, c, terms := model.NewExpansion(), &cycle{}, 0
	for _, action := range actions {
		x.Number(action)
		f, member := m.Coupled.Locate(action)
		for _, k := range f.Tape.Inputs() {
			terms += f.TermCount(member, k)
		}
	}
	if terms > freeTerms && slices.ContainsFunc(m.Features, func(f *model.Feature) bool { return f.Joint != nil }) {
		return nil // one action's term cannot be taken out of such a feature
	}
	var rests []interval.Interval
	utility := func(own, other int) autodiff.Expr {
		f, member := m.Coupled.Locate(own)
		return x.Inline(f.Tape, func(k int) autodiff.Expr {
			feature := f.Inputs[k].Feature
			if feature == nil || terms <= freeTerms {
				return x.InputOf(f, member, k)
			}
			rest, term := at.Input(f, member, k), autodiff.Zero
			if weight := f.Weight(member, k, other); weight != 0 {
				rest, term = rest.Sub(at.Feature(feature, other).Scale(weight)), x.Scale(weight, x.Feature(feature, model.Value, other))
			}
			rests = append(rests, rest)
			return x.Add(x.Parameter(1+len(rests)), term)
		})[0]
	}
	c.h = bnb.Of(x.Graph, x.Sub(utility(actions[0], actions[1]), utility(actions[1], actions[0])))
	c.actions = x.Actions
	for _, action := range c.actions {
		c.box = append(c.box, m.Interval(action))
	}
	c.box = append(append(c.box, rests...), c.box[0], c.box[1])
	c.at, c.slope = make([]float64, len(c.box)-2), make([]float64, len(c.box)-2)
	return c
}

// corners yields the places in x of the two actions at each corner, and its sign.
func (c *cycle) corners(yield func(places [2]int, sign float64) bool) {
	n := len(c.at)
	_ = yield([2]int{0, 1}, 1) && yield([2]int{n, n + 1}, 1) && yield([2]int{0, n + 1}, -1) && yield([2]int{n, 1}, -1)
}

func (c *cycle) float(gradient, x []float64) (sum float64) {
	clear(gradient)
	copy(c.at, x)
	for places, sign := range c.corners {
		c.at[0], c.at[1] = x[places[0]], x[places[1]]
		sum += sign * c.h.Float(c.slope, c.at)
		for k, slope := range c.slope {
			if k < 2 {
				k = places[k]
			}
			gradient[k] += sign * slope
		}
	}
	if math.IsNaN(sum - sum) {
		return math.Inf(-1)
	}
	return sum
}

func (c *cycle) prove(x []float64) float64 {
	var sum interval.Interval
	box := append(bnb.Points(x[:len(c.actions)]), c.box[len(c.actions):len(c.at)]...)
	for places, sign := range c.corners {
		box[0], box[1] = interval.Point(x[places[0]]), interval.Point(x[places[1]])
		sum = sum.Add(c.h.Enclose(box).Scale(sign))
	}
	return sum.Lo
}

// The starts of a climb, by number. Those before profileFace reach from the profile to a corner.
const (
	profileFace  = 4 // the whole face, with the others at the profile
	centreFace   = 5 // the whole face, with the others at the centre
	randomStarts = 6 // from here on they are random
	startCount   = 9
)

// starts returns the whole face, the four rectangles from the profile to its corners, and a few more.
func (c *cycle) starts(profile []float64) (starts [][]float64) {
	n, random := len(c.at), rand.New(rand.NewPCG(1, 2))
	for k := range startCount {
		x := make([]float64, len(c.box))
		for place, span := range c.box {
			x[place] = span.Mid()
			switch {
			case k >= randomStarts:
				x[place] = span.Clamp(span.Lo + random.Float64()*span.Width())
			case place < len(c.actions) && k != centreFace:
				x[place] = profile[c.actions[place]]
			}
		}
		for side := range 2 {
			switch ends := [2]float64{c.box[side].Lo, c.box[side].Hi}; {
			case k < profileFace:
				x[n+side] = ends[k>>side&1]
			case k < randomStarts:
				x[side], x[n+side] = ends[0], ends[1]
			}
		}
		if c.float(make([]float64, len(x)), x) < 0 {
			x[0], x[n] = x[n], x[0]
		}
		starts = append(starts, x)
	}
	return starts
}

func (c *cycle) rectangle(value float64, x, profile []float64) Rectangle {
	r := Rectangle{Value: value, Actions: [2]int(c.actions), At: slices.Clone(profile)}
	for place, action := range c.actions {
		r.At[action] = x[place]
	}
	for side := range r.Corners {
		a, b := x[side], x[len(c.at)+side]
		r.Corners[side], r.At[c.actions[side]] = [2]float64{min(a, b), max(a, b)}, min(a, b)
	}
	return r
}
