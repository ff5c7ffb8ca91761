package network

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/alphagame/alphagame/internal/base/memory"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

// FileOptions settles what any data file leaves open. docs/data.md describes each option.
type FileOptions struct {
	Sheet    string // of a workbook
	Encoding string // of text that has no byte order mark and is not UTF-8
	Decimal  string // the decimal mark
	Blank    string // a label that stands for none, such as NA, or "none" if each is a label

	Where    []Condition // what a row or an edge must hold to be read
	Missing  *float64    // what a number that is blank or NA counts as
	Header   *bool       // whether the first row names the columns
	Comments *bool       // whether a line that starts with #, % or // is a comment

	Open func(path string) (io.ReadSeekCloser, error) // nil for the file system
}

// A Condition asks for the rows that hold a value in a column.
type Condition = table.Condition

func (o FileOptions) forTable() table.Options {
	options := table.Options{Sheet: o.Sheet, Where: o.Where, Header: o.Header, Comments: o.Comments, Decimal: o.Decimal, Missing: o.Missing}
	if o.Blank != none {
		options.Blank = o.Blank
	}
	return options
}

// ReadOptions settles what a network file leaves open. The zero value suits a file that can be read in one way only.
type ReadOptions struct {
	FileOptions

	// Source, Target and Weight name columns, by header or by number from 1. Weight may also
	// name an attribute of the edges, or be "none".
	Source, Target, Weight, Format string

	// Directed, if false, makes each arc of the file run both ways.
	Directed *bool

	// Nodes gives the nodes and their order. It must hold every node of the file, except that of
	// a matrix with labels it chooses a block.
	Nodes *Labels
}

// none is the value of the option weight that gives every arc the weight 1, and of the option
// blank that makes every text a label.
const none = "none"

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
	contents, err := input.Opener(options.Open).Open(path)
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

	integerLabels bool // but for marks such as NA
}

// errReadAgain asks for another pass, with hindsight. Users see it only if that does not help.
var errReadAgain = errors.New("the file changed while it was being read")

func readFrom(ctx context.Context, path string, contents io.ReadSeeker, options ReadOptions) (*Reading, error) {
	var known hindsight
	for range 3 {
		var reading *Reading
		err := memory.Try(func() (err error) {
			reading, err = readOnce(ctx, path, contents, options, &known)
			return err
		})
		if _, short := errors.AsType[*memory.Shortage](err); short {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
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
	ties    arcList // the edges that the file calls undirected, each as it is listed
	index   nodeIndex
	weights weightChoice

	formatStated    bool // by the option, the extension or the file's first line
	allUndirected   bool // by the file's first line
	directionStated bool // the file says whether it is directed
	undirectedLines input.Tally
}

func readOnce(ctx context.Context, path string, contents io.ReadSeeker, options ReadOptions, known *hindsight) (*Reading, error) {
	file, err := input.New(ctx, path, contents)
	if err != nil {
		return nil, err
	}
	file.Encoding = cmp.Or(options.Encoding, declaredEncoding(file))
	if strings.EqualFold(options.Weight, none) {
		options.Weight = none
	}
	r := &reader{File: file, options: options, known: known, index: newNodeIndex(), weights: newWeightChoice(options, known)}
	format, err := r.chooseFormat()
	if err != nil {
		return nil, err
	}
	r.format, r.formatStated = format.name, format.name != formats[0].name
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
