package network

import (
	"cmp"
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

// This file looks, once every label of an edge list is known, for a second way to read it: a row
// may be a header, a count or a footnote, a title may be an arc, and the columns may mean something else.

func (e *edgeReader) checkOtherReadings(nodes fileNodes) error {
	if err := cmp.Or(e.table.CheckComments(), e.checkTitles(), e.checkFootnote(nodes), e.checkFragments(nodes)); err != nil {
		return err
	}
	if e.frame.Header.Cells != nil {
		return cmp.Or(e.checkHeader(), e.checkBlanks(nodes))
	}
	return cmp.Or(e.checkUnknownHeader(), e.checkSizes(nodes), e.checkThirdColumn(nodes), e.checkBlanks(nodes))
}

func (r *reader) isNode(label string) bool { return label != "" && r.index.find([]byte(label)) >= 0 }

// mentions counts the arcs that have an end among some labels.
func (r *reader) mentions(labels []string) int {
	among := make([]bool, r.index.size())
	for _, label := range labels {
		if r.isNode(label) {
			among[r.index.find([]byte(label))] = true
		}
	}
	count := 0
	for _, list := range []*arcList{&r.arcs, &r.ties} {
		for a := range list.all {
			if among[a.from] || among[a.to] {
				count++
			}
		}
	}
	return count
}

func (r *reader) headerOr(line int, other string) error {
	return r.Errorf(line, "this line could be a header or %s; set the option header to true for the first, or to false for the second", other)
}

// checkTitles refuses to skip a line, right above the table, that names a node.
func (e *edgeReader) checkTitles() error {
	next := e.frame.Line()
	for _, title := range slices.Backward(e.frame.Titles) {
		if title.Line+1 < next {
			break
		}
		couldBeRow := title.Extent() >= 2 && (e.frame.Header.Cells == nil || title.Extent() == e.frame.Width)
		if couldBeRow && slices.ContainsFunc(title.Cells, e.isNode) {
			return e.Errorf(title.Line, "this line could be a title or an arc; start a title with #, and put an arc below any header, with quotes round a label that has spaces")
		}
		next = title.Line
	}
	return nil
}

// checkHeader looks for a header whose names are also nodes.
func (e *edgeReader) checkHeader() error {
	header := e.frame.Header
	source, target := header.Cell(e.source), header.Cell(e.target)
	from, to := e.index.find([]byte(source)), e.index.find([]byte(target))
	isConfirmed := e.options.Header != nil || header.Has(e.options.Source) || slices.Contains(sourceNames[:2], table.Fold(source))
	isRepeated := from >= 0 && to >= 0 && e.index.lines[from] == e.index.lines[to] && !table.IsNumber(source)
	couldBeArc := (e.weight < 0 || table.IsNumber(header.Cell(e.weight))) && !isUnnamedIndex(e.frame, e.frame.Columns[0])
	switch {
	case isRepeated && isConfirmed:
		return e.Errorf(int(e.index.lines[from]), "this row repeats the header on line %d; remove it", header.Line)
	case (from >= 0 || to >= 0) && couldBeArc && !isConfirmed:
		return e.headerOr(header.Line, "an arc, since it names a node")
	}
	return nil
}

// checkUnknownHeader looks at a first row that names columns in an unusual way.
func (e *edgeReader) checkUnknownHeader() error {
	first := e.frame.Body[0]
	ends := []string{first.Cell(e.source), first.Cell(e.target)}
	if e.options.Header != nil || e.dictionary >= 0 || e.rows == 1 || e.formatStated && e.table.Spaces() {
		return nil
	}
	isPandasHeader := e.table.Commas() && first.Cell(0) == "0" && isCounting(first.Cells[:first.Extent()])
	mayBeNames := !slices.Contains(ends, "") && !table.IsNumber(ends[0]) && (e.weight < 0 || couldHeadWeights(first.Cell(e.weight)))
	if isPandasHeader || mayBeNames && e.mentions(ends) == 1 {
		return e.headerOr(first.Line, "an arc from "+text.Quote(ends[0])+" to "+text.Quote(ends[1]))
	}
	return nil
}

// couldHeadWeights is true of a year, and of the blank or 0 that pandas puts above a column without a name.
func couldHeadWeights(cell string) bool { return cell == "" || cell == "0" || isYear(cell) }

func isYear(cell string) bool {
	const earliest, latest = 1800, 2200
	v, ok := wholeNumber(cell)
	return ok && earliest <= v && v <= latest
}

// checkSizes spots a first line "nodes arcs", or "rows columns entries".
func (e *edgeReader) checkSizes(nodes fileNodes) error {
	const fewestRows = 4 // in a shorter list, a match is as likely to be chance
	first := e.frame.Body[0]
	sizes, ok := integers(first.Cells[:first.Extent()])
	if !ok || e.options.Header != nil || len(sizes) < 2 || sizes[len(sizes)-1] != int64(e.rows-1) || e.rows < fewestRows || len(sizes) > 2 && sizes[0] != sizes[1] {
		return nil
	}
	if labels, ok := integers(nodes.labels[min(2, nodes.count):]); ok && !slices.ContainsFunc(labels, func(v int64) bool { return v > sizes[0] }) {
		return e.Errorf(first.Line, "this line could count the nodes and arcs, or be an arc; start it with # for the first, or set the option header to false for the second")
	}
	return nil
}

// checkThirdColumn refuses to take for weights a third column that holds nodes, if the first could
// number the rows or each row could list a node and its two neighbours.
func (e *edgeReader) checkThirdColumn(nodes fileNodes) error {
	const fewestRows = 4 // with fewer, the shape has been questioned already
	f := e.frame
	if e.weight < 0 || e.options.Weight != "" || e.options.Source != "" || len(f.Body) < fewestRows ||
		f.Any(e.weight, func(cell string) bool { return cell != "" && !e.isNode(cell) }) || !areDistinct(f.Cells(e.source)) {
		return nil
	}
	if !e.formatStated && nodes.count == e.rows && !slices.ContainsFunc(f.Body, func(row table.Row) bool { return !areDistinct(row.Cells) }) {
		return e.Errorf(f.Line(), `each row could be an arc and its weight, or a node and its neighbours; set the option format to "edgelist" or "adjlist"`)
	}
	if e.table.Commas() && isCounting(f.Cells(e.source)) && len(slices.Compact(slices.Sorted(slices.Values(f.Cells(e.weight))))) > 2 {
		return e.Errorf(f.Line(), `the first column could be sources or row numbers; set the options source and target to 1 and 2, or to 2 and 3 with weight = "none"`)
	}
	return nil
}

func areDistinct(cells []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
}

// checkFootnote spots a last row that stands apart and names two new nodes.
func (e *edgeReader) checkFootnote(nodes fileNodes) error {
	n := nodes.count
	if e.lastGap != e.lastLine || e.gaps != 1 || e.rows <= 2 || n <= 2 || nodes.line(n-2) != e.lastLine || table.IsNumber(nodes.labels[n-2]) || e.options.Where != nil {
		return nil
	}
	return e.Errorf(e.lastLine, "this line could be a note, or an arc from %s to %s; start a note with #, or close the gap above an arc",
		text.Quote(nodes.labels[n-2]), text.Quote(nodes.labels[n-1]))
}

// checkFragments spots lines that were cut in the wrong place, as "(1, 2)" is into "(1" and "2)".
func (e *edgeReader) checkFragments(nodes fileNodes) error {
	if e.options.Source != "" || e.frame.Header.Cells != nil {
		return nil
	}
	for _, row := range e.frame.Body {
		if e.index.find([]byte(row.Cell(e.source))) < 0 || !isFragment(row.Cell(e.source)) {
			return nil
		}
	}
	return e.Errorf(nodes.line(0), "%s looks like a piece of something else; remove the brackets or colons, or confirm the labels with the options source and target",
		text.Quote(nodes.labels[0]))
}
