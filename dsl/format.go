package dsl

import (
	"bytes"
	"slices"
	"strings"
)

// Format returns the contents of a .game file in the standard layout, as UTF-8. It keeps comments, parentheses,
// the spelling of numbers and the author's line breaks, and changes nothing when applied again.
// It checks that the result has the same tree and comments, so it returns an error rather than damage a file.
// The error is a [Diagnostics].
func Format(name string, data []byte) ([]byte, error) {
	file, err := Parse(name, data)
	if err != nil {
		return nil, err
	}
	refuse := func(message, hint string) ([]byte, error) {
		return nil, Diagnostics{{Source: file.Source, Message: message, Hint: hint}}
	}
	formatted := []byte(layOut(file))
	if line, _, found := bytes.Cut(data, []byte("\n")); found && bytes.HasSuffix(bytes.TrimSuffix(line, []byte{0}), []byte("\r")) {
		formatted = bytes.ReplaceAll(formatted, []byte("\n"), []byte("\r\n"))
	}
	if len(formatted) > maxFileSize {
		return refuse("the formatted file would be too large to read", dataFileHint)
	}
	again, err := Parse(name, formatted)
	if err != nil || outline(again) != outline(file) || !slices.Equal(comments(again.Source), comments(file.Source)) {
		return refuse("cannot format this file without changing its meaning", "this is a bug in the formatter; the file itself is fine")
	}
	return formatted, nil
}

func comments(source *Source) []string {
	var texts []string
	for t := range scan(source.Text) {
		if t.kind == tokenComment {
			texts = append(texts, strings.TrimSpace(t.value))
		}
	}
	return texts
}
