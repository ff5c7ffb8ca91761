package network

import "github.com/alphagame/alphagame/internal/base/text"

// undirected reports whether the options make every arc run both ways.
func (r *reader) undirected() bool { return r.options.Directed != nil && !*r.options.Directed }

// link adds an arc, or an edge if the file says at this line that it is undirected.
func (r *reader) link(from, to int32, weight float64, undirected bool, line int) error {
	r.arcs.add(from, to, weight)
	if undirected {
		r.undirectedLines.Add(line)
	}
	if (undirected || r.undirected()) && from != to {
		r.arcs.add(to, from, weight)
	}
	return r.checkSize(line)
}

func (r *reader) checkSize(line int) error {
	if r.arcs.size > MaxArcs {
		return r.Errorf(line, "the file has more than the limit of %s arcs", text.Grouped(MaxArcs))
	}
	return nil
}

// mirror makes a matrix undirected. Each pair may be given once, or twice alike.
func (r *reader) mirror(nodes fileNodes) error {
	g, repeated := r.arcs.compress(Range(1, nodes.count))
	if err := r.reportRepeats(g, repeated); err != nil {
		return err
	}
	r.arcs = arcList{}
	for i := range nodes.count {
		columns, weights := g.row(i)
		for k, j := range columns {
			back := g.At(int(j), i)
			if back != 0 && back != weights[k] {
				return r.Errorf(nodes.line(i), "the option directed is false, but the matrix has %v in row %d, column %d and %v the other way; "+
					"read it as directed and use symmetrize", weights[k], i+1, j+1, back)
			}
			if back == 0 || i <= int(j) {
				if err := r.link(int32(i), j, weights[k], false, nodes.line(i)); err != nil {
					return err
				}
			}
		}
	}
	return nil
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
		r.arcs.renumber(position)
	}
	g, repeated := r.arcs.compress(labels)
	if err := r.reportRepeats(g, repeated); err != nil {
		return nil, err
	}
	if zeros := r.arcs.size - repeated.count - g.Arcs(); zeros > 0 {
		r.Notef("left out %s of weight 0", text.Count(zeros, "arc"))
	}
	if g.Arcs() == 0 {
		r.Warnf(0, "the network has no arcs")
	}
	r.explainDirection(g)
	return g, nil
}

func (r *reader) reportRepeats(g *Network, repeated repeats) error {
	if repeated.count == 0 {
		return nil
	}
	r.Warnf(0, "%s, the first from %s to %s; their weights are added up", text.Count(repeated.count, "repeated arc"),
		text.Quote(g.Nodes.Text(repeated.from)), text.Quote(g.Nodes.Text(repeated.to)))
	if _, err := g.checkFinite(); err != nil {
		return r.Errorf(0, "%w", err)
	}
	return nil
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
