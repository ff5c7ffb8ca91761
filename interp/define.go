package interp

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp/network"
)

// define runs a param, set, network, players or let statement.
func (c *compiler) define(d *dsl.Definition) {
	if d.IsEntry {
		return // its table has taken it
	}
	c.random, c.notes = stream(c.seed, d.Symbol.Name), nil
	var v value
	switch d.Symbol.Kind {
	case dsl.KindLet:
		c.lets[d.Symbol] = d
		return
	case dsl.KindNetwork:
		g := c.defineNetwork(d)
		c.networks, v = append(c.networks, Network{d.Symbol.Name, g, c.notes}), value{object: g}
	case dsl.KindSet:
		v = wholeSet(c.labels(c.expandAs(dsl.TypeSet, d.Value, 0)))
	case dsl.KindPlayers:
		labels := c.labels(c.expandAs(dsl.TypeSet, d.Value, 0))
		c.declareGroup(d.Symbol, labels)
		v = wholeSet(labels)
	default:
		if len(d.Domain) == 0 {
			v = c.evaluate(c.expand(d.Value, 0))
		} else {
			v = value{object: c.tabulate(d)}
		}
	}
	c.meanings[d.Symbol] = c.literal(d.Symbol, v)
	if d.Entries != nil {
		c.meanings[d.Symbol] = c.literal(d.Symbol, value{object: c.withEntries(v.object.(*table), d.Entries)})
	}
}

func (c *compiler) defineNetwork(d *dsl.Definition) *network.Network {
	if d.Domain != nil {
		return c.networkByFormula(d)
	}
	return c.network(c.expandAs(dsl.TypeNetwork, d.Value, 0))
}

// stream gives each declaration draws of its own, so that adding one leaves the others' alone.
func stream(seed uint64, name string) *rand.Rand {
	digest := sha256.Sum256(append(binary.LittleEndian.AppendUint64(nil, seed), name...))
	return rand.New(rand.NewPCG(binary.LittleEndian.Uint64(digest[:]), binary.LittleEndian.Uint64(digest[8:])))
}
