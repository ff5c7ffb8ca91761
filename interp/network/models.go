package network

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/alphagame/alphagame/internal/base/memory"
)

// pairs returns the number of ordered pairs of distinct nodes.
func pairs(n int) float64 { return float64(n) * float64(n-1) }

// around draws uniformly from [center-eps, center+eps]. The conversions forbid fused
// multiply-adds, so a seed gives the same weights on every processor.
func around(rng *rand.Rand, center, eps float64) float64 {
	return center + float64(eps*(float64(2*rng.Float64())-1))
}

// completeOf returns the network without loops whose weights come from f, in row order.
func completeOf(c *call, n int, f func(i, j int) float64) *Network {
	if !c.fits(float64(n), pairs(n)) {
		return nil
	}
	g := newNetwork(Range(1, n), int(pairs(n)))
	for i := range n {
		if c.stopped() {
			return nil
		}
		for j := range n {
			if i != j {
				g.put(j, f(i, j))
			}
		}
		g.endRow()
	}
	return g
}

func complete(c *call, _ *rand.Rand) *Network {
	return completeOf(c, c.size(0), func(_, _ int) float64 { return 1 })
}

func completeWithErrors(c *call, rng *rand.Rand) *Network {
	n, eps := c.size(0), c.halfWidth(1, 1)
	return completeOf(c, n, func(_, _ int) float64 { return around(rng, 1, eps) })
}

// completeWithInfluencer centres the weights to and from the last node on w.
func completeWithInfluencer(c *call, rng *rand.Rand) *Network {
	n, w := c.size(0), c.number(2)
	eps := c.halfWidth(1, w)
	return completeOf(c, n, func(i, j int) float64 {
		if i == n-1 || j == n-1 {
			return around(rng, w, eps)
		}
		return around(rng, 1, eps)
	})
}

// signedComplete gives each pair a sign and two weights near it. Then, with probability
// delta, G[i, j] becomes -G[j, i] for i < j.
func signedComplete(c *call, rng *rand.Rand) *Network {
	n, eps, delta := c.size(0), c.halfWidth(1, 1), c.probability(2)
	g := completeOf(c, n, func(_, _ int) float64 { return 1 })
	if g == nil {
		return nil
	}
	for i := range n {
		if c.stopped() {
			return nil
		}
		for j := i + 1; j < n; j++ {
			sign := float64(2*rng.IntN(2) - 1)
			above, below := around(rng, sign, eps), around(rng, sign, eps)
			if rng.Float64() < delta {
				above = -below
			}
			g.Weight[i*(n-1)+j-1], g.Weight[j*(n-1)+i] = above, below
		}
	}
	g.tidyRows() // with eps of 1 or more, a draw can be 0
	return g
}

// trials is an endless run of independent trials, which jumps from one success to the next
// (Batagelj and Brandes, Physical Review E 71, 2005).
type trials struct {
	rng  *rand.Rand
	rate float64 // -log(1 - p): the gaps are exponential with this rate, rounded down
	gap  int64   // failures before the next success
}

func newTrials(rng *rand.Rand, p float64) *trials {
	t := &trials{rng: rng, rate: -math.Log1p(-p)}
	t.gap = t.draw()
	return t
}

func (t *trials) draw() int64 {
	const never = 1 << 60
	if gap := t.rng.ExpFloat64() / t.rate; t.rate > 0 && gap < never {
		return int64(gap)
	}
	return never
}

// link makes one trial for each column from lo to hi-1 of g's open row.
func (t *trials) link(g *Network, lo, hi int) {
	for t.gap < int64(hi-lo) {
		lo += int(t.gap)
		g.put(lo, 1)
		lo++
		t.gap = t.draw()
	}
	t.gap -= int64(hi - lo)
}

func erdosRenyi(c *call, rng *rand.Rand) *Network {
	n, p := c.size(0), c.probability(1)
	return blocks(c, rng, []int{n}, p, 0)
}

func blockModel(c *call, rng *rand.Rand) *Network {
	if len(c.args[0]) == 0 {
		c.fail(errors.New("sizes must list at least one block"))
	}
	var sizes []int
	for _, size := range c.args[0] {
		sizes = append(sizes, c.whole(0, size, 1))
	}
	return blocks(c, rng, sizes, c.probability(1), c.probability(2))
}

// blocks draws each arc independently, with one probability within blocks and one between them.
func blocks(c *call, rng *rand.Rand, sizes []int, pIn, pOut float64) *Network {
	nodes, inside := 0.0, 0.0
	for _, size := range sizes {
		nodes += float64(size)
		inside += pairs(size)
	}
	expected := inside*pIn + (nodes*(nodes-1)-inside)*pOut
	if !c.fits(nodes, expected) {
		return nil
	}
	n := int(nodes)
	// Six standard deviations of room spare all but one run in a billion from growing the slices.
	g := newNetwork(Range(1, n), int(min(expected+6*math.Sqrt(expected), pairs(n))))
	within, between := newTrials(rng, pIn), newTrials(rng, pOut)
	lo := 0
	for _, size := range sizes {
		hi := lo + size
		for i := lo; i < hi; i++ {
			if c.stopped() {
				return nil
			}
			between.link(g, 0, lo)
			within.link(g, lo, i)
			within.link(g, i+1, hi)
			between.link(g, hi, n)
			g.endRow()
		}
		lo = hi
	}
	return g
}

func ring(c *call, rng *rand.Rand) *Network {
	n, d := c.size(0), 1
	if len(c.args) > 1 {
		d = c.reach(1, n)
	}
	return rewiredRing(c, rng, n, d, 0)
}

// smallWorld follows the paper, where an edge from j to i is G[i, j]: rewiring an edge's head
// moves an entry within its column.
func smallWorld(c *call, rng *rand.Rand) *Network {
	n := c.size(0)
	d, p := c.reach(1, n), c.probability(2)
	arcs := 2 * float64(d) * float64(n)
	c.needs(arcs, 2*ArcBytes*arcs)
	if g := rewiredRing(c, rng, n, d, p); g != nil {
		return g.Transpose()
	}
	return nil
}

// rewiredRing links each node to d on each side, and sends each arc with probability p to any
// other node instead. Arcs that coincide count once.
func rewiredRing(c *call, rng *rand.Rand, n, d int, p float64) *Network {
	if !c.fits(float64(n), 2*float64(d)*float64(n)) {
		return nil
	}
	g := newNetwork(Range(1, n), 2*d*n)
	var heads []int
	for i := range n {
		if c.stopped() {
			return nil
		}
		heads = heads[:0]
		for step := -d; step <= d; step++ {
			j := (i + step + n) % n
			if j == i {
				continue
			}
			if p > 0 && rng.Float64() < p {
				j = (i + 1 + rng.IntN(n-1)) % n
			}
			heads = append(heads, j)
		}
		slices.Sort(heads)
		for _, j := range slices.Compact(heads) {
			g.put(j, 1)
		}
		g.endRow()
	}
	return g
}

func star(c *call, _ *rand.Rand) *Network {
	return starOf(c, c.size(0), func() bool { return true })
}

func erasedStar(c *call, rng *rand.Rand) *Network {
	n, p := c.size(0), c.probability(1)
	return starOf(c, n, func() bool { return rng.Float64() >= p })
}

// starOf links the first node to and from every other, asking keep about each arc.
func starOf(c *call, n int, keep func() bool) *Network {
	if !c.fits(float64(n), 2*float64(n-1)) {
		return nil
	}
	g := newNetwork(Range(1, n), 2*(n-1))
	for j := 1; j < n; j++ {
		if keep() {
			g.put(j, 1)
		}
	}
	g.endRow()
	for range n - 1 {
		if keep() {
			g.put(0, 1)
		}
		g.endRow()
	}
	return g
}

// grid numbers its cells row by row and links those that share a side.
func grid(c *call, _ *rand.Rand) *Network {
	rows, columns := c.size(0), c.size(len(c.args)-1)
	if cells := float64(rows) * float64(columns); !c.fits(cells, 4*cells) {
		return nil
	}
	n := rows * columns
	g := newNetwork(Range(1, n), 4*n-2*rows-2*columns)
	for i := range n {
		if i >= columns {
			g.put(i-columns, 1)
		}
		if i%columns > 0 {
			g.put(i-1, 1)
		}
		if i%columns < columns-1 {
			g.put(i+1, 1)
		}
		if i+columns < n {
			g.put(i+columns, 1)
		}
		g.endRow()
	}
	return g
}

// preferentialAttachment is the undirected model of Barabási and Albert. It starts from a star
// of m+1 nodes, and links each later node to m distinct earlier ones, drawn by degree.
func preferentialAttachment(c *call, rng *rand.Rand) *Network {
	n, m := c.size(0), c.size(1)
	c.require(m < n, 1, "less than n", float64(m))
	const endBytes, nodeBytes = 4, 12
	arcs := 2 * float64(m) * float64(n-m)
	c.needs(arcs, (ArcBytes+endBytes)*arcs+nodeBytes*float64(n))
	if !c.fits(float64(n), arcs) {
		return nil
	}
	// Edge k joins ends[2k] and ends[2k+1], so a node appears as often as its degree.
	ends := make([]int32, 0, 2*m*(n-m))
	for j := range int32(m) {
		ends = append(ends, 0, j+1)
	}
	chosenBy := make([]int32, n)
	for i := int32(m + 1); i < int32(n); i++ {
		if c.stopped() {
			return nil
		}
		for earlier := len(ends); len(ends) < earlier+2*m; {
			if j := ends[rng.IntN(earlier)]; chosenBy[j] != i {
				chosenBy[j] = i
				ends = append(ends, i, j)
			}
		}
	}
	g := &Network{Range(1, n), rowStarts(n, ends), memory.Make[int32](len(ends)), memory.Make[float64](len(ends))}
	next := slices.Clone(g.Start)
	for k, i := range ends {
		g.Column[next[i]], g.Weight[next[i]] = ends[k^1], 1
		next[i]++
	}
	g.tidyRows()
	return g
}
