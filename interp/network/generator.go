package network

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/alphagame/alphagame/internal/base/memory"
	"github.com/alphagame/alphagame/internal/base/text"
)

// A Generator is a function of the language that builds a network on the nodes 1..n, in
// time proportional to its nodes and arcs.
type Generator struct {
	Name       string
	Parameters []string
	Optional   int // how many of the last parameters may be left out

	// Generate takes one list for each argument, of one number unless the user wrote a list.
	// It refuses a network beyond MaxNodes, MaxArcs or the memory at hand before building it,
	// and stops when ctx ends.
	Generate func(ctx context.Context, rng *rand.Rand, args [][]float64) (*Network, error)
}

// Generators lists every generator. The first six are the paper's models.
var Generators = []Generator{
	generator("complete_with_errors", "n eps", 0, completeWithErrors),
	generator("complete_with_influencer", "n eps w", 0, completeWithInfluencer),
	generator("signed_complete", "n eps delta", 0, signedComplete),
	generator("erdos_renyi", "n p", 0, erdosRenyi),
	generator("small_world", "n d p", 0, smallWorld),
	generator("erased_star", "n p", 0, erasedStar),
	generator("complete", "n", 0, complete),
	generator("ring", "n d", 1, ring),
	generator("star", "n", 0, star),
	generator("grid", "rows columns", 1, grid),
	generator("block_model", "sizes p_in p_out", 0, blockModel),
	generator("preferential_attachment", "n m", 0, preferentialAttachment),
}

// A model builds a network. It returns nil if the call does not fit.
type model func(c *call, rng *rand.Rand) *Network

func generator(name, parameters string, optional int, build model) Generator {
	names := strings.Fields(parameters)
	signature := name + "(" + strings.Join(names, ", ") + ")"
	return Generator{name, names, optional, func(ctx context.Context, rng *rand.Rand, args [][]float64) (*Network, error) {
		if len(args) > len(names) || len(args) < len(names)-optional {
			return nil, fmt.Errorf("%s cannot take %s", signature, text.Count(len(args), "argument"))
		}
		c := &call{ctx: ctx, names: names, args: args}
		g := build(c, rng)
		if c.err != nil {
			return nil, fmt.Errorf("%s: %w", signature, c.err)
		}
		return g, nil
	}}
}

// A call hands out a generator's arguments by position and keeps the first fault among them.
type call struct {
	ctx   context.Context
	names []string
	args  [][]float64
	err   error
}

func (c *call) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

// stopped looks at the context, for a loop over nodes. A model that is stopped returns nil.
func (c *call) stopped() bool {
	c.fail(c.ctx.Err())
	return c.err != nil
}

func (c *call) require(ok bool, k int, want string, got float64) {
	if !ok {
		c.fail(fmt.Errorf("%s must be %s, but it is %.12g", c.names[k], want, got))
	}
}

func (c *call) number(k int) float64 {
	if len(c.args[k]) != 1 {
		c.fail(fmt.Errorf("%s must be one number, not a list", c.names[k]))
		return 0
	}
	x := c.args[k][0]
	c.require(finite(x), k, "a finite number", x)
	return x
}

func (c *call) probability(k int) float64 {
	p := c.number(k)
	c.require(0 <= p && p <= 1, k, "a probability, from 0 to 1", p)
	return p
}

// halfWidth returns the half-width of an interval of weights about center.
func (c *call) halfWidth(k int, center float64) float64 {
	eps := c.number(k)
	c.require(eps >= 0, k, "0 or more", eps)
	c.require(finite(math.Abs(center)+eps), k, "small enough for the weights to be finite", eps)
	return eps
}

// whole forgives rounding, as in 0.1 * 30.
func (c *call) whole(k int, x float64, least int) int {
	rounded := math.Round(x)
	c.require(math.Abs(x-rounded) <= 1e-12*rounded && rounded >= float64(least), k,
		fmt.Sprintf("a whole number, %d or more", least), x)
	c.fail(checkNodes(rounded))
	if c.err != nil {
		return least
	}
	return int(rounded)
}

// size returns a number of nodes.
func (c *call) size(k int) int { return c.whole(k, c.number(k), 1) }

// reach returns how many neighbours a node has on each side, in a ring of n.
func (c *call) reach(k, n int) int {
	d := c.whole(k, c.number(k), 0)
	c.require(2*d < n, k, fmt.Sprintf("less than half of n = %d, as it counts the neighbours on each side", n), float64(d))
	return d
}

// needs is for a model that takes more bytes than its network does. It comes before fits.
func (c *call) needs(arcs, bytes float64) {
	if c.err == nil && arcs <= MaxArcs {
		c.fail(memory.Need(bytes))
	}
}

// fits reports whether the arguments are sound and a network of this size is allowed.
func (c *call) fits(nodes, arcs float64) bool {
	c.fail(checkNodes(nodes))
	c.fail(checkArcs(arcs))
	return c.err == nil
}
