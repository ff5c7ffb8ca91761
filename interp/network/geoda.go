package network

import (
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

// This file reads the spatial weights of GeoDa, PySAL and R's spdep. Both formats start with the
// number of nodes, alone or as in "0 49 columbus POLYID", and list each tie from both of its ends.

// readGeoDa visits the lines after the first, and returns the number of nodes that it announces.
func (r *reader) readGeoDa(visit func(cells [][]byte, line int) error) (int, error) {
	r.directionStated = true
	n := -1
	err := r.eachLine(table.Words, func(cells [][]byte, line int) error {
		if n >= 0 {
			return visit(cells, line)
		}
		count, ok := parseCount(cells[min(1, len(cells)-1)])
		if !ok || len(cells) > 1 && string(cells[0]) != "0" {
			return r.Errorf(line, `expected the number of nodes, alone or as in "0 49 layer id"; if this is not a %s file, say so with the option format`, r.format)
		}
		if err := checkNodes(count); err != nil {
			return r.Errorf(line, "%w", err)
		}
		n = int(count)
		return nil
	})
	return n, err
}

// readGAL reads, for each node, a line with its id and the number of its neighbours, and then those.
func readGAL(r *reader) (fileNodes, error) {
	g := declaredGraph{reader: r}
	var from int32
	awaited, announcedOn := 0, 0
	n, err := r.readGeoDa(func(cells [][]byte, line int) error {
		if awaited == 0 {
			count, ok := parseCount(table.Cell(cells, 1))
			if !ok || len(cells) != 2 || count > MaxNodes {
				return r.Errorf(line, "expected a node and the number of its neighbours")
			}
			var err error
			from, err = g.declare(string(cells[0]), line)
			awaited, announcedOn = int(count), line
			return err
		}
		if len(cells) != awaited {
			return r.Errorf(line, "line %d announces %s, but this line has %d", announcedOn, text.Count(awaited, "neighbour"), len(cells))
		}
		awaited = 0
		for _, cell := range cells {
			to, err := g.mention(string(cell), "neighbour", line)
			if err != nil {
				return err
			}
			if err := r.link(from, to, 1, false, line); err != nil {
				return err
			}
		}
		return nil
	})
	switch {
	case err != nil:
		return fileNodes{}, err
	case awaited > 0:
		return fileNodes{}, r.Errorf(announcedOn, "the file ends before the neighbours of this node")
	case len(g.order) != max(n, 0):
		return fileNodes{}, r.Errorf(0, "the first line announces %s, but the file has %d", text.Count(n, "node"), len(g.order))
	}
	r.Notef("every weight is 1")
	return g.nodes(always)
}

// readGWT reads lines of two ids and a weight.
func readGWT(r *reader) (fileNodes, error) {
	n, err := r.readGeoDa(func(cells [][]byte, line int) error {
		weight, ok := table.ParseFloat(table.Cell(cells, 2))
		if !ok || len(cells) != 3 || len(cells[0]) == 0 || len(cells[1]) == 0 {
			return r.Errorf(line, "expected two nodes and a weight")
		}
		from, to := r.index.number(cells[0], line), r.index.number(cells[1], line)
		if r.index.size() > MaxNodes {
			return r.tooManyNodes(line)
		}
		return r.link(from, to, weight, false, line)
	})
	if err == nil && r.index.size() != n && r.options.Nodes == nil {
		err = r.Errorf(0, "the first line announces %s, but the arcs have %d; list them all with the option nodes", text.Count(max(n, 0), "node"), r.index.size())
	}
	return r.indexedNodes(), err
}
