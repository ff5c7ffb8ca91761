package network

import "github.com/alphagame/alphagame/internal/base/text"

// undirected reports whether the options make every arc run both ways.
func (r *reader) undirected() bool { return r.options.Directed != nil && !*r.options.Directed }

// link adds an arc, or an edge if the file says at this line that it is undirected.
func (r *reader) link(from, to int32, weight float64, undirected bool, line int) error {
	if undirected {
		r.undirectedLines.Add(line)
		r.ties.add(from, to, weight)
	} else {
		r.arcs.add(from, to, weight)
	}
	return r.checkSize(line)
}

func (r *reader) checkSize(line int) error {
	size := r.arcs.size + 2*r.ties.size
	if r.undirected() {
		size += r.arcs.size
	}
	if size > MaxArcs {
		return r.Errorf(line, "the file has more than the limit of %s arcs", text.Grouped(MaxArcs))
	}
	return nil
}

// renumber replaces each node i by position[i].
func (r *reader) renumber(position []int32) {
	r.arcs.renumber(position)
	r.ties.renumber(position)
}

// assemble makes the network from the arcs that a format has read.
func (r *reader) assemble(nodes fileNodes) (*Network, error) {
	if r.undirectedLines.Count > 0 && r.options.Directed != nil && *r.options.Directed {
		return nil, r.Errorf(r.undirectedLines.FirstLine, "the file says that this edge has no direction, so the option directed cannot be true")
	}
	labels, position, err := r.arrange(nodes)
	if err != nil {
		return nil, err
	}
	if labels.Len() == 0 {
		return nil, r.Errorf(0, "the network has no nodes")
	}
	if err := r.Interrupted(); err != nil {
		return nil, err
	}
	if position != nil {
		r.renumber(position)
	}
	g, err := r.merge(labels)
	if err != nil {
		return nil, err
	}
	if g.Arcs() == 0 {
		r.Warnf(0, "the network has no arcs")
	}
	r.explainDirection(g)
	return g, nil
}

// merge makes one network of the arcs and the ties.
func (r *reader) merge(labels *Labels) (*Network, error) {
	g := r.compress(&r.arcs, labels)
	if r.undirected() {
		if i, j, found := g.lopsidedPair(); found {
			return nil, r.Errorf(0, "the option directed is false, but the weight from %s to %s is %v, and %v the other way; "+
				"read the network as directed, and take symmetrize(G) for the mean or G + transpose(G) for the sum",
				text.Quote(labels.Text(i)), text.Quote(labels.Text(j)), g.At(i, j), g.At(j, i))
		}
		g = bothWays(g)
	}
	if r.ties.size > 0 {
		ties := r.compress(&r.ties, labels)
		// Two weights cannot be one tie's, so these are parallel edges.
		if i, j, found := ties.lopsidedPair(); found {
			r.Warnf(0, "the edge between %s and %s is repeated with another weight; the weights are added up", text.Quote(labels.Text(i)), text.Quote(labels.Text(j)))
		}
		ties = bothWays(ties)
		size := unionSize(g, ties)
		if size < g.Arcs()+ties.Arcs() && r.options.Weight != none {
			r.Warnf(0, "some nodes are joined by both an arc and an undirected edge; the weights are added up")
		}
		g = r.unweighted(combine(g, ties, size, func(x, y float64) float64 { return x + y }))
	}
	if _, err := g.checkFinite(); err != nil {
		return nil, r.Errorf(0, "%w", err)
	}
	return g, nil
}

// compress adds up repeated arcs, and accounts for them.
func (r *reader) compress(list *arcList, labels *Labels) *Network {
	g, repeated := list.compress(labels)
	if zeros := list.size - repeated.count - g.Arcs(); zeros > 0 {
		r.Notef("left out %s of weight 0", text.Count(zeros, "arc"))
	}
	switch {
	case repeated.count > 0 && r.options.Weight == none:
		r.Notef("left out %s", text.Count(repeated.count, "repeated arc"))
	case repeated.count > 0:
		r.Warnf(0, "%s, the first from %s to %s; their weights are added up", text.Count(repeated.count, "repeated arc"),
			text.Quote(labels.Text(repeated.from)), text.Quote(labels.Text(repeated.to)))
	}
	return r.unweighted(g)
}

// unweighted sets every weight to 1, in place, if the option weight asks for that.
func (r *reader) unweighted(g *Network) *Network {
	if r.options.Weight == none {
		r.Notef("every weight is 1")
		for k := range g.Weight {
			g.Weight[k] = 1
		}
	}
	return g
}

// bothWays makes each arc a tie. One that is listed both ways alike is one tie.
func bothWays(g *Network) *Network {
	t := g.Transpose()
	return combine(g, t, unionSize(g, t), func(x, y float64) float64 {
		if x == y {
			return x
		}
		return x + y
	})
}

// lopsidedPair finds two nodes with arcs both ways, of different weights.
func (g *Network) lopsidedPair() (from, to int, found bool) {
	for i := range g.Nodes.Len() {
		columns, weights := g.row(i)
		for k, j := range columns {
			if int(j) <= i {
				continue
			}
			if back := g.At(int(j), i); back != 0 && back != weights[k] {
				return i, int(j), true
			}
		}
	}
	return 0, 0, false
}

func (r *reader) explainDirection(g *Network) {
	switch {
	case r.undirected():
		r.Notef("undirected, by the option directed: each edge is an arc both ways")
	case r.undirectedLines.Count > 0:
		r.Notef("the file has %s, each read as an arc both ways", text.Count(r.undirectedLines.Count, "undirected edge"))
	default:
		r.Notef("directed: an arc from s to t is G[s, t]")
		if !r.directionStated && r.options.Directed == nil && g.isOneWay() {
			r.Warnf(0, "no arc is returned, and the file does not say whether it is directed; it is read as directed, "+
				"so set the option directed to false if each edge runs both ways, or to true to confirm")
		}
	}
}

// isOneWay reports whether g has arcs between distinct nodes and none of them is returned.
func (g *Network) isOneWay() bool {
	n, between := g.Nodes.Len(), false
	for i := range n {
		columns, _ := g.row(i)
		for _, j := range columns {
			between = between || int(j) != i
			if int(j) > i && g.At(int(j), i) != 0 {
				return false
			}
		}
	}
	return between
}
