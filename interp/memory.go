package interp

import (
	"context"
	"errors"
	"slices"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/memory"
	"github.com/alphagame/alphagame/interp/network"
)

// The least bytes that each thing takes while a game is compiled, so that none that would fit is refused.
const (
	numberBytes = 8
	valueBytes  = 32
	actionBytes = 36 // its ends, twice over, and its owner
	pickBytes   = 4  // a term of a sum that is written out
	cellBytes   = 4  // a weight or a constant
	nodeBytes   = 32 // of an expression graph
)

// footprint is what a compiler knows of the memory that it has taken.
type footprint struct {
	unseen   int      // bytes since the last look
	heaviest int      // the most for one part of the game
	blamed   dsl.Span // that part
}

// MemoryHint says what to do about a game that is too large for the memory at hand.
const MemoryHint = "make the game smaller or its networks sparser, or allow it more memory"

// hintFor returns MemoryHint for an error that it suits.
func hintFor(err error) string {
	if _, short := errors.AsType[*memory.Shortage](err); short {
		return MemoryHint
	}
	return ""
}

// need refuses the game unless so many more bytes can be had, for a part of it.
func (c *compiler) need(at dsl.Node, bytes int) {
	c.noteSize(at, bytes)
	if c.unseen += bytes; c.unseen < memory.Slight {
		return
	}
	c.look(at, bytes)
}

func (c *compiler) look(at dsl.Node, bytes int) {
	c.unseen = 0
	if err := memory.Need(float64(bytes)); err != nil {
		c.active = 0
		c.fail(at, MemoryHint, "%v", err)
	}
}

type heaviestKey struct{}

// WithHeaviest returns a context under which compiling tells of each large part of a game that takes more memory than
// any before it. The diagnostic has only a place. It is where to point if the memory runs out later.
func WithHeaviest(ctx context.Context, tell func(dsl.Diagnostic)) context.Context {
	return context.WithValue(ctx, heaviestKey{}, tell)
}

func (c *compiler) noteSize(at dsl.Node, bytes int) {
	if bytes <= max(c.heaviest, memory.Slight) {
		return
	}
	c.heaviest, c.blamed = bytes, at.Where()
	if tell, wanted := c.ctx.Value(heaviestKey{}).(func(dsl.Diagnostic)); wanted {
		tell(dsl.Diagnostic{Source: c.source, Span: c.blamed})
	}
}

// grown returns a list with room for more items, each of so many bytes, or else refuses the game.
func grown[T any](c *compiler, at dsl.Node, list []T, more, bytes int) []T {
	if more <= cap(list)-len(list) {
		return list
	}
	c.need(at, (len(list)+more)*bytes)
	return slices.Grow(list, more)
}

// newArcs returns the two lists of a sparse matrix, empty, or else refuses the game.
func (c *compiler) newArcs(at dsl.Node, arcs estimate) (columns []int32, weights []float64) {
	if arcs.least == 0 {
		return nil, nil
	}
	c.need(at, arcs.least*network.ArcBytes)
	if memory.Need(float64(arcs.ample*network.ArcBytes)) != nil {
		arcs.ample = arcs.least
	}
	return make([]int32, 0, arcs.ample), make([]float64, 0, arcs.ample)
}

// roomForArc returns those lists with room for one more.
func (c *compiler) roomForArc(at dsl.Node, columns []int32, weights []float64) ([]int32, []float64) {
	return grown(c, at, columns, 1, network.ArcBytes-numberBytes), grown(c, at, weights, 1, numberBytes)
}
