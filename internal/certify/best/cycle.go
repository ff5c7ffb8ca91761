package best

import (
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
)

// Round a closed cycle of single moves the changes in any φ add up to 0, so the movers' mean gain is at most its α.
// The least α is the supremum of that mean over all cycles, since the definition is a system of difference
// constraints. On a grid, the iteration φ ← (φ + Tφ)/2 with
//
//	(Tφ)(b) = maxᵢ [uᵢ(b) + maxₓ (φ − uᵢ)(x, b₋ᵢ)]
//
// tends to the best mean, and following the maximisers leads into the best cycle. That is then polished off the grid.
// Only prove has to be right.

// Cycle is a closed sequence of moves, each by one player.
type Cycle struct {
	// Gain is the movers' mean gain, rounded down.
	Gain float64
	// Start is the first profile. The last of the Moves leads back to it.
	Start []float64
	Moves []Move
}

// Move sets some actions of one player.
type Move struct {
	Actions []int
	Values  []float64
}

// tour is a cycle in a subgame: the profiles, as inputs, and who moves on from each.
type tour struct {
	points [][]float64
	movers []int
}

const (
	gridPasses  = 96
	harvestGap  = 12 // passes between looks at the maximisers, which settle long before φ does
	longestTour = 64
	polishSteps = 150
	finalists   = 4 // tours that are polished, from one grid
)

// gridCuts makes each grid try other values, beside those of the best tour so far.
var gridCuts = [...]float64{0.5, 0.2, 0.7}

// bestTour searches grids that hold some promising points, and returns the best tour with its proven mean gain.
func (s *subgame) bestTour(ctx context.Context, hints [][]float64, seeds ...tour) (best tour, gain float64) {
	utilities := s.objectives()
	try := func(tours []tour) {
		for _, t := range tours {
			t = s.tidy(s.polish(ctx, t, utilities))
			if mean := t.prove(utilities, s); mean > gain {
				best, gain = t, mean
			}
		}
	}
	try(seeds)
	var formulas []autodiff.Expr
	for _, mover := range s.movers {
		formulas = append(formulas, mover.utility)
	}
	for round := 0; round < len(gridCuts) && len(s.movers) > 1 && ctx.Err() == nil; round++ {
		if round > 0 {
			hints = best.points
		}
		g := s.newGrid(hints, gridCuts[round])
		try(iteration{g, g.tabulate(formulas)}.tours(ctx))
	}
	return best, gain
}

func (s *subgame) objectives() (utilities []*bnb.Objective) {
	for _, mover := range s.movers {
		utilities = append(utilities, bnb.Of(s.Graph, mover.utility))
	}
	return utilities
}

// prove encloses the mean gain from below. It is 0 unless every utility on the way is finite.
func (t tour) prove(utilities []*bnb.Objective, s *subgame) float64 {
	var total interval.Interval
	gradient := make([]float64, len(s.Box))
	at := func(mover int, x []float64) interval.Interval {
		if !finite(utilities[mover].Float(gradient, x)) {
			return interval.Entire() // intervals take 0 × ∞ for 0
		}
		return utilities[mover].Enclose(append(bnb.Points(x[:len(s.Actions)]), s.Box[len(s.Actions):]...))
	}
	for k, mover := range t.movers {
		total = total.Add(at(mover, t.next(k)).Sub(at(mover, t.points[k])))
	}
	if len(t.movers) == 0 || !total.Finite() {
		return 0
	}
	return total.Div(interval.Point(float64(len(t.movers)))).Lo
}

func (t tour) next(k int) []float64 { return t.points[(k+1)%len(t.points)] }

// polish raises the total gain by moving the values that the moves go to.
func (s *subgame) polish(ctx context.Context, t tour, utilities []*bnb.Objective) tour {
	// sources says which of those values each variable has at each point, or -1 if it never moves.
	var x []float64
	var box []interval.Interval
	sources, current := make([][]int, len(t.points)), slices.Repeat([]int{-1}, len(s.Actions))
	for k := range sources {
		for _, variable := range s.movers[t.movers[k]].variables {
			current[variable] = len(x)
			x, box = append(x, t.next(k)[variable]), append(box, s.Box[variable])
		}
		sources[(k+1)%len(sources)] = slices.Clone(current)
	}
	for variable, last := range current {
		if last < 0 {
			last = len(x)
			x, box = append(x, t.points[0][variable]), append(box, s.Box[variable])
		}
		for _, source := range sources {
			if source[variable] < 0 {
				source[variable] = last
			}
		}
	}
	point, slope := slices.Clone(t.points[0]), make([]float64, len(s.Box))
	place := func(x []float64, k int) {
		for variable, source := range sources[k] {
			point[variable] = x[source]
		}
	}
	total := func(gradient, x []float64) (sum float64) {
		clear(gradient)
		for k, mover := range t.movers {
			for side, sign := range [2]float64{-1, 1} {
				at := (k + side) % len(sources)
				place(x, at)
				sum += sign * utilities[mover].Float(slope, point)
				for variable, source := range sources[at] {
					gradient[source] += sign * slope[variable]
				}
			}
		}
		if !finite(sum) {
			return math.Inf(-1)
		}
		return sum
	}
	bnb.Climb(total, x, box, polishSteps)
	bnb.Ascend(ctx, total, x, box, polishSteps)
	polished := tour{movers: t.movers}
	for k := range sources {
		place(x, k)
		polished.points = append(polished.points, slices.Clone(point))
	}
	return polished
}

// tidy drops the moves that go nowhere, and joins those of one player in a row. Each raises the mean.
func (s *subgame) tidy(t tour) tour {
	t = tour{slices.Clone(t.points), slices.Clone(t.movers)}
	for k := 0; k < len(t.points); k++ {
		before := t.movers[(k+len(t.movers)-1)%len(t.movers)]
		if slices.Equal(t.points[k], t.next(k)) || before == t.movers[k] {
			t.points, t.movers, k = slices.Delete(t.points, k, k+1), slices.Delete(t.movers, k, k+1), -1
		}
	}
	return t
}

func (s *subgame) cycle(t tour, gain float64) Cycle {
	if len(t.points) == 0 {
		return Cycle{}
	}
	c := Cycle{Gain: gain, Start: s.Profile(t.points[0])}
	for k, mover := range t.movers {
		var move Move
		for _, variable := range s.movers[mover].variables {
			move.Actions, move.Values = append(move.Actions, s.Actions[variable]), append(move.Values, t.next(k)[variable])
		}
		c.Moves = append(c.Moves, move)
	}
	return c
}

// iteration is the game on a grid.
type iteration struct {
	*grid
	utilities [][]float64 // by mover and point
}

// arrival is the best move into a point.
type arrival struct{ from, mover int32 }

// tours runs the iteration, and returns the best cycles that the maximisers formed on the way.
func (g iteration) tours(ctx context.Context) []tour {
	phi, next, arrivals := make([]float64, g.size), make([]float64, g.size), make([]arrival, g.size)
	byMean := map[float64]tour{}
	for pass := 1; pass <= gridPasses && ctx.Err() == nil; pass++ {
		copy(next, phi)
		for index := range arrivals {
			arrivals[index].from = -1
		}
		for mover := range g.movers {
			g.relax(next, arrivals, phi, mover)
		}
		floats.Add(phi, next)
		floats.Scale(0.5, phi)
		if pass%harvestGap == 0 {
			t, mean := g.follow(arrivals)
			byMean[mean] = t
		}
	}
	delete(byMean, 0)
	var tours []tour
	for _, mean := range slices.Backward(slices.Sorted(maps.Keys(byMean))) {
		tours = append(tours, byMean[mean])
	}
	return tours[:min(len(tours), finalists)]
}

// relax applies one mover's part of T.
func (g iteration) relax(next []float64, arrivals []arrival, phi []float64, mover int) {
	u := g.utilities[mover]
	for l := range g.lines(mover) {
		top, from := math.Inf(-1), -1
		for index := l.first; index < l.end; index += l.stride {
			if value := phi[index] - u[index]; value > top {
				top, from = value, index
			}
		}
		for index := l.first; index < l.end; index += l.stride {
			if value := u[index] + top; value > next[index] && index != from {
				next[index], arrivals[index] = value, arrival{int32(from), int32(mover)}
			}
		}
	}
}

// follow returns the cycle of arrivals that has the best mean gain.
func (g iteration) follow(arrivals []arrival) (best tour, bestMean float64) {
	visited := make([]int32, g.size) // by one more than the start of the walk that came by
	for start := range int32(g.size) {
		at := start
		for ; at >= 0 && visited[at] == 0; at = arrivals[at].from {
			visited[at] = start + 1
		}
		if at < 0 || visited[at] != start+1 {
			continue
		}
		var steps []arrival
		total := 0.0
		for to := at; steps == nil || to != at; to = arrivals[to].from {
			step := arrivals[to]
			steps, total = append(steps, step), total+g.utilities[step.mover][to]-g.utilities[step.mover][step.from]
		}
		if mean := total / float64(len(steps)); mean > bestMean && len(steps) <= longestTour {
			best, bestMean = tour{}, mean
			for _, step := range slices.Backward(steps) {
				best.points = append(best.points, g.point(g.centre(), int(step.from)))
				best.movers = append(best.movers, int(step.mover))
			}
		}
	}
	return best, bestMean
}
