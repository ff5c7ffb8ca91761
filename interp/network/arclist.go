package network

import (
	"math/bits"
	"slices"

	"github.com/alphagame/alphagame/internal/base/memory"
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
		l.blocks = append(l.blocks, memory.Make[arc](min(64+l.size, 1<<18))[:0])
		last++
	}
	l.blocks[last] = append(l.blocks[last], arc{from, to, weight})
	l.size++
}

// all yields the arcs in the order in which they were added.
func (l *arcList) all(yield func(arc) bool) {
	for _, block := range l.blocks {
		for _, a := range block {
			if !yield(a) {
				return
			}
		}
	}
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
//
// Sending each arc straight to its row would miss the cache twice an arc. So arcs go first to
// a few hundred bands of rows, and then to their rows within a band that the cache can hold.
func (l *arcList) compress(nodes *Labels) (*Network, repeats) {
	n := nodes.Len()
	g := &Network{nodes, make([]int32, n+1), memory.Make[int32](l.size), memory.Make[float64](l.size)}
	shift := min(max(bits.Len(uint(n))-8, 0), 16)
	next := make([]int32, n>>shift+2)
	for _, block := range l.blocks {
		for _, a := range block {
			next[a.from>>shift+1]++
		}
	}
	for band := 1; band < len(next); band++ {
		next[band] += next[band-1]
	}
	rowInBand := memory.Make[uint16](l.size)
	for _, block := range l.blocks {
		for _, a := range block {
			k := next[a.from>>shift]
			next[a.from>>shift]++
			g.Column[k], g.Weight[k], rowInBand[k] = a.to, a.weight, uint16(a.from&(1<<shift-1))
		}
	}
	var band rowEntries
	for first := 0; first < n; first += 1 << shift {
		lo, hi := g.Start[first], next[first>>shift]
		band.columns, band.weights = append(band.columns[:0], g.Column[lo:hi]...), append(band.weights[:0], g.Weight[lo:hi]...)
		g.placeBand(g.Start[first+1:min(first+1<<shift, n)+1], lo, rowInBand[lo:hi], &band)
	}
	return g, g.tidyRows()
}

// placeBand writes a band's entries row by row from position lo, and sets each row's end.
func (g *Network) placeBand(ends []int32, lo int32, rows []uint16, band *rowEntries) {
	for _, i := range rows {
		ends[i]++
	}
	for i, size := range ends {
		ends[i], lo = lo, lo+size
	}
	for k, i := range rows {
		g.Column[ends[i]], g.Weight[ends[i]] = band.columns[k], band.weights[k]
		ends[i]++
	}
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
