package dsl

import (
	"fmt"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// decode returns data as UTF-8 with "\n" for every line break.
func decode(name string, data []byte) (*Source, error) {
	if len(data) > maxFileSize {
		message := fmt.Sprintf("the file is larger than the limit of %d MB", maxFileSize>>20)
		return nil, Diagnostics{{Source: &Source{Name: name}, Message: message, Hint: dataFileHint}}
	}
	decoded, err := text.DecodeAll(data, "")
	source := &Source{Name: name, Text: strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(decoded))}
	if err == nil {
		return source, nil
	}
	fault := len(source.Text)
	source.Text += "\uFFFD"
	d := problem(Span{fault, len(source.Text)}, "this is not UTF-8 text")
	d.Source, d.Hint = source, "name the file's encoding to convert it, as in: alphagame fmt --encoding windows-1252 FILE"
	return nil, Diagnostics{d}
}
