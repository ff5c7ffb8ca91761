package network

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"sync"

	"github.com/alphagame/alphagame/internal/table/input"
)

var jsonOpening = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*\{\s*"[^"\n]*"\s*:`) })

func isJSONObject(head []byte) bool { return jsonOpening().Match(head) }

// A nodeLinkReader reads the JSON of NetworkX's node_link_data and of D3: an object with a list
// of nodes, and a list of edges or links.
type nodeLinkReader struct {
	declaredGraph
	source  *boundedBytes
	decoder *json.Decoder
	lists   map[string]bool // those that have been read
}

func readNodeLink(r *reader) (fileNodes, error) {
	source := &boundedBytes{Text: r.Text()}
	g := &nodeLinkReader{declaredGraph{reader: r}, source, json.NewDecoder(source), map[string]bool{}}
	directed := true
	err := g.within('{', func() error {
		key, err := g.decoder.Token()
		switch {
		case err != nil:
			return g.malformed(err)
		case key == "nodes":
			return g.readList("nodes", g.readNode)
		case key == "edges" || key == "links":
			return g.readList("edges", g.readEdge)
		case key == "directed":
			r.directionStated = true
			return g.decode(&directed)
		}
		return g.decode(new(json.RawMessage))
	})
	if err != nil {
		return fileNodes{}, err
	}
	if _, err := g.decoder.Token(); !errors.Is(err, io.EOF) {
		return fileNodes{}, cmp.Or(source.Err(), r.Errorf(g.line(), "text follows the network's closing brace"))
	}
	if !g.lists["nodes"] || !g.lists["edges"] {
		return fileNodes{}, r.Errorf(0, `this JSON is not in node-link form, with lists "nodes" and "edges" or "links"; save it with NetworkX's node_link_data, or as GraphML`)
	}
	if !directed {
		r.arcs, r.ties, r.undirectedLines = arcList{}, r.arcs, input.Tally{Count: r.arcs.size}
	}
	return g.nodes(always)
}

// line returns the line that the decoder has reached, which reads no further than it must.
func (g *nodeLinkReader) line() int { return g.source.lastLine }

func (g *nodeLinkReader) malformed(err error) error {
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return g.Errorf(g.line(), "this JSON is not in node-link form, where a value of the type %s has no place here", wrong.Value)
	}
	return cmp.Or(g.source.Err(), g.Errorf(g.line(), "the JSON is malformed or cut short: %.200s", err.Error()))
}

func (g *nodeLinkReader) decode(into any) error {
	g.source.count = 0
	if err := g.decoder.Decode(into); err != nil {
		return g.malformed(err)
	}
	return nil
}

// within calls read for each member of the object or list that comes next.
func (g *nodeLinkReader) within(bracket json.Delim, read func() error) error {
	opening, err := g.decoder.Token()
	if err != nil {
		return g.malformed(err)
	}
	if opening != bracket {
		return g.Errorf(g.line(), "this JSON is not in node-link form: expected %v", bracket)
	}
	for g.decoder.More() {
		if err := read(); err != nil {
			return err
		}
	}
	if _, err := g.decoder.Token(); err != nil {
		return g.malformed(err)
	}
	return nil
}

func (g *nodeLinkReader) readList(name string, read func(fields map[string]json.RawMessage) error) error {
	if g.lists[name] {
		return g.Errorf(g.line(), "a second list of %s starts here", name)
	}
	g.lists[name] = true
	fields := map[string]json.RawMessage{}
	return g.within('[', func() error {
		clear(fields)
		if err := g.decode(&fields); err != nil {
			return err
		}
		return read(fields)
	})
}

// readNode knows a node without an id by its position, as D3 does.
func (g *nodeLinkReader) readNode(fields map[string]json.RawMessage) error {
	if id, found := fields["id"]; found {
		_, err := g.declare(jsonText(id), g.line())
		return err
	}
	i, err := g.declare(strconv.Itoa(len(g.order)), g.line())
	if err == nil {
		g.names[i] = cmp.Or(jsonText(fields["name"]), jsonText(fields["label"]))
	}
	return err
}

func (g *nodeLinkReader) readEdge(fields map[string]json.RawMessage) error {
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if name != "source" && name != "target" {
			g.weights.offer(g.weights.attribute([]byte(name)), []byte(jsonText(fields[name])), g.line())
		}
	}
	return g.addEdge(openEdge{source: jsonText(fields["source"]), target: jsonText(fields["target"]), line: g.line()})
}

// jsonText returns a string's contents, nothing for null, and any other value without its layout.
func jsonText(value json.RawMessage) string {
	var contents string
	if len(value) == 0 || (value[0] == '"' || value[0] == 'n') && json.Unmarshal(value, &contents) == nil {
		return contents
	}
	var compact bytes.Buffer
	_ = json.Compact(&compact, value) // the decoder has checked it
	return compact.String()
}
