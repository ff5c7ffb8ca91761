// Package network holds the sparse matrices that games are played on, and makes them
// from literals, random models and data files.
//
// Entry [i, j] is row i and column j, and a file's arc from s to t becomes entry [s, t].
// Networks and labels never change once made, so they share memory freely and are safe for
// concurrent use.
package network

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/base/memory"
	"github.com/alphagame/alphagame/internal/base/text"
)

// ArcBytes is the memory of an arc: its column and its weight.
const ArcBytes = 4 + 8

// Limits on one network.
const (
	MaxNodes = 20_000_000
	MaxArcs  = 400_000_000
)

// A Network is a square matrix in compressed sparse rows. Row i holds the entries
// Start[i] to Start[i+1]-1 of Column and Weight. Columns ascend within a row and never
// repeat, and every weight is finite and not zero. Callers must not modify the slices.
type Network struct {
	Nodes  *Labels
	Start  []int32
	Column []int32
	Weight []float64
}

// FromRows returns the network with the given square matrix and the nodes 1..n.
func FromRows(rows [][]float64) (*Network, error) {
	n := len(rows)
	if n == 0 {
		return nil, errors.New("a network needs at least one row")
	}
	g := newNetwork(Range(1, n), 0)
	for i, row := range rows {
		if len(row) != n {
			return nil, fmt.Errorf("a network is square, but this one has %s and row %d has %s",
				text.Count(n, "row"), i+1, text.Count(len(row), "number"))
		}
		for j, w := range row {
			if !finite(w) {
				return nil, fmt.Errorf("the entry in row %d, column %d is not a finite number", i+1, j+1)
			}
			g.put(j, w)
		}
		g.endRow()
	}
	return g, nil
}

// newNetwork returns a network without rows, to be filled in order by put and endRow.
func newNetwork(nodes *Labels, arcs int) *Network {
	return &Network{
		Nodes:  nodes,
		Start:  make([]int32, 1, nodes.Len()+1),
		Column: memory.Make[int32](arcs)[:0],
		Weight: memory.Make[float64](arcs)[:0],
	}
}

func (g *Network) put(column int, weight float64) {
	if weight != 0 {
		g.Column = append(g.Column, int32(column))
		g.Weight = append(g.Weight, weight)
	}
}

func (g *Network) endRow() { g.Start = append(g.Start, int32(len(g.Column))) }

func (g *Network) row(i int) ([]int32, []float64) {
	lo, hi := g.Start[i], g.Start[i+1]
	return g.Column[lo:hi], g.Weight[lo:hi]
}

// Arcs returns the number of entries that are not zero.
func (g *Network) Arcs() int { return len(g.Column) }

// At returns the entry in row i and column j, which are positions in Nodes.
func (g *Network) At(i, j int) float64 {
	columns, weights := g.row(i)
	if k, ok := slices.BinarySearch(columns, int32(j)); ok {
		return weights[k]
	}
	return 0
}

// Transpose returns the network with every arc reversed.
func (g *Network) Transpose() *Network {
	n := g.Nodes.Len()
	t := &Network{g.Nodes, rowStarts(n, g.Column), memory.Make[int32](g.Arcs()), memory.Make[float64](g.Arcs())}
	next := slices.Clone(t.Start)
	for i := range n {
		columns, weights := g.row(i)
		for k, j := range columns {
			t.Column[next[j]], t.Weight[next[j]] = int32(i), weights[k]
			next[j]++
		}
	}
	return t.sharingPattern(g)
}

// rowStarts returns the Start of a network of n nodes whose arcs lie in the given rows.
func rowStarts(n int, rows []int32) []int32 {
	start := make([]int32, n+1)
	for _, i := range rows {
		start[i+1]++
	}
	for i := range n {
		start[i+1] += start[i]
	}
	return start
}

// sharingPattern lets the new network g drop its own pattern if h has the same one.
func (g *Network) sharingPattern(h *Network) *Network {
	if slices.Equal(g.Start, h.Start) && slices.Equal(g.Column, h.Column) {
		g.Start, g.Column = h.Start, h.Column
	}
	return g
}

// Scale returns c times the network.
func (g *Network) Scale(c float64) (*Network, error) {
	if !finite(c) {
		return nil, errors.New("a network can only be multiplied by a finite number")
	}
	return g.mapWeights(func(_, _ int, w float64) float64 { return c * w }).checkFinite()
}

// Divide returns the network divided by c.
func (g *Network) Divide(c float64) (*Network, error) {
	if c == 0 || !finite(c) {
		return nil, errors.New("a network can only be divided by a finite number other than 0")
	}
	return g.mapWeights(func(_, _ int, w float64) float64 { return w / c }).checkFinite()
}

// mapWeights replaces each weight, in row order. The pattern is shared unless one becomes 0.
func (g *Network) mapWeights(f func(i, j int, w float64) float64) *Network {
	h := &Network{g.Nodes, g.Start, g.Column, memory.Make[float64](g.Arcs())}
	for i := range g.Nodes.Len() {
		for k := g.Start[i]; k < g.Start[i+1]; k++ {
			h.Weight[k] = f(i, int(g.Column[k]), g.Weight[k])
		}
	}
	if !slices.Contains(h.Weight, 0) {
		return h
	}
	kept := newNetwork(g.Nodes, g.Arcs())
	for i := range g.Nodes.Len() {
		columns, weights := h.row(i)
		for k, j := range columns {
			kept.put(int(j), weights[k])
		}
		kept.endRow()
	}
	return kept
}

func (g *Network) checkFinite() (*Network, error) {
	for i := range g.Nodes.Len() {
		columns, weights := g.row(i)
		for k, w := range weights {
			if !finite(w) {
				return nil, fmt.Errorf("the weight from %s to %s is too large to represent",
					g.Nodes.Text(i), g.Nodes.Text(int(columns[k])))
			}
		}
	}
	return g, nil
}

// Add returns g + h with its nodes in g's order. The two must have the same node labels,
// in any order.
func (g *Network) Add(h *Network) (*Network, error) {
	h, err := h.reordered(g.Nodes)
	if err != nil {
		return nil, err
	}
	arcs := unionSize(g, h)
	if err := checkArcs(float64(arcs)); err != nil {
		return nil, err
	}
	return combine(g, h, arcs, func(x, y float64) float64 { return x + y }).checkFinite()
}

// reordered returns g with its nodes in another order.
func (g *Network) reordered(nodes *Labels) (*Network, error) {
	if g.Nodes.Equal(nodes) {
		return g, nil
	}
	const differ = "networks must have the same nodes to be added, but %q is only in the %s one"
	position := make([]int32, g.Nodes.Len())
	for i := range position {
		at, ok := nodes.Find(g.Nodes.Text(i))
		if !ok {
			return nil, fmt.Errorf(differ, g.Nodes.Text(i), "second")
		}
		position[i] = int32(at)
	}
	for i := range nodes.Len() {
		if _, ok := g.Nodes.Find(nodes.Text(i)); !ok {
			return nil, fmt.Errorf(differ, nodes.Text(i), "first")
		}
	}
	var arcs arcList
	for i := range position {
		columns, weights := g.row(i)
		for k, j := range columns {
			arcs.add(position[i], position[j], weights[k])
		}
	}
	h, _ := arcs.compress(nodes)
	return h, nil
}

// mergeRows visits, in ascending order, each column where g or h has an entry in row i.
func mergeRows(g, h *Network, i int, visit func(j int, x, y float64)) {
	gc, gw := g.row(i)
	hc, hw := h.row(i)
	for a, b := 0, 0; a < len(gc) || b < len(hc); {
		switch {
		case b == len(hc) || a < len(gc) && gc[a] < hc[b]:
			visit(int(gc[a]), gw[a], 0)
			a++
		case a == len(gc) || hc[b] < gc[a]:
			visit(int(hc[b]), 0, hw[b])
			b++
		default:
			visit(int(gc[a]), gw[a], hw[b])
			a++
			b++
		}
	}
}

func unionSize(g, h *Network) int {
	size := 0
	for i := range g.Nodes.Len() {
		mergeRows(g, h, i, func(int, float64, float64) { size++ })
	}
	return size
}

// combine applies f entry by entry to two networks whose union has the given number of arcs.
func combine(g, h *Network, arcs int, f func(x, y float64) float64) *Network {
	sum := newNetwork(g.Nodes, arcs)
	for i := range g.Nodes.Len() {
		mergeRows(g, h, i, func(j int, x, y float64) { sum.put(j, f(x, y)) })
		sum.endRow()
	}
	return sum.sharingPattern(g)
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func checkNodes(n float64) error {
	if n > MaxNodes {
		return fmt.Errorf("%s nodes are more than the limit of %s", text.Grouped(n), text.Grouped(MaxNodes))
	}
	return nil
}

// checkArcs refuses a network that is past the limit, or that the memory cannot hold.
func checkArcs(n float64) error {
	if n > MaxArcs {
		return fmt.Errorf("%s arcs are more than the limit of %s", text.Grouped(n), text.Grouped(MaxArcs))
	}
	return memory.Need(n * ArcBytes)
}
