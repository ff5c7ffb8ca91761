package network

import (
	"context"
	"errors"
	"io"

	"github.com/alphagame/alphagame/interp/network/internal/input"
	"github.com/alphagame/alphagame/interp/network/internal/words"
)

// ReadOptions settles what a network file leaves open. The zero value infers everything.
type ReadOptions struct {
	// Source, Target and Weight name columns, by header or by number from 1. Weight may also
	// name an attribute of the edges, or be "none". Sheet names a sheet of a workbook.
	Source, Target, Weight, Format, Sheet string

	// Directed, if false, makes each arc of the file run both ways.
	Directed *bool

	// Nodes gives the nodes and their order. It must hold every node of the file.
	Nodes *Labels
}

// noWeight is the value of the option weight that gives every arc the weight 1.
const noWeight = "none"

// A Reading is a network and an account of how its file was understood.
type Reading struct {
	Network  *Network
	Format   string   // a value of the option format
	Notes    []string // how the file was understood
	Warnings []string // what may not be as intended; each starts with the path
}

// Read reads a network in any of the formats that docs/data.md describes. Its errors start
// with the path and, where there is one, the line.
func Read(ctx context.Context, path string, options ReadOptions) (*Reading, error) {
	contents, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = contents.Close() }()
	return readFrom(ctx, path, contents, options)
}

func readFrom(ctx context.Context, path string, contents io.ReadSeeker, options ReadOptions) (*Reading, error) {
	reading, err := readOnce(ctx, path, contents, options, nil)
	if wrong := (*wrongGuess)(nil); errors.As(err, &wrong) {
		if _, err := contents.Seek(0, io.SeekStart); err != nil {
			return nil, err
		}
		return readOnce(ctx, path, contents, options, &wrong.attribute)
	}
	return reading, err
}

// A reader is the state of one pass over a network file, shared by every format.
type reader struct {
	*input.File
	options ReadOptions
	format  string
	arcs    arcList
	index   nodeIndex
	weights weightChoice

	directionStated bool // the file says whether it is directed
	undirectedLines input.Tally
}

func readOnce(ctx context.Context, path string, contents io.Reader, options ReadOptions, attribute *string) (*Reading, error) {
	file, err := input.New(ctx, path, contents)
	if err != nil {
		return nil, err
	}
	r := &reader{File: file, options: options, index: newNodeIndex()}
	r.weights = newWeightChoice(options.Weight, attribute)
	format, err := r.chooseFormat()
	if err != nil {
		return nil, err
	}
	r.format = format.name
	nodes, err := format.read(r)
	if err != nil {
		return nil, err
	}
	if err := r.weights.confirm(file); err != nil {
		return nil, err
	}
	g, err := r.assemble(nodes)
	if err != nil {
		return nil, err
	}
	return &Reading{g, r.format, r.Notes, r.Warnings}, nil
}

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
	if r.arcs.size > MaxArcs {
		return r.Errorf(line, "the file has more than the limit of %s arcs", words.Grouped(MaxArcs))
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
	if repeated.count > 0 {
		r.Warnf(0, "%s, such as the one from %s to %s: their weights add up", words.Count(repeated.count, "repeated arc"),
			words.Quote(labels.Text(repeated.from)), words.Quote(labels.Text(repeated.to)))
		if _, err := g.checkFinite(); err != nil {
			return nil, r.Errorf(0, "%w", err)
		}
	}
	if zeros := r.arcs.size - repeated.count - g.Arcs(); zeros > 0 {
		r.Notef("left out %s of weight 0", words.Count(zeros, "arc"))
	}
	if g.Arcs() == 0 {
		r.Warnf(0, "the network has no arcs")
	}
	r.explainDirection(g)
	return g, nil
}

func (r *reader) explainDirection(g *Network) {
	switch {
	case r.undirected():
		r.Notef("undirected, by the option directed: each edge is an arc both ways")
	case r.undirectedLines.Count > 0:
		r.Notef("the file has %s, each read as an arc both ways", words.Count(r.undirectedLines.Count, "undirected edge"))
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
