package network

import (
	"cmp"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// A gexfReader reads GEXF 1.1 to 1.3. Nested nodes are flattened.
type gexfReader struct {
	declaredGraph
	edgeAttributes map[string]*attribute // by id
	class          string                // of the attributes being declared
	attribute      *attribute            // the one being declared, if edges have it
	graphs         int
	undirected     bool
	edge           openEdge
	inEdge         bool
}

func readGEXF(r *reader) (fileNodes, error) {
	g := &gexfReader{declaredGraph: declaredGraph{reader: r}, edgeAttributes: map[string]*attribute{}}
	r.directionStated, r.weights.absent = true, absentIsOneByDefault
	if err := r.walkXML("gexf", g.start, g.end); err != nil {
		return fileNodes{}, err
	}
	return g.nodes(always)
}

func (g *gexfReader) start(e *element) (err error) {
	switch e.name {
	case "graph":
		if g.graphs++; g.graphs > 1 {
			return g.Errorf(e.line, "a second graph starts here; save each in a file of its own")
		}
		if e.get("mode") == "dynamic" {
			g.warnOfTimes(e.line)
		}
		// The specification makes edges undirected unless the file, or here the user, says otherwise.
		g.undirected, err = g.kind(e, "defaultedgetype", g.options.Directed == nil)
	case "attributes":
		g.class = e.get("class")
	case "attribute":
		g.attribute = nil
		if g.class == "edge" {
			name := cmp.Or(e.get("title"), e.get("id"))
			if strings.EqualFold(name, "weight") {
				name = "weight" // Gephi declares the edges' own weight again, under this title
			}
			g.attribute = g.weights.declare(name, e.get("type"))
			g.edgeAttributes[e.get("id")] = g.attribute
		}
	case "node":
		var i int32
		if i, err = g.declare(e.get("id"), e.line); err == nil {
			g.names[i] = e.get("label")
		}
	case "edge":
		if g.inEdge {
			return g.Errorf(e.line, "an edge cannot be inside another")
		}
		g.edge, g.inEdge = openEdge{source: e.get("source"), target: e.get("target"), line: e.line}, true
		var isKind bool
		g.edge.undirected, isKind = isUndirected([]byte(e.get("type")))
		if !isKind {
			g.edge.undirected = g.undirected
		}
		// NetworkX writes the edge's own attributes named type and label here.
		for _, name := range []string{"type", "label", "kind"} {
			if e.has(name) {
				g.weights.offer(g.weights.attribute([]byte(name)), []byte(e.get(name)), e.line)
			}
		}
		if e.has("weight") {
			g.weights.offer(g.weights.attribute([]byte("weight")), []byte(e.get("weight")), e.line)
		}
	case "attvalue":
		if g.inEdge {
			id := cmp.Or(e.get("for"), e.get("id"))
			a := g.edgeAttributes[id]
			if a == nil {
				a = g.weights.attribute([]byte(id))
			}
			g.weights.offer(a, []byte(e.get("value")), e.line)
		}
	}
	return err
}

// kind reports whether an element's attribute says that edges are undirected.
func (g *gexfReader) kind(e *element, name string, otherwise bool) (bool, error) {
	written := e.get(name)
	if written == "" {
		return otherwise, nil
	}
	undirected, ok := isUndirected([]byte(written))
	if !ok {
		return false, g.Errorf(e.line, `%s must be "directed", "undirected" or "mutual", not %s`, name, text.Quote(written))
	}
	return undirected, nil
}

func (g *gexfReader) end(e *element) error {
	switch {
	case e.name == "default" && e.parent == "attribute" && g.attribute != nil:
		g.weights.setDefault(g.attribute, e.text, e.line)
	case e.name == "edge":
		g.inEdge = false
		return g.addEdge(g.edge)
	}
	return nil
}
