package plot

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// ReadTables joins CSV files that have the same columns, such as the shards of a sweep or the traces of several
// solvers. With more than one, a further column "file" says where each row is from.
func ReadTables(paths ...string) (all Table, err error) {
	var header []string
	for k, name := range fileLabels(paths) {
		t, err := readTable(paths[k])
		if err != nil {
			return all, fmt.Errorf("cannot plot %s: %w", paths[k], err)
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

func readTable(path string) (t Table, err error) {
	file, err := os.Open(path)
	if err != nil {
		return t, errors.Unwrap(err) // the caller names the file
	}
	defer func() { _ = file.Close() }()
	reader := csv.NewReader(transform.NewReader(file, unicode.BOMOverride(transform.Nop)))
	if t.Header, err = reader.Read(); errors.Is(err, io.EOF) {
		return t, errors.New("it is empty")
	} else if err == nil && len(t.Header) < 2 {
		return t, errors.New("it is neither a .game file nor CSV with commas between its columns")
	}
	for err == nil {
		var row []string
		if row, err = reader.Read(); err == nil {
			t.add(row)
		}
	}
	if errors.Is(err, io.EOF) {
		return t, nil
	}
	return t, err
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
