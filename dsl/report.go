package dsl

import (
	"cmp"
	"fmt"
	"slices"
)

// reporter collects the diagnostics of one Source, up to a limit.
type reporter struct {
	source           *Source
	errors, warnings Diagnostics
}

// problem returns an error without a hint.
func problem(at Node, format string, arguments ...any) Diagnostic {
	return Diagnostic{Span: at.Where(), Message: fmt.Sprintf(format, arguments...)}
}

func (d Diagnostic) withHint(format string, arguments ...any) Diagnostic {
	d.Hint = fmt.Sprintf(format, arguments...)
	return d
}

func (r *reporter) report(d Diagnostic) {
	if !r.full() {
		d.Source = r.source
		r.errors = append(r.errors, d)
	}
}

func (r *reporter) warn(d Diagnostic) {
	if len(r.warnings) < maxWarnings {
		d.Source, d.Severity = r.source, SeverityWarning
		r.warnings = append(r.warnings, d)
	}
}

// full reports whether it is time to stop looking for errors.
func (r *reporter) full() bool { return len(r.errors) >= maxErrors }

// diagnostics returns all that was reported, in source order.
func (r *reporter) diagnostics() Diagnostics {
	all := slices.Concat(r.errors, r.warnings)
	slices.SortStableFunc(all, func(a, b Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	if r.full() {
		all = append(all, Diagnostic{Source: r.source, Message: fmt.Sprintf("stopped after %d errors", maxErrors)})
	}
	return all
}

func (r *reporter) excerpt(n Node) string { return r.source.Excerpt(n.Where()) }

func (r *reporter) line(n Node) int {
	line, _ := r.source.Position(n.Where().Start)
	return line
}
