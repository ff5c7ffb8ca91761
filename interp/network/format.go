package network

import (
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

// A format is a kind of network file.
type format struct {
	name       string
	aliases    []string // other values of the option format
	extensions []string
	options    []string // those it takes among source, target, weight and sheet

	// recognises tells the format by its first text, which outranks the extension. It may be nil.
	recognises func(head []byte) bool

	// read passes each arc to the reader, numbering the nodes from 0, and returns the nodes.
	read func(*reader) (fileNodes, error)
}

// formats lists every format. The first serves for any file that no other claims.
var formats = []format{
	{"table", []string{"csv", "tsv", "xlsx"}, nil, []string{"source", "target", "weight", "sheet"}, nil, readTable},
	{"edgelist", []string{"edges"}, []string{".edgelist", ".edges", ".ncol"}, []string{"source", "target", "weight", "sheet"}, nil, readEdgeList},
	{"matrix", nil, nil, []string{"sheet"}, nil, readMatrix},
	{"adjlist", nil, []string{".adjlist"}, []string{"sheet"}, nil, readAdjacencyList},
	{"matrixmarket", []string{"mtx"}, []string{".mtx"}, nil, isMatrixMarket, readMatrixMarket},
	{"graphml", nil, []string{".graphml", ".graphmlz"}, []string{"weight"}, hasRoot("graphml"), readGraphML},
	{"gexf", nil, []string{".gexf"}, []string{"weight"}, hasRoot("gexf"), readGEXF},
	{"gml", nil, []string{".gml"}, []string{"weight"}, isGML, readGML},
	{"pajek", []string{"net"}, []string{".paj"}, nil, isPajek, readPajek},
}

// otherExtensions belong to network formats that have no reader, and could pass for tables.
var otherExtensions = []string{".dot", ".gv", ".lgl", ".dl", ".gdf", ".vna", ".tlp", ".gw", ".tgf", ".dimacs"}

func (r *reader) chooseFormat() (format, error) {
	f, err := r.findFormat()
	if err != nil {
		return f, err
	}
	o := r.options
	for _, option := range [][2]string{{"source", o.Source}, {"target", o.Target}, {"weight", o.Weight}, {"sheet", o.Sheet}} {
		if option[1] != "" && !slices.Contains(f.options, option[0]) {
			return f, r.Errorf(0, "the option %s has no meaning in the format %s", option[0], f.name)
		}
	}
	return f, nil
}

func (r *reader) findFormat() (format, error) {
	if wanted := table.Fold(r.options.Format); wanted != "" {
		var names []string
		for _, f := range formats {
			if f.name == wanted || slices.Contains(f.aliases, wanted) {
				return f, nil
			}
			names = append(names, f.name)
		}
		return format{}, r.Errorf(0, "the option format cannot be %s: the formats are %s", text.Quote(r.options.Format), strings.Join(names, ", "))
	}
	if r.Zipped() {
		return formats[0], nil
	}
	head := r.Text().Peek(16 << 10)
	at := slices.IndexFunc(formats, func(f format) bool { return f.recognises != nil && f.recognises(head) })
	if at < 0 {
		at = slices.IndexFunc(formats, func(f format) bool { return slices.Contains(f.extensions, r.Extension()) })
	}
	if at < 0 && slices.Contains(otherExtensions, r.Extension()) {
		return format{}, r.Errorf(0, "the format %s cannot be read; save the network as an edge list or as GraphML, or if it is one already, say so with the option format", r.Extension())
	}
	return formats[max(at, 0)], r.Text().Err()
}
