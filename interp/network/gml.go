package network

import (
	"bytes"
	"regexp"
	"strings"
	"sync"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table/input"
)

var gmlOpening = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(\s*(#.*\n|\w+[ \t]+("[^"]*"|[\d.]+)\s))*\s*graph\s*\[`)
})

func isGML(head []byte) bool { return bytes.IndexByte(head, '[') >= 0 && gmlOpening().Match(head) }

// A gmlReader reads Himsolt's Graph Modelling Language: lists of keys and values, where a
// value is a number, a string or a list in brackets.
type gmlReader struct {
	declaredGraph
	text *input.Text

	token    []byte
	quoted   bool
	line     int
	held     byte // a bracket or quote that ended the last word
	depth    int
	directed bool
	edges    int
}

func readGML(r *reader) (fileNodes, error) {
	g := &gmlReader{declaredGraph: declaredGraph{reader: r}, text: r.Text()}
	// The specification makes a graph undirected unless the file, or here the user, says otherwise.
	g.directed, r.directionStated = r.options.Directed != nil, true
	if r.known.directed != nil {
		g.directed = *r.known.directed
	}
	graphs := 0
	err := g.eachPair(func(key string) error {
		if !strings.EqualFold(key, "graph") || !g.at('[') {
			return g.skipValue()
		}
		if graphs++; graphs > 1 {
			return r.Errorf(g.line, "a second graph starts here; save each in a file of its own")
		}
		return g.eachPair(g.readGraphEntry)
	})
	if err != nil {
		return fileNodes{}, err
	}
	if graphs == 0 {
		return fileNodes{}, r.Errorf(0, "there is no graph [ … ]; if the file is not GML, say so with the option format")
	}
	return g.nodes(always)
}

func (g *gmlReader) readGraphEntry(key string) error {
	switch key = strings.ToLower(key); {
	case key == "node" && g.at('['):
		return g.readNode()
	case key == "edge" && g.at('['):
		return g.readEdge()
	case key == "directed":
		directed, err := g.truth()
		if err == nil && directed != g.directed && g.edges > 0 {
			if g.known.directed != nil {
				return g.Errorf(g.line, "this contradicts another key directed")
			}
			g.known.directed = &directed
			return errReadAgain
		}
		g.directed = directed
		return err
	}
	return g.skipValue()
}

func (g *gmlReader) truth() (bool, error) {
	if written := string(g.token); written != "0" && written != "1" {
		return false, g.Errorf(g.line, "directed must be 0 or 1, not %s", text.Quote(written))
	}
	return g.token[0] == '1', nil
}

func (g *gmlReader) readNode() error {
	line := g.line
	var id, name string
	err := g.eachPair(func(key string) error {
		switch key = strings.ToLower(key); {
		case g.at('['):
			return g.skipValue()
		case key == "id":
			return g.setOnce(&id, key)
		case key == "label" || key == "name" && name == "":
			name = unescape(string(g.token))
		}
		return nil
	})
	if err != nil {
		return err
	}
	i, err := g.declare(id, line)
	if err == nil {
		g.names[i] = name
	}
	return err
}

func (g *gmlReader) readEdge() error {
	edge := openEdge{undirected: !g.directed, line: g.line}
	g.edges++
	err := g.eachPair(func(key string) error {
		switch {
		case g.at('['):
			return g.skipValue()
		case strings.EqualFold(key, "source"):
			return g.setOnce(&edge.source, key)
		case strings.EqualFold(key, "target"):
			return g.setOnce(&edge.target, key)
		case key == "directed": // Gephi's way to mix arcs and edges
			directed, err := g.truth()
			edge.undirected = !directed
			return err
		}
		g.weights.offer(g.weights.attribute([]byte(key)), withoutNumPy(g.token), g.line)
		return nil
	})
	if err != nil {
		return err
	}
	return g.addEdge(edge)
}

func (g *gmlReader) setOnce(field *string, key string) error {
	if *field != "" {
		return g.Errorf(g.line, "%s is given twice", key)
	}
	*field = string(g.token)
	return nil
}

func (g *gmlReader) at(bracket byte) bool {
	return !g.quoted && len(g.token) == 1 && g.token[0] == bracket
}

func (g *gmlReader) atEnd() bool { return !g.quoted && len(g.token) == 0 }

func (g *gmlReader) skipValue() error {
	if !g.at('[') {
		return nil
	}
	return g.eachPair(func(string) error { return g.skipValue() })
}

// eachPair visits the keys of the open list, or of the whole file. The token is then the
// value, and if that opens a list, visit must read it.
func (g *gmlReader) eachPair(visit func(key string) error) error {
	opened, top := g.line, g.depth == 0
	if g.depth++; g.depth > maxDepth {
		return g.Errorf(g.line, "lists are nested deeper than the limit of %d", maxDepth)
	}
	for {
		if err := g.advance(); err != nil {
			return err
		}
		switch {
		case top && g.atEnd() || !top && g.at(']'):
			g.depth--
			return nil
		case g.atEnd():
			return g.Errorf(opened, "the bracket that opens here is never closed")
		case g.quoted || g.at('[') || g.at(']') || g.token[0] < 'A':
			return g.Errorf(g.line, "expected a key such as node or edge, but found %s", text.Quote(g.token))
		}
		key, line := string(g.token), g.line
		if err := g.advance(); err != nil {
			return err
		}
		if g.atEnd() || g.at(']') {
			return g.Errorf(line, "the key %s has no value", text.Quote(key))
		}
		if err := visit(key); err != nil {
			return err
		}
	}
}

// nextByte returns 0, which text never holds, at the end.
func (g *gmlReader) nextByte() byte {
	c := g.held
	if g.held = 0; c == 0 {
		c, _ = g.text.ReadByte() // advance asks the text for the error
	}
	return c
}

// advance reads a bracket, a word or a string. At the end of the file the token is empty.
func (g *gmlReader) advance() error {
	c := g.nextByte()
	for comment := false; c != 0 && (c <= ' ' || c == '#' || comment); c = g.nextByte() {
		comment = c == '#' || comment && c != '\n'
	}
	g.token, g.quoted, g.line = g.token[:0], c == '"', g.text.Line()+1
	switch {
	case c == '[' || c == ']':
		g.token = append(g.token, c)
	case g.quoted:
		for c = g.nextByte(); c != '"' && c != 0 && len(g.token) <= input.MaxLine; c = g.nextByte() {
			g.token = append(g.token, c)
		}
		if c != '"' && g.text.Err() == nil {
			return g.Errorf(g.line, "a quotation mark opens here and is never closed")
		}
	default:
		for ; c > ' ' && c != '[' && c != ']' && c != '"'; c = g.nextByte() {
			if g.token = append(g.token, c); len(g.token) > input.MaxLine {
				return g.Errorf(g.line, "a word here is longer than the limit of %d MiB", input.MaxLine>>20)
			}
		}
		g.held = c
	}
	return g.text.Err()
}
