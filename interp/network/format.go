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
	options    string // those it takes, beside the ones that every format does

	// recognises tells the format by its first text, which outranks the extension. It may be nil.
	recognises func(head []byte) bool

	// read passes each arc to the reader, numbering the nodes from 0, and returns the nodes.
	read func(*reader) (fileNodes, error)
}

// formats lists every format. The first serves for any file that no other claims.
var formats = []format{
	{"table", []string{"csv", "tsv", "xlsx"}, nil, edgeListOptions, nil, readTable},
	{"edgelist", []string{"edges", "ncol"}, []string{".edgelist", ".edges", ".ncol"}, edgeListOptions, nil, readEdgeList},
	{"matrix", nil, nil, "sheet where missing header comments decimal", nil, readMatrix},
	{"adjlist", nil, []string{".adjlist"}, "sheet header comments blank", nil, readAdjacencyList},
	{"konect", nil, nil, "weight where missing", isKONECT, readKONECT},
	{"matrixmarket", []string{"mtx"}, []string{".mtx"}, "", isMatrixMarket, readMatrixMarket},
	{"graphml", nil, []string{".graphml", ".graphmlz"}, attributeOptions, hasRoot("graphml"), readGraphML},
	{"gexf", nil, []string{".gexf"}, attributeOptions, hasRoot("gexf"), readGEXF},
	{"gml", nil, []string{".gml"}, attributeOptions, isGML, readGML},
	{"nodelink", []string{"json"}, []string{".json", ".cyjs"}, attributeOptions, isJSONObject, readNodeLink},
	{"pajek", []string{"net"}, []string{".paj"}, "where missing", isPajek, readPajek},
	{"dl", []string{"ucinet"}, []string{".dl"}, "where missing", isDL, readDL},
	{"gal", nil, []string{".gal"}, "", nil, readGAL},
	{"gwt", nil, []string{".gwt", ".kwt"}, "", nil, readGWT},
}

const (
	edgeListOptions  = "source target weight sheet where missing header comments decimal blank"
	attributeOptions = "weight where missing"
)

// otherExtensions belong to network formats that have no reader, and could pass for tables.
var otherExtensions = []string{".dot", ".gv", ".lgl", ".gdf", ".vna", ".tlp", ".gw", ".tgf", ".dimacs"}

func (r *reader) chooseFormat() (format, error) {
	f, err := r.findFormat()
	if err != nil {
		return f, err
	}
	o := r.options
	for _, option := range []struct {
		name  string
		given bool
	}{
		{"source", o.Source != ""}, {"target", o.Target != ""}, {"weight", o.Weight != "" && o.Weight != none},
		{"sheet", o.Sheet != ""}, {"where", o.Where != nil}, {"missing", o.Missing != nil}, {"header", o.Header != nil},
		{"comments", o.Comments != nil}, {"decimal", o.Decimal != ""}, {"blank", o.Blank != ""},
	} {
		if option.given && !slices.Contains(strings.Fields(f.options), option.name) {
			return f, r.Errorf(0, "the option %s has no meaning in the format %s", option.name, f.name)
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
