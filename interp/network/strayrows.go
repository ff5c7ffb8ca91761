package network

// This file looks, once every label of an edge list is known, for rows that were read as arcs
// but may be something else: a header, a count or a footnote.

import (
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

func (e *edgeReader) checkStrayRows(nodes fileNodes) error {
	e.warnOfFootnote(nodes)
	if e.frame.Header.Cells != nil {
		return e.checkHeader()
	}
	if e.options.Source == "" {
		e.warnOfUnknownHeader()
		e.warnOfSizes(nodes)
		e.warnOfRowNumbers()
	}
	return nil
}

// checkHeader looks for a header whose names are also nodes.
func (e *edgeReader) checkHeader() error {
	header := e.frame.Header
	from, to := e.index.find([]byte(header.Cell(e.source))), e.index.find([]byte(header.Cell(e.target)))
	switch {
	case from >= 0 && to >= 0 && e.index.lines[from] == e.index.lines[to]:
		return e.Errorf(int(e.index.lines[from]), "this row repeats the header on line %d; remove it", header.Line)
	case from >= 0 || to >= 0:
		e.Warnf(header.Line, "this line is read as the header, though it names a node; if it is an arc, put a header above it")
	}
	return nil
}

func (e *edgeReader) warnOfUnknownHeader() {
	first := e.frame.Body[0]
	from, to := first.Cell(e.source), first.Cell(e.target)
	if e.dictionary >= 0 || from == "" || to == "" || table.IsNumber(from) || e.weight >= 0 && !couldHeadWeights(first.Cell(e.weight)) {
		return
	}
	// The first row's nodes are numbered 0 and 1.
	mentions, own := 0, 1
	for _, block := range e.arcs.blocks {
		for _, a := range block {
			if a.from < 2 || a.to < 2 {
				mentions++
			}
		}
	}
	if e.undirected() {
		own = 2
	}
	if mentions == own && e.arcs.size > own {
		e.Warnf(first.Line, "this line is read as an arc from %s to %s, which appear nowhere else; if it is a header, name its columns with the options source and target",
			text.Quote(from), text.Quote(to))
	}
}

// couldHeadWeights is true of a year, and of the 0 that pandas puts above a column without a name.
func couldHeadWeights(cell string) bool {
	v, ok := canonicalInt(cell)
	return ok && (v == 0 || 1800 <= v && v <= 2200)
}

// warnOfSizes spots a first line "nodes arcs", or "rows columns entries".
func (e *edgeReader) warnOfSizes(nodes fileNodes) {
	first := e.frame.Body[0]
	sizes, ok := integers(first.Cells[:first.Extent()])
	if !ok || len(sizes) < 2 || sizes[len(sizes)-1] != int64(e.rows-1) || e.rows < 4 || len(sizes) > 2 && sizes[0] != sizes[1] {
		return
	}
	if labels, ok := integers(nodes.labels[min(2, nodes.count):]); ok && !slices.ContainsFunc(labels, func(v int64) bool { return v > sizes[0] }) {
		e.Warnf(first.Line, "this line is read as an arc, though it could count the nodes and arcs; if it does, start it with #")
	}
}

// warnOfRowNumbers spots rows of "number, source, target" read as "source, target, weight".
func (e *edgeReader) warnOfRowNumbers() {
	f := e.frame
	if e.weight < 0 || e.options.Weight != "" || len(f.Body) < 5 || f.Any(e.weight, isQuantity) || !isCounting(f.Cells(e.source)) {
		return
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(f.Cells(e.weight)))); len(distinct) > 2 {
		e.Warnf(f.Line(), "column %s is read as the source, though it only counts the rows; confirm or correct that with the options source and target", f.Name(e.source))
	}
}

// warnOfFootnote spots a last row that stands apart and names two new nodes.
func (e *edgeReader) warnOfFootnote(nodes fileNodes) {
	n := nodes.count
	if e.lastGap == e.lastLine && e.gaps == 1 && n > 2 && nodes.line(n-2) == e.lastLine && !table.IsNumber(nodes.labels[n-2]) {
		e.Warnf(e.lastLine, "this line is read as an arc from %s to %s, which appear nowhere else; if it is a note, start it with #",
			text.Quote(nodes.labels[n-2]), text.Quote(nodes.labels[n-1]))
	}
}
