package network

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/alphagame/alphagame/internal/table/input"
)

// ReadOptions settles what a network file leaves open. The zero value infers everything.
type ReadOptions struct {
	// Source, Target and Weight name columns, by header or by number from 1. Weight may also
	// name an attribute of the edges, or be "none". Sheet names a sheet of a workbook.
	Source, Target, Weight, Format, Sheet string

	// Encoding names the encoding of text that has no byte order mark and is not UTF-8.
	Encoding string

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

// hindsight is what a pass over a file learned too late to use.
type hindsight struct {
	weight   *string // the attribute, or "" for none
	directed *bool
}

// errReadAgain asks for another pass, with hindsight. Users see it only if that does not help.
var errReadAgain = errors.New("the file changed while it was being read")

func readFrom(ctx context.Context, path string, contents io.ReadSeeker, options ReadOptions) (*Reading, error) {
	var known hindsight
	for range 3 {
		reading, err := readOnce(ctx, path, contents, options, &known)
		if !errors.Is(err, errReadAgain) {
			return reading, err
		}
		if _, err := contents.Seek(0, io.SeekStart); err != nil {
			return nil, err
		}
	}
	return nil, fmt.Errorf("%s: %w", path, errReadAgain)
}

// A reader is the state of one pass over a network file, shared by every format.
type reader struct {
	*input.File
	options ReadOptions
	known   *hindsight
	format  string
	arcs    arcList
	index   nodeIndex
	weights weightChoice

	directionStated bool // the file says whether it is directed
	undirectedLines input.Tally
}

func readOnce(ctx context.Context, path string, contents io.ReadSeeker, options ReadOptions, known *hindsight) (*Reading, error) {
	file, err := input.New(ctx, path, contents)
	if err != nil {
		return nil, err
	}
	file.Encoding = cmp.Or(options.Encoding, declaredEncoding(file))
	r := &reader{File: file, options: options, known: known, index: newNodeIndex(), weights: newWeightChoice(options.Weight, known)}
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
