package gametext

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"

	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/model"
)

// Data is a file that a written game reads from its own folder.
type Data struct {
	Name  string
	Write func(io.Writer) error
}

// keyColumn comes first in every such file, and tells it from any other table.
const keyColumn = "potential_of"

// DataKind is that of such a file.
var DataKind = atomicfile.Kind{Name: "the data of a potential", Extensions: []string{".csv"}, Mark: `\A\x{feff}?"?` + keyColumn + `\b`}

// table is a set of labels, with columns of constants.
type table struct {
	set, file string
	actions   []int32
	labels    []string
	names     []string
	columns   [][]float64
}

// key returns the label of an action in a data file.
func (t *tabulator) key(action int) string {
	indices := t.game.ActionLabels(action)
	if len(indices) == 0 {
		return singleLabel
	}
	if text.Cell(indices[0]) != indices[0] {
		t.fail(fmt.Errorf("its data would hold the label %s, which a spreadsheet takes for a formula", text.Quote(indices[0])))
	}
	return indices[0]
}

// table returns the table of some actions.
func (t *tabulator) table(actions []int32) *table {
	if k := slices.IndexFunc(t.tables, func(known *table) bool { return slices.Equal(known.actions, actions) }); k >= 0 {
		return t.tables[k]
	}
	b := &table{actions: actions, set: t.name("set")}
	b.file, t.tables = t.fileOf(b.set), append(t.tables, b)
	seen := make(map[string]bool, len(actions))
	for _, action := range actions {
		if label := t.key(int(action)); !seen[label] {
			b.labels, seen[label] = append(b.labels, label), true
		}
	}
	t.read("set "+b.set, b.file, fmt.Sprintf("column = %q", keyColumn))
	t.files = append(t.files, Data{b.file, b.write})
	return b
}

func (t *tabulator) read(declared, file, options string) {
	t.statements = append(t.statements, declared+" = "+t.call("read", t.quote(file)+", comments = false, "+options))
}

// column returns the name of a parameter with these values.
func (t *tabulator) column(b *table, values []float64) string {
	if k := slices.IndexFunc(b.columns, func(known []float64) bool { return slices.Equal(known, values) }); k >= 0 {
		return b.names[k]
	}
	name := t.name("c")
	b.names, b.columns = append(b.names, name), append(b.columns, values)
	t.read("param "+name+"["+b.set+"]", b.file, fmt.Sprintf(`column = %q, decimal = "."`, name))
	return name
}

func (b *table) write(w io.Writer) error {
	out, row := csv.NewWriter(w), append([]string{keyColumn}, b.names...)
	_ = out.Write(row) // the writer keeps its fault
	for k, label := range b.labels {
		row[0] = label
		for n, column := range b.columns {
			row[n+1] = text.Exact(column[k])
		}
		_ = out.Write(row)
	}
	out.Flush()
	return out.Error()
}

// network returns the name of the network of an input's weights on some actions, or "" if it has none.
func (t *tabulator) network(rows *block, input model.Input, actions []int32) string {
	var arcs [][]string
	sources, targets := t.table(rows.actions), t.table(actions)
	for row, member := range rows.members {
		columns, weights := input.Matrix.Row(int(member))
		for k, column := range columns {
			if place, found := slices.BinarySearch(actions, int32(input.Feature.First)+column); found {
				arcs = append(arcs, []string{sources.labels[row], targets.labels[place], text.Exact(weights[k])})
			}
		}
	}
	if arcs == nil {
		return ""
	}
	nodes := t.table(slices.Compact(slices.Sorted(slices.Values(slices.Concat(rows.actions, actions)))))
	name := t.name("weights")
	file := t.fileOf(name)
	t.read("network "+name, file, fmt.Sprintf(`source = %q, target = "with", weight = "weight",%sdirected = true, decimal = ".", nodes = %s`,
		keyColumn, nextTerm, nodes.set))
	t.files = append(t.files, Data{file, func(w io.Writer) error {
		return csv.NewWriter(w).WriteAll(append([][]string{{keyColumn, "with", "weight"}}, arcs...))
	}})
	return name
}
