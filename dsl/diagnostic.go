package dsl

import (
	"fmt"
	"slices"
	"strings"
)

// Severity says whether a Diagnostic stops the run.
type Severity int

// The severities.
const (
	SeverityError Severity = iota
	SeverityWarning
)

// Diagnostic is an error or a warning about a place in a Source.
type Diagnostic struct {
	Severity Severity
	Source   *Source // nil if it concerns no file
	Span     Span    // zero if it concerns the whole file
	Message  string  // a short lower-case phrase: what is wrong
	Hint     string  // what to do about it; may be empty
}

// Headline returns "file:line:column: message", without the parts of the place that d lacks.
// A warning's message starts with "warning: ".
func (d Diagnostic) Headline() string {
	message := d.Message
	if d.Severity == SeverityWarning {
		message = "warning: " + message
	}
	switch {
	case d.Source == nil:
		return harmless(message)
	case d.Span == Span{}:
		return harmless(d.Source.Name + ": " + message)
	}
	line, column := d.Source.Position(d.Span.Start)
	return harmless(fmt.Sprintf("%s:%d:%d: %s", d.Source.Name, line, column, message))
}

// Error returns the headline, the source line with the place marked, and the hint, with no final line break.
func (d Diagnostic) Error() string {
	lines := []string{d.Headline()}
	if d.Source != nil && d.Span != (Span{}) {
		text, marks := d.Source.underline(d.Span)
		lines = append(lines, "    "+text, "    "+marks)
	}
	if d.Hint != "" {
		prefix := "  hint: "
		for line := range strings.SplitSeq(d.Hint, "\n") {
			lines = append(lines, prefix+harmless(line))
			prefix = "        "
		}
	}
	return strings.Join(lines, "\n")
}

// Diagnostics is a list of errors and warnings.
type Diagnostics []Diagnostic

// Error returns every diagnostic in full, one below the other.
func (ds Diagnostics) Error() string {
	texts := make([]string, len(ds))
	for i, d := range ds {
		texts[i] = d.Error()
	}
	return strings.Join(texts, "\n")
}

// Err returns the errors among ds as a Diagnostics, or nil if there are none.
func (ds Diagnostics) Err() error {
	if errs := ds.only(SeverityError); len(errs) > 0 {
		return errs
	}
	return nil
}

// Warnings returns the warnings among ds.
func (ds Diagnostics) Warnings() Diagnostics { return ds.only(SeverityWarning) }

func (ds Diagnostics) only(severity Severity) Diagnostics {
	return slices.DeleteFunc(slices.Clone(ds), func(d Diagnostic) bool { return d.Severity != severity })
}
