package network

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// ReadOptions settles what a network file leaves open. The zero value infers everything.
type ReadOptions struct {
	Source, Target, Weight, Format, Sheet string
	Directed                              *bool
	Nodes                                 *Labels
}

// A Reading is a network and an account of how its file was understood.
type Reading struct {
	Network  *Network
	Format   string
	Notes    []string
	Warnings []string
}

// ColumnOptions chooses a column of a table.
type ColumnOptions struct{ Column, Key, Sheet string }

func plainRows(path string) ([][]string, error) {
	data, err := os.ReadFile(path)
	var rows [][]string
	for line := range strings.Lines(string(data)) {
		if row := strings.Fields(strings.NewReplacer(",", " ", "{'weight':", "", "}", "").Replace(line)); len(row) > 0 {
			rows = append(rows, row)
		}
	}
	return rows, err
}

// Read reads a plain edge list.
func Read(_ context.Context, path string, _ ReadOptions) (*Reading, error) {
	rows, err := plainRows(path)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, row := range rows {
		names = append(names, row[:min(2, len(row))]...)
	}
	slices.SortFunc(names, func(a, b string) int {
		if len(a) != len(b) {
			return len(a) - len(b)
		}
		return strings.Compare(a, b)
	})
	nodes, err := NewLabels(slices.Compact(names))
	if err != nil {
		return nil, err
	}
	var arcs arcList
	for _, row := range rows {
		row = append(row, "1", "")
		i, _ := nodes.Find(row[0])
		j, _ := nodes.Find(row[1])
		w, err := strconv.ParseFloat(row[2], 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %s is not a weight", path, quote(row[2]))
		}
		arcs.add(int32(i), int32(j), w)
	}
	g, _ := arcs.compress(nodes)
	return &Reading{Network: g, Format: "edgelist"}, nil
}

// ReadColumn reads one number for each label of set, in the set's order.
func ReadColumn(_ context.Context, path string, _ *Labels, _ ColumnOptions) (values []float64, warnings []string, err error) {
	return nil, nil, fmt.Errorf("%s: columns cannot be read yet", path)
}

// ReadLabels reads a column of labels.
func ReadLabels(_ context.Context, path string, _ ColumnOptions) (*Labels, []string, error) {
	return nil, nil, fmt.Errorf("%s: columns cannot be read yet", path)
}
