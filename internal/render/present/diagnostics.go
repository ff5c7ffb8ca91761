package present

import (
	"errors"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/render/document"
)

// Diagnostics returns the JSON of bad input: a record for each fault, with null for what it lacks.
func Diagnostics(err error) document.Object { return document.Object{{"diagnostics", faultsOf(err)}} }

func faultsOf(err error) (records []document.Object) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			records = append(records, faultsOf(part)...)
		}
		return records
	}
	faults, placed := errors.AsType[dsl.Diagnostics](err)
	if !placed {
		message, hint, _ := strings.Cut(err.Error(), "\n  hint: ")
		faults = dsl.Diagnostics{{Message: message, Hint: hint}}
	}
	for _, d := range faults {
		var file, line, column, hint any
		if d.Source != nil {
			file = d.Source.Name
		}
		if d.Source != nil && d.Span != (dsl.Span{}) {
			line, column = d.Source.Position(d.Span.Start)
		}
		if d.Hint != "" {
			hint = d.Hint
		}
		records = append(records, document.Object{{"file", file}, {"line", line}, {"column", column}, {"message", d.Message}, {"hint", hint}})
	}
	return records
}
