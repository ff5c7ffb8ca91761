package plot

// A network is laid out by stress: nodes should lie as far apart as the number of links between them. Each connected
// part is fitted by stochastic gradient descent over its pairs (Zheng, Pawar and Goodman, 2019), from a fixed seed,
// and the parts are then packed in rows. Time and memory grow with the square of the largest part.
//
// gonum's layouts do not serve: Eades's springs take steps that grow with a node's degree, and Isomap is cubic and
// puts nodes with the same neighbours on one spot.

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// layOut returns a place for each node, in lengths of a link. If ctx ends, the layout is rougher.
func layOut(ctx context.Context, neighbours [][]int) []r2.Vec {
	places := make([]r2.Vec, len(neighbours))
	parts := connectedParts(neighbours)
	for _, part := range parts {
		fitStress(ctx, places, part, pairsOf(neighbours, part))
		levelOut(places, part)
	}
	pack(places, parts)
	return places
}

// walk visits the nodes that a source reaches, nearest first, and sets their hops: 1 for the source itself.
// It passes over nodes whose hops are not 0.
func walk(neighbours [][]int, source int, hops []uint16) []int {
	reached := []int{source}
	hops[source] = 1
	for k := 0; k < len(reached); k++ {
		for _, next := range neighbours[reached[k]] {
			if hops[next] == 0 {
				hops[next] = hops[reached[k]] + 1
				reached = append(reached, next)
			}
		}
	}
	return reached
}

// connectedParts returns the largest first.
func connectedParts(neighbours [][]int) (parts [][]int) {
	hops := make([]uint16, len(neighbours))
	for node := range neighbours {
		if hops[node] == 0 {
			parts = append(parts, walk(neighbours, node, hops))
		}
	}
	slices.SortStableFunc(parts, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	return parts
}

// A pair is two nodes and the length of the shortest path between them. MostNodes keeps each within 16 bits.
type pair struct{ i, j, distance uint16 }

func pairsOf(neighbours [][]int, part []int) []pair {
	pairs := make([]pair, 0, len(part)*(len(part)-1)/2)
	hops := make([]uint16, len(neighbours))
	for _, i := range part {
		for _, j := range walk(neighbours, i, hops) {
			if i < j {
				pairs = append(pairs, pair{uint16(i), uint16(j), hops[j] - 1})
			}
			hops[j] = 0
		}
	}
	return pairs
}

func fitStress(ctx context.Context, places []r2.Vec, part []int, pairs []pair) {
	const (
		fewestRounds, mostRounds = 15, 200 // a small network needs more to come out untangled
		visits                   = 3e7     // of pairs, which decides between those two
		lastRate                 = 0.02    // a link then moves by this share of its error
	)
	if len(pairs) == 0 {
		return
	}
	random := rand.New(rand.NewPCG(1, 1))
	for _, node := range part {
		places[node] = r2.Vec{X: random.Float64(), Y: random.Float64()}
	}
	random.Shuffle(len(pairs), func(a, b int) { pairs[a], pairs[b] = pairs[b], pairs[a] })
	diameter := float64(slices.MaxFunc(pairs, func(a, b pair) int { return cmp.Compare(a.distance, b.distance) }).distance)
	firstRate := diameter * diameter // at which even the farthest pair is corrected in full
	rounds := min(max(visits/len(pairs), fewestRounds), mostRounds)
	for round := range rounds {
		rate := firstRate * math.Pow(lastRate/firstRate, float64(round)/float64(rounds-1))
		for _, p := range pairs {
			between, wanted := r2.Sub(places[p.i], places[p.j]), float64(p.distance)
			if length := math.Sqrt(r2.Norm2(between)); length > 0 {
				move := r2.Scale(min(rate/(wanted*wanted), 1)*(length-wanted)/(2*length), between)
				places[p.i], places[p.j] = r2.Sub(places[p.i], move), r2.Add(places[p.j], move)
			}
		}
		if ctx.Err() != nil {
			return
		}
		slices.Reverse(pairs) // nearly as good as another shuffle, and far quicker
	}
}

// levelOut turns a part so that its principal axis runs across the page.
func levelOut(places []r2.Vec, part []int) {
	var centre r2.Vec
	for _, node := range part {
		centre = r2.Add(centre, r2.Scale(1/float64(len(part)), places[node]))
	}
	var covariance, excess float64
	for _, node := range part {
		v := r2.Sub(places[node], centre)
		covariance += v.X * v.Y
		excess += v.X*v.X - v.Y*v.Y
	}
	turn := r2.NewRotation(-math.Atan2(2*covariance, excess)/2, centre)
	for _, node := range part {
		places[node] = turn.Rotate(places[node])
	}
}

// pack sets the parts in rows, from the top left.
func pack(places []r2.Vec, parts [][]int) {
	const gap, aspect = 0.9, 1.3 // in links; and width over height, if the parts allow
	boxes := make([]r2.Box, len(parts))
	var area, width float64
	for k, part := range parts {
		boxes[k] = r2.Box{Min: places[part[0]], Max: places[part[0]]}
		for _, node := range part {
			boxes[k] = including(boxes[k], places[node])
		}
		size := boxes[k].Size()
		area += (size.X + gap) * (size.Y + gap)
		width = max(width, size.X)
	}
	width = max(width, math.Sqrt(aspect*area))
	var corner r2.Vec
	var rowHeight float64
	for k, part := range parts {
		size := boxes[k].Size()
		if corner.X+size.X > width {
			corner, rowHeight = r2.Vec{Y: corner.Y - rowHeight - gap}, 0
		}
		for _, node := range part {
			places[node] = r2.Add(corner, r2.Sub(places[node], r2.Vec{X: boxes[k].Min.X, Y: boxes[k].Max.Y}))
		}
		corner.X += size.X + gap
		rowHeight = max(rowHeight, size.Y)
	}
}

// including returns the least box that holds a box and a point. Box.Union would drop a box with no area.
func including(b r2.Box, p r2.Vec) r2.Box {
	return r2.Box{Min: r2.Vec{X: min(b.Min.X, p.X), Y: min(b.Min.Y, p.Y)}, Max: r2.Vec{X: max(b.Max.X, p.X), Y: max(b.Max.Y, p.Y)}}
}

// separate pushes apart the discs that overlap, within a frame. In a crowd some overlap may stay.
func separate(places []r2.Vec, radii []float64, frame r2.Box) {
	const (
		mostRounds = 60
		visits     = 4e8 // of pairs, in all rounds
		clearance  = 0.6 // between two discs, as a share of the sum of their radii: room for an arrowhead
	)
	for range min(visits/(len(places)*len(places)), mostRounds) {
		for i := range places {
			for j := range i {
				between, wanted := r2.Sub(places[i], places[j]), (radii[i]+radii[j])*(1+clearance)
				if square := r2.Norm2(between); square > 0 && square < wanted*wanted {
					move := r2.Scale((wanted/math.Sqrt(square)-1)/2, between)
					places[i], places[j] = r2.Add(places[i], move), r2.Sub(places[j], move)
				}
			}
		}
		for i, p := range places {
			places[i] = r2.Vec{X: min(max(p.X, frame.Min.X), frame.Max.X), Y: min(max(p.Y, frame.Min.Y), frame.Max.Y)}
		}
	}
}
