package network

import (
	"math/bits"
	"slices"

	"github.com/alphagame/alphagame/internal/base/memory"
	"github.com/alphagame/alphagame/internal/base/parallel"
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
	l.eachBlock(func(_ int, block []arc) {
		for k := range block {
			a := &block[k]
			a.from, a.to = position[a.from], position[a.to]
		}
	})
}

// eachBlock shares the blocks among the cores.
func (l *arcList) eachBlock(work func(k int, block []arc)) {
	spread(l.size, len(l.blocks), func() func(int) { return func(k int) { work(k, l.blocks[k]) } })
}

// spread is parallel.For on tasks that have so many arcs in all. Few are not worth waking a core.
func spread(arcs, tasks int, start func() func(task int)) {
	const few = 1 << 16
	if arcs > few {
		parallel.For(tasks, start)
		return
	}
	run := start()
	for task := range tasks {
		run(task)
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
	bands := n>>shift + 1
	next := make([][]int32, len(l.blocks)) // where each block writes in each band
	l.eachBlock(func(k int, block []arc) {
		sizes := make([]int32, bands)
		for _, a := range block {
			sizes[a.from>>shift]++
		}
		next[k] = sizes
	})
	starts, at := make([]int32, bands+1), int32(0)
	for band := range bands {
		for _, places := range next {
			places[band], at = at, at+places[band]
		}
		starts[band+1] = at
	}
	rowInBand := memory.Make[uint16](l.size)
	l.eachBlock(func(k int, block []arc) {
		places := next[k]
		for _, a := range block {
			at := places[a.from>>shift]
			places[a.from>>shift]++
			g.Column[at], g.Weight[at], rowInBand[at] = a.to, a.weight, uint16(a.from&(1<<shift-1))
		}
	})
	spread(l.size, bands, func() func(int) {
		var entries rowEntries
		return func(band int) {
			lo, hi := starts[band], starts[band+1]
			ends := g.Start[band<<shift+1 : min((band+1)<<shift, n)+1]
			entries.columns, entries.weights = append(entries.columns[:0], g.Column[lo:hi]...), append(entries.weights[:0], g.Weight[lo:hi]...)
			g.placeBand(ends, lo, rowInBand[lo:hi], &entries)
		}
	})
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
	g.sortRows()
	kept, lo := int32(0), int32(0)
	for i := range g.Nodes.Len() {
		hi := g.Start[i+1]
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

func (g *Network) sortRows() {
	n := g.Nodes.Len()
	spread(g.Arcs(), (n+parallel.Stretch-1)/parallel.Stretch, func() func(int) {
		row := new(rowEntries)
		return func(task int) {
			for i := task * parallel.Stretch; i < min((task+1)*parallel.Stretch, n); i++ {
				row.columns, row.weights = g.row(i)
				row.sort()
			}
		}
	})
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
