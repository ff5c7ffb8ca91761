package network

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

// checkColumn reads what a case asks for: with set=a,b a column, with set=a,b/x,y a long table, with
// across=x,y too a rectangle, with as=text labels for a set, with from=id a column for the set in that column,
// and otherwise a set.
func (c readCase) checkColumn(t *testing.T, contents []byte) {
	t.Helper()
	split := func(option, separator string) []string {
		return strings.FieldsFunc(c.options[option], func(r rune) bool { return string(r) == separator })
	}
	options := ColumnOptions{FileOptions: c.fileOptions(t), Column: c.options["column"], Keys: split("key", ",")}
	var sets []*Labels
	for _, members := range split("set", "/") {
		sets = append(sets, labelsOf(t, strings.Split(members, ",")...))
	}
	file := bytes.NewReader(contents)
	if from := c.options["from"]; from != "" {
		set, _, err := readLabelsFrom(t.Context(), c.path, file, ColumnOptions{FileOptions: options.FileOptions, Column: from})
		if err != nil {
			t.Fatal(err)
		}
		sets = append(sets, set)
	}
	var values any
	var warnings []string
	var err error
	switch {
	case sets == nil:
		labels, warnings, err := readLabelsFrom(t.Context(), c.path, file, options)
		if c.checkMessages(t, warnings, err) && nodesText(labels) != c.want["nodes"][0] {
			t.Errorf("got labels %s, want %s", nodesText(labels), c.want["nodes"][0])
		}
		return
	case c.options["across"] != "":
		values, warnings, err = readRectangleFrom(t.Context(), c.path, file, sets[0], labelsOf(t, split("across", ",")...), options)
	case c.options["as"] == "text":
		values, warnings, err = readTextsFrom(t.Context(), c.path, file, sets, options)
	default:
		values, warnings, err = readColumnFrom(t.Context(), c.path, file, sets, options)
	}
	if got := strings.Trim(fmt.Sprint(values), "[]"); c.checkMessages(t, warnings, err) && got != c.want["values"][0] {
		t.Errorf("got values %s, want %s", got, c.want["values"][0])
	}
}

func TestColumns(t *testing.T) {
	for _, c := range loadCases(t, "columns") {
		t.Run(c.name, func(t *testing.T) { c.checkColumn(t, []byte(c.contents)) })
	}
}
