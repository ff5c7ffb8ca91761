package interp

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
	"slices"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp/network"
)

// define runs a param, set, network, players or let statement.
func (c *compiler) define(d *dsl.Definition) {
	if d.IsEntry {
		return // its table has taken it
	}
	if d.Symbol.Kind == dsl.KindLet || c.lifting != nil && c.lifting.derived[d.Symbol] {
		c.lets[d.Symbol] = d
		return
	}
	own := newStream(c.seed, d.Symbol.Name)
	c.random, c.streams, c.notes = rand.New(&own.now), append(c.streams, own), nil
	v := c.settled(d)
	switch {
	case d.Symbol.Kind == dsl.KindNetwork:
		c.networks = append(c.networks, Network{d.Symbol.Name, v.object.(*network.Network), c.notes})
	case d.Symbol.Kind == dsl.KindPlayers:
		c.declareGroup(d.Symbol, v.object.(*set).labels)
	case c.lifting != nil && c.lifting.table == d:
		c.liftTable(d, v.object.(*table))
	}
	c.meanings[d.Symbol] = c.literal(d.Symbol, v)
}

func (c *compiler) valueOf(d *dsl.Definition) value {
	switch data, given := c.data[d.Symbol.Name]; {
	case given && d.Symbol.Kind == dsl.KindNetwork:
		return value{object: c.givenNetwork(d, data)}
	case given && d.Symbol.Kind != dsl.KindParam:
		return wholeSet(c.givenSet(d, data))
	case d.Symbol.Kind == dsl.KindNetwork:
		return value{object: c.defineNetwork(d)}
	case d.Symbol.Kind != dsl.KindParam:
		return wholeSet(c.labels(c.expandAs(dsl.TypeSet, d.Value, 0)))
	case d.Domain == nil:
		return c.evaluate(c.expand(d.Value, 0))
	}
	t := c.tabulate(d)
	if d.Entries != nil {
		c.meanings[d.Symbol] = c.literal(d.Symbol, value{object: t}) // which the entries may use
		t = c.withEntries(t, d.Entries)
	}
	return value{object: t}
}

func (c *compiler) defineNetwork(d *dsl.Definition) *network.Network {
	if d.Domain != nil {
		return c.networkByFormula(d)
	}
	return c.network(c.expandAs(dsl.TypeNetwork, d.Value, 0))
}

// stream gives each declaration draws of its own, so that adding one leaves the others' alone.
type stream struct{ start, now rand.PCG }

func newStream(seed uint64, name string) *stream {
	digest := sha256.Sum256(append(binary.LittleEndian.AppendUint64(nil, seed), name...))
	start := *rand.NewPCG(binary.LittleEndian.Uint64(digest[:]), binary.LittleEndian.Uint64(digest[8:]))
	return &stream{start, start}
}

// drew reports whether the seed has played any part.
func (c *compiler) drew() bool {
	return slices.ContainsFunc(c.streams, func(s *stream) bool { return s.now != s.start })
}
