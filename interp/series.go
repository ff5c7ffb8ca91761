package interp

import (
	"context"
	"maps"
	"sync"
	"sync/atomic"
)

// Series is one game under many seeds. Its file is read and checked once, and a game that draws nothing at random is
// also compiled once. Goroutines may share it.
type Series struct {
	checked func() (*compiler, error)
	fixed   atomic.Pointer[Game]
}

// NewSeries does no work yet. It ignores Options.Seed.
func NewSeries(path string, options Options) *Series {
	return &Series{checked: sync.OnceValues(func() (*compiler, error) {
		text, err := readGame(path, options)
		if err != nil {
			return nil, unreadable(path, err)
		}
		c := newCompiler(context.Background(), 0)
		return c, c.check(path, text, options)
	})}
}

// Load is the function [Load] with a seed. If the game draws nothing, every call returns the same one.
func (s *Series) Load(ctx context.Context, seed uint64) (*Game, error) {
	if fixed := s.fixed.Load(); fixed != nil {
		return fixed, nil
	}
	checked, err := s.checked()
	if err != nil {
		return nil, err
	}
	c := checked.again()
	c.ctx, c.seed, c.kept = ctx, seed, maps.Clone(c.kept)
	game, err := c.run(c.statements)
	if err != nil || c.drew() {
		return game, err
	}
	s.fixed.CompareAndSwap(nil, game)
	return s.fixed.Load(), nil
}
