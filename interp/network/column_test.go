package network

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

// checkColumn reads values if the case gives a set, and otherwise labels.
func (c readCase) checkColumn(t *testing.T, contents []byte) {
	t.Helper()
	options := ColumnOptions{Column: c.options["column"], Key: c.options["key"], Sheet: c.options["sheet"]}
	if members, ok := c.options["set"]; ok {
		values, warnings, err := readColumnFrom(t.Context(), c.path, bytes.NewReader(contents), labelsOf(t, strings.Split(members, ",")...), options)
		if got := strings.Trim(fmt.Sprint(values), "[]"); c.checkMessages(t, warnings, err) && got != c.want["values"][0] {
			t.Errorf("got values %s, want %s", got, c.want["values"][0])
		}
		return
	}
	labels, warnings, err := readLabelsFrom(t.Context(), c.path, bytes.NewReader(contents), options)
	if c.checkMessages(t, warnings, err) && nodesText(labels) != c.want["nodes"][0] {
		t.Errorf("got labels %s, want %s", nodesText(labels), c.want["nodes"][0])
	}
}

func TestColumns(t *testing.T) {
	for _, c := range loadCases(t, "columns") {
		t.Run(c.name, func(t *testing.T) { c.checkColumn(t, []byte(c.contents)) })
	}
}
