package network

import (
	"bytes"
	"regexp"
	"strings"
	"sync"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

var pajekOpening = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?im)\A\s*\*(network|vertices)|^[ \t]*\*vertices[ \t]+\d`)
})

func isPajek(head []byte) bool { return pajekOpening().Match(head) }

// A pajekReader reads a Pajek network, or the only network of a Pajek project.
type pajekReader struct {
	*reader
	section   string // in lower case, without its star
	n         int    // -1 before *Vertices
	firstMode int    // the size of the first of two modes, or 0
	names     map[int32]string
	relations relationChoice
	relation  string // of the section

	matrixLine, matrixEntries int
	weighted                  bool
	timed                     input.Tally
}

func readPajek(r *reader) (fileNodes, error) {
	p := &pajekReader{reader: r, n: -1, names: map[int32]string{}}
	r.directionStated = true
	if err := p.relations.ask(r); err != nil {
		return fileNodes{}, err
	}
	if err := r.eachLine(p.split, p.readLine); err != nil {
		return fileNodes{}, err
	}
	if err := p.endMatrix(); err != nil {
		return fileNodes{}, err
	}
	if p.n < 0 {
		return fileNodes{}, r.Errorf(0, "a Pajek file has a line such as *Vertices 5; if this is something else, say so with the option format")
	}
	if !p.weighted {
		r.Notef("every weight is 1")
	}
	if err := p.relations.confirm(r); err != nil {
		return fileNodes{}, err
	}
	if p.timed.Count > 0 {
		r.warnOfTimes(p.timed.FirstLine)
	}
	nodes := fileNodes{count: p.n}
	if len(p.names) == 0 {
		return nodes, nil
	}
	if len(p.names) < p.n {
		r.Warnf(0, "only %d of %s have a label, so all are known by their numbers", len(p.names), text.Count(p.n, "node"))
		return nodes, nil
	}
	names := make([]string, p.n)
	for i, name := range p.names {
		names[i] = name
	}
	return r.preferNames(nodes, names), nil
}

// split allows for quotation marks within a label, which Pajek does not escape.
func (p *pajekReader) split(cells [][]byte, line []byte) ([][]byte, error) {
	words, err := table.Words(cells, line)
	first, last := bytes.IndexByte(line, '"'), bytes.LastIndexByte(line, '"')
	switch {
	case err != nil && p.section == "vertices" && first < last:
		return append(cells, bytes.TrimSpace(line[:first]), line[first+1:last]), nil
	case err != nil && p.n < 0:
		return append(cells, line), nil // a title
	}
	return words, err
}

func (p *pajekReader) readLine(cells [][]byte, line int) error {
	if bytes.HasPrefix(cells[0], []byte("*")) {
		return p.startSection(strings.ToLower(string(cells[0][1:])), cells[1:], line)
	}
	switch p.section {
	case "vertices":
		return p.readVertex(cells, line)
	case "arcs", "edges":
		return p.readLink(cells, line)
	case "arcslist", "edgeslist":
		return p.readList(cells, line)
	case "matrix":
		return p.readMatrixEntries(cells, line)
	}
	return nil // a title, or a section of no use
}

func (p *pajekReader) startSection(name string, rest [][]byte, line int) error {
	if err := p.endMatrix(); err != nil {
		return err
	}
	switch name {
	case "partition", "vector", "permutation", "cluster", "hierarchy":
		name = "skipped"
	case "network", "vertices":
		if name == "vertices" && p.section == "skipped" {
			return nil
		}
		if p.n >= 0 {
			return p.Errorf(line, "a second network starts here; save each in a file of its own")
		}
		if name == "vertices" {
			p.section = name
			return p.readSize(rest, line)
		}
	case "arcs", "edges", "arcslist", "edgeslist", "matrix":
		if p.n < 0 {
			return p.Errorf(line, "a line such as *Vertices 5 must come before this one")
		}
		p.relation = ""
		if number, isRelation := bytes.CutPrefix(table.Cell(rest, 0), []byte(":")); isRelation {
			p.relation = string(number)
			p.relations.name(p.relation, string(table.Cell(rest, 1)))
		}
		if name == "matrix" {
			p.matrixLine, p.matrixEntries, p.weighted = line, 0, true
		}
	default:
		return p.Errorf(line, "the section %s is not known; expected *Vertices, *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix", text.Quote("*"+name))
	}
	p.section = name
	return nil
}

func (p *pajekReader) readSize(cells [][]byte, line int) error {
	n, ok := parseCount(table.Cell(cells, 0))
	if !ok {
		return p.Errorf(line, "expected the number of nodes after *Vertices")
	}
	if err := checkNodes(n); err != nil {
		return p.Errorf(line, "%w", err)
	}
	p.n = int(n)
	if first, ok := parseCount(table.Cell(cells, 1)); ok && 0 < first && first < n {
		p.firstMode = int(first)
		p.Notef("the nodes of both modes make one network")
	}
	return nil
}

func (p *pajekReader) readVertex(cells [][]byte, line int) error {
	i, err := p.numberedNode(cells[0], p.n, line)
	if err != nil || len(table.Cell(cells, 1)) == 0 {
		return err
	}
	if _, repeated := p.names[i]; repeated {
		return p.Errorf(line, "node %d is described twice; if the arcs start here, put *Arcs or *Edges above them", i+1)
	}
	p.names[i] = unescape(string(cells[1]))
	return nil
}

func (p *pajekReader) readLink(cells [][]byte, line int) error {
	relation := p.relation
	if number, ok := bytes.CutSuffix(cells[0], []byte(":")); ok {
		relation, cells = string(number), cells[1:]
	}
	if !p.relations.keeps(relation) {
		return nil
	}
	i, j, err := p.numberedEnds(table.Cell(cells, 0), table.Cell(cells, 1), p.n, line)
	if err != nil {
		return err
	}
	if bytes.HasSuffix(cells[len(cells)-1], []byte("]")) {
		p.timed.Add(line)
	}
	w, third := 1.0, table.Cell(cells, 2)
	if x, ok := p.parseWeight(third); ok && len(third) > 0 {
		w, p.weighted = x, true
	} else if len(third) > 0 && third[0] != '[' && (len(cells) == 3 || third[0] < 'A' || table.IsMissing(string(third))) {
		// What else may stand here is a time, or a pair for drawing such as "c Blue".
		return p.badWeight(third, line)
	}
	return p.link(i, j, w, p.section == "edges", line)
}

func (p *pajekReader) readList(cells [][]byte, line int) error {
	if !p.relations.keeps(p.relation) {
		return nil
	}
	for _, to := range cells[1:] {
		i, j, err := p.numberedEnds(cells[0], to, p.n, line)
		if err == nil {
			err = p.link(i, j, 1, p.section == "edgeslist", line)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// matrixShape allows for two modes, where the rows are the first and the columns the second.
func (p *pajekReader) matrixShape() (rows, columns int) {
	if p.firstMode > 0 {
		return p.firstMode, p.n - p.firstMode
	}
	return p.n, p.n
}

func (p *pajekReader) readMatrixEntries(cells [][]byte, line int) error {
	rows, columns := p.matrixShape()
	for _, cell := range cells {
		w, ok := p.parseWeight(cell)
		if !ok {
			return p.badWeight(cell, line)
		}
		if p.matrixEntries == rows*columns {
			return p.Errorf(line, "this line goes past the end of the %d × %d matrix", rows, columns)
		}
		i, j := p.matrixEntries/columns, p.firstMode+p.matrixEntries%columns
		p.matrixEntries++
		if p.relations.keeps(p.relation) && w != 0 {
			if err := p.link(int32(i), int32(j), w, p.firstMode > 0, line); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *pajekReader) endMatrix() error {
	if rows, columns := p.matrixShape(); p.section == "matrix" && p.matrixEntries < rows*columns {
		return p.Errorf(p.matrixLine, "this %d × %d matrix has only %s", rows, columns, text.Count(p.matrixEntries, "number"))
	}
	return nil
}
