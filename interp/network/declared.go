package network

import (
	"html"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// A declaredGraph serves the formats in which nodes are declared with an id and perhaps a name,
// before or after the edges that use the id.
type declaredGraph struct {
	*reader
	declared []bool
	names    []string
	order    []int32 // of declaration
}

// mention returns the number of the node with an id.
func (d *declaredGraph) mention(id, role string, line int) (int32, error) {
	if id = strings.TrimSpace(id); id == "" {
		return 0, d.Errorf(line, "the %s is missing or empty", role)
	}
	i := d.index.number([]byte(id), line)
	if int(i) == MaxNodes {
		return 0, d.tooManyNodes(line)
	}
	if int(i) == len(d.declared) {
		d.declared, d.names = append(d.declared, false), append(d.names, "")
	}
	return i, nil
}

func (d *declaredGraph) declare(id string, line int) (int32, error) {
	i, err := d.mention(id, "node's id", line)
	if err != nil {
		return 0, err
	}
	if d.declared[i] {
		return 0, d.Errorf(line, "the node %s is already declared, on line %d", text.Quote(id), d.index.lines[i])
	}
	d.declared[i], d.order, d.index.lines[i] = true, append(d.order, i), int32(line)
	return i, nil
}

// An openEdge waits for its attributes.
type openEdge struct {
	source, target string
	undirected     bool
	line           int
}

func (d *declaredGraph) addEdge(e openEdge) error {
	from, err := d.mention(e.source, "edge's source", e.line)
	if err != nil {
		return err
	}
	to, err := d.mention(e.target, "edge's target", e.line)
	if err != nil {
		return err
	}
	weight, kept := d.weights.endEdge(e.line)
	if !kept {
		return nil
	}
	return d.link(from, to, weight, e.undirected, e.line)
}

// nodes returns the nodes in order of declaration, by name if useNames allows that for their ids.
func (d *declaredGraph) nodes(useNames func(ids []string) bool) (fileNodes, error) {
	mentioned := d.indexedNodes()
	if i := slices.Index(d.declared, false); i >= 0 {
		return fileNodes{}, d.Errorf(mentioned.line(i), "this edge uses the node %s, which is not declared", text.Quote(mentioned.labels[i]))
	}
	n := mentioned.count
	nodes, names, position := fileNodes{n, make([]string, n), make([]int32, n)}, make([]string, n), make([]int32, n)
	for at, i := range d.order {
		nodes.labels[at], nodes.lines[at], names[at], position[i] = mentioned.labels[i], mentioned.lines[i], strings.TrimSpace(d.names[i]), int32(at)
	}
	d.renumber(position)
	fits := d.options.Nodes != nil && d.fitsOption(names) && !d.fitsOption(nodes.labels)
	if slices.Equal(names, nodes.labels) || !slices.ContainsFunc(names, func(name string) bool { return name != "" }) || !fits && !useNames(nodes.labels) {
		return nodes, nil
	}
	return d.preferNames(nodes, names), nil
}

func always([]string) bool { return true }

// preferNames labels the nodes by name, unless the names cannot tell them apart or only their
// ids are in the option nodes.
func (r *reader) preferNames(nodes fileNodes, names []string) fileNodes {
	seen := newNodeIndex()
	for i, name := range names {
		switch {
		case name == "":
			r.Warnf(nodes.line(i), "a node has no label, so all are known by their ids")
			return nodes
		case int(seen.number([]byte(name), 0)) != i:
			r.Warnf(nodes.line(i), "two nodes have the label %s, so all are known by their ids", text.Quote(name))
			return nodes
		}
	}
	if set := r.options.Nodes; set != nil && !r.fitsOption(names) {
		if first, last := set.has(1), set.has(int64(nodes.count)); nodes.labels == nil && first && last || nodes.labels != nil && r.fitsOption(nodes.labels) {
			r.Notef("nodes are known by their ids, since those are in the option nodes")
			return nodes
		}
	}
	r.Notef("nodes are known by their labels, not their ids")
	nodes.labels = names
	return nodes
}

func (l *Labels) has(v int64) bool { _, ok := l.FindInt(v); return ok }

func (r *reader) fitsOption(labels []string) bool {
	return !slices.ContainsFunc(labels, func(label string) bool { _, ok := r.options.Nodes.match(label); return !ok })
}

func (r *reader) warnOfTimes(line int) {
	r.Warnf(line, "the network changes over time, which is ignored: every edge counts, whenever it exists")
}

// unescape decodes references such as &amp; and &#233;, leaving alone text such as "R&D".
func unescape(text string) string {
	if !strings.Contains(text, ";") {
		return text
	}
	return html.UnescapeString(text)
}
