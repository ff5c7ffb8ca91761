package network

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// A graphMLReader reads GraphML. Nested graphs are flattened, and ports ignored.
type graphMLReader struct {
	declaredGraph
	keys       map[string]graphMLKey
	key        graphMLKey // the one being declared
	graphs     int        // at the top level
	undirected []bool     // the default of each open graph
	openNodes  []int32
	edge       *openEdge
}

type graphMLKey struct {
	name      string
	edge      *attribute // nil unless it is declared for edges
	isDrawing bool       // it holds yEd's graphics
}

func readGraphML(r *reader) (fileNodes, error) {
	g := &graphMLReader{declaredGraph: declaredGraph{reader: r}, keys: map[string]graphMLKey{}}
	if err := r.walkXML("graphml", g.start, g.end); err != nil {
		return fileNodes{}, err
	}
	if _, isCytoscape := g.keys["SUID"]; isCytoscape {
		return g.nodes(always) // its ids are serial numbers
	}
	return g.nodes(areGenerated)
}

// areGenerated reports whether ids are like n0, n1, which igraph and yEd make up. NetworkX
// writes the nodes' own labels as ids.
func areGenerated(ids []string) bool {
	return !slices.ContainsFunc(ids, func(id string) bool { return id[0] != 'n' || strings.Trim(id, "n:0123456789") != "" })
}

func (g *graphMLReader) start(e *element) error {
	switch {
	case e.name == "key" && e.parent == "graphml":
		g.key = graphMLKey{name: cmp.Or(e.get("attr.name"), e.get("id")), isDrawing: e.get("yfiles.type") != ""}
		if domain := e.get("for"); (domain == "edge" || domain == "all" || domain == "") && !g.key.isDrawing {
			g.key.edge = g.weights.declare(g.key.name, e.get("attr.type"))
		}
		g.keys[e.get("id")] = g.key
	case e.name == "graph":
		return g.startGraph(e)
	case e.name == "hyperedge" || e.name == "locator":
		return g.Errorf(e.line, "a network cannot be read from a file with <%s>", e.name)
	case e.name != "node" && e.name != "edge":
	case e.parent != "graph":
		return g.Errorf(e.line, "<%s> must be directly inside <graph>", e.name)
	case e.name == "node":
		i, err := g.declare(e.get("id"), e.line)
		g.openNodes = append(g.openNodes, i)
		return err
	default:
		g.edge = &openEdge{e.get("source"), e.get("target"), g.undirected[len(g.undirected)-1], e.line}
		if written := e.get("directed"); written != "" {
			directed, err := strconv.ParseBool(written)
			if err != nil {
				return g.Errorf(e.line, `directed must be "true" or "false", not %s`, text.Quote(written))
			}
			g.edge.undirected, g.directionStated = !directed, true
		}
	}
	return nil
}

func (g *graphMLReader) startGraph(e *element) error {
	if g.edge != nil {
		return g.Errorf(e.line, "a graph inside an edge cannot be read")
	}
	undirected := false
	if depth := len(g.undirected); depth > 0 {
		undirected = g.undirected[depth-1]
		g.Notef("nested graphs are flattened")
	} else if g.graphs++; g.graphs > 1 {
		return g.Errorf(e.line, "a second graph starts here; save each in a file of its own")
	}
	if written := e.get("edgedefault"); written != "" {
		if undirected, g.directionStated = isUndirected([]byte(written)); !g.directionStated {
			return g.Errorf(e.line, `edgedefault must be "directed" or "undirected", not %s`, text.Quote(written))
		}
	}
	g.undirected = append(g.undirected, undirected)
	return nil
}

func (g *graphMLReader) end(e *element) error {
	switch {
	case e.name == "default" && e.parent == "key" && g.key.edge != nil:
		g.weights.setDefault(g.key.edge, e.text, e.line)
	case e.name == "graph":
		g.undirected = g.undirected[:len(g.undirected)-1]
	case e.name == "node":
		g.openNodes = g.openNodes[:len(g.openNodes)-1]
	case e.name == "edge":
		edge := *g.edge
		g.edge = nil
		return g.addEdge(edge)
	case e.name == "data" && e.parent == "edge":
		// Cytoscape gives edges the keys that it declared for nodes.
		if key := g.keys[e.get("key")]; !key.isDrawing {
			g.weights.offer(g.weights.attribute([]byte(cmp.Or(key.name, e.get("key")))), e.text, e.line)
		}
	case e.name == "data" && e.parent == "node" || e.name == "NodeLabel" && len(g.openNodes) > 0:
		name, key := &g.names[g.openNodes[len(g.openNodes)-1]], strings.ToLower(g.keys[e.get("key")].name)
		if key == "name" || *name == "" && (key == "label" || e.name == "NodeLabel") {
			*name = string(e.text)
		}
	}
	return nil
}
