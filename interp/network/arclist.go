package network

import (
	"slices"
)

type arc struct {
	from, to int32
	weight   float64
}

// An arcList collects arcs in any order. It grows by blocks, so nothing is copied as it grows.
type arcList struct {
	blocks [][]arc
	size   int
}

func (l *arcList) add(from, to int32, weight float64) {
	last := len(l.blocks) - 1
	if last < 0 || len(l.blocks[last]) == cap(l.blocks[last]) {
		l.blocks = append(l.blocks, make([]arc, 0, min(64+l.size, 1<<18)))
		last++
	}
	l.blocks[last] = append(l.blocks[last], arc{from, to, weight})
	l.size++
}

// renumber replaces each node i by position[i].
func (l *arcList) renumber(position []int32) {
	for _, block := range l.blocks {
		for k := range block {
			a := &block[k]
			a.from, a.to = position[a.from], position[a.to]
		}
	}
}

// repeats counts the arcs that were added to an earlier one, and remembers one of them.
type repeats struct {
	count    int
	from, to int
}

// compress returns the network of the arcs. Repeated arcs add up in the order of the list,
// which may overflow.
func (l *arcList) compress(nodes *Labels) (*Network, repeats) {
	n := nodes.Len()
	g := &Network{nodes, make([]int32, n+1), make([]int32, l.size), make([]float64, l.size)}
	for _, block := range l.blocks {
		for _, a := range block {
			g.Start[a.from+1]++
		}
	}
	for i := range n {
		g.Start[i+1] += g.Start[i]
	}
	next := slices.Clone(g.Start)
	for _, block := range l.blocks {
		for _, a := range block {
			k := next[a.from]
			next[a.from]++
			g.Column[k], g.Weight[k] = a.to, a.weight
		}
	}
	return g, g.tidyRows()
}

// tidyRows sorts each row, adds up repeated entries and drops zeros, all in place.
func (g *Network) tidyRows() repeats {
	var repeated repeats
	row := new(rowEntries)
	kept, lo := int32(0), int32(0)
	for i := range g.Nodes.Len() {
		hi := g.Start[i+1]
		row.columns, row.weights = g.Column[lo:hi], g.Weight[lo:hi]
		row.sort()
		for lo < hi {
			j, w := g.Column[lo], g.Weight[lo]
			for lo++; lo < hi && g.Column[lo] == j; lo++ {
				w += g.Weight[lo]
				if repeated.count++; repeated.count == 1 {
					repeated.from, repeated.to = i, int(j)
				}
			}
			if w != 0 {
				g.Column[kept], g.Weight[kept] = j, w
				kept++
			}
		}
		g.Start[i+1] = kept
	}
	g.Column, g.Weight = g.Column[:kept], g.Weight[:kept]
	return repeated
}

// rowEntries sorts one row by column.
type rowEntries struct {
	columns []int32
	weights []float64
	keys    []uint64
	scratch []float64
}

// sort is stable, so that the two directions of a repeated undirected edge add up alike.
func (r *rowEntries) sort() {
	columns, weights := r.columns, r.weights
	if len(columns) <= 32 {
		for k := 1; k < len(columns); k++ {
			j, w, at := columns[k], weights[k], k
			for ; at > 0 && columns[at-1] > j; at-- {
				columns[at], weights[at] = columns[at-1], weights[at-1]
			}
			columns[at], weights[at] = j, w
		}
		return
	}
	if slices.IsSorted(columns) {
		return
	}
	r.keys, r.scratch = r.keys[:0], append(r.scratch[:0], weights...)
	for k, j := range columns {
		r.keys = append(r.keys, uint64(j)<<32|uint64(k))
	}
	slices.Sort(r.keys)
	for k, key := range r.keys {
		columns[k], weights[k] = int32(key>>32), r.scratch[uint32(key)]
	}
}
