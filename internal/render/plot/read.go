package plot

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

// ReadTables joins tables that have the same columns, such as the shards of a sweep or the traces of several
// solvers. With more than one, a further column "file" says where each row is from.
func ReadTables(ctx context.Context, encoding string, paths ...string) (all Table, err error) {
	var header []string
	for k, name := range fileLabels(paths) {
		t, err := readTable(ctx, paths[k], encoding)
		if err != nil {
			return all, fmt.Errorf("cannot plot %w", err)
		}
		if k == 0 {
			header = t.Header
		} else if !slices.Equal(t.Header, header) {
			return all, fmt.Errorf("%s and %s have different columns", paths[0], paths[k])
		}
		if len(paths) > 1 && !t.has("file") {
			t.addColumn("file", name)
		}
		all.Header, all.Rows = t.Header, append(all.Rows, t.Rows...)
	}
	all.dropRepeatedRuns()
	return all, nil
}

// fileLabels returns the bare names of the files, unless two would be alike.
func fileLabels(paths []string) (labels []string) {
	for _, path := range paths {
		labels = append(labels, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	}
	if names, _ := distinct(labels); len(names) < len(labels) {
		return paths
	}
	return labels
}

func readTable(ctx context.Context, path, encoding string) (t Table, err error) {
	data, err := os.ReadFile(path) // which may be a pipe
	if err != nil {
		return t, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	stored, err := table.ReadStored(ctx, path, bytes.NewReader(data), encoding, "")
	if err != nil {
		return t, err
	}
	t.Header = stored.Header.Cells
	if len(t.Header) < 2 {
		return t, fmt.Errorf("%s: it is neither a .game file nor a table with a header in its first line", path)
	}
	for _, row := range stored.Rows {
		if len(row.Cells) != len(t.Header) {
			return t, fmt.Errorf("%s:%d: this row has %s, and the header has %d", path, row.Line, text.Count(len(row.Cells), "cell"), len(t.Header))
		}
		t.add(row.Cells)
	}
	return t, nil
}

// add passes over the headers of shards joined by cat. Of a trace's rows for one iteration it keeps the last,
// which is the solver's answer.
func (t *Table) add(row []string) {
	switch last := len(t.Rows) - 1; {
	case slices.Equal(row, t.Header):
	case t.Header[0] == "iteration" && last >= 0 && t.Rows[last][0] == row[0]:
		t.Rows[last] = row
	default:
		t.Rows = append(t.Rows, row)
	}
}

func (t *Table) addColumn(name, value string) {
	t.Header = append(slices.Clone(t.Header), name)
	for i, row := range t.Rows {
		t.Rows[i] = append(row, value)
	}
}

// dropRepeatedRuns keeps one row of a sweep for each key, lest a run count twice.
func (t *Table) dropRepeatedRuns() {
	if key, seen := slices.Index(t.Header, "key"), map[string]bool{}; key >= 0 && t.has("trial") {
		t.Rows = slices.DeleteFunc(t.Rows, func(row []string) (repeated bool) {
			repeated, seen[row[key]] = seen[row[key]], true
			return repeated
		})
	}
}
