package autodiff

// A graph may hold millions of expressions, so its tables are slices of Exprs, which take a tenth of a map's room.

import (
	"math"
	"math/bits"
	"sync"
)

// absent marks an empty place in the index.
const absent Expr = -1

// golden is 2⁶⁴ over the golden ratio, the multiplier of Fibonacci hashing.
const golden = 0x9E3779B97F4A7C15

// intern returns the one expression that is n. The index is open-addressed, and at most half full.
func (g *Graph) intern(n node) Expr {
	if 2*len(g.nodes) >= len(g.index) {
		g.reindex()
	}
	place := g.find(n)
	if *place == absent {
		*place = g.push(n)
	}
	return *place
}

// find returns the place in the index that holds n, or should.
func (g *Graph) find(n node) *Expr {
	hash := ((uint64(n.x)<<32|uint64(n.y))*golden + math.Float64bits(n.value) + uint64(n.op)) * golden
	mask := uint64(len(g.index) - 1)
	for k := hash >> bits.LeadingZeros64(mask); ; k = (k + 1) & mask {
		if e := g.index[k]; e == absent || g.nodes[e] == n {
			return &g.index[k]
		}
	}
}

func (g *Graph) reindex() {
	const smallest = 32 // holds most single formulas
	g.index = make([]Expr, 2<<bits.Len(uint(max(len(g.nodes), smallest))))
	for k := range g.index {
		g.index[k] = absent
	}
	for e, n := range g.nodes {
		if n.op != Rounded {
			*g.find(n) = Expr(e)
		}
	}
}

// notes gives each expression an Expr, which is Zero at first. They are pooled, so that a walk over a small part of a
// large graph costs only that part.
type notes struct{ of []Expr }

var spareNotes = sync.Pool{New: func() any { return new(notes) }}

func (g *Graph) borrowNotes() *notes {
	n := spareNotes.Get().(*notes)
	if len(n.of) < len(g.nodes) {
		n.of = make([]Expr, cap(g.nodes))
	}
	return n
}

// giveBack wipes the notes, which must all be on the listed parts.
func (n *notes) giveBack(parts []Expr) {
	for _, e := range parts {
		n.of[e] = Zero
	}
	spareNotes.Put(n)
}
