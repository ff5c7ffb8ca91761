package present

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/study/conformance"
	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
)

// Solvers is a list of solvers.
type Solvers struct {
	Listings []plugins.Listing
	Folders  []string // that were searched
	Named    bool     // there is one, which was asked for, so its options are explained
}

// Compose implements document.Document.
func (s Solvers) Compose(page *document.Page) {
	if s.Named {
		writeSolver(page, s.Listings[0])
	} else {
		writeSolvers(page, s.Listings)
	}
}

func origin(l plugins.Listing) string { return cmp.Or(l.Path, "built in") }

// provenance says where a solver is from, what it is held to, and what it takes.
func provenance(l plugins.Listing) string {
	return fmt.Sprintf("%s, version %s, target %s, handles %s", origin(l), cmp.Or(l.Info.Version, "unknown"), targetName(l.Info.Target), handled(l.Info.Handles))
}

func handled(h solvers.Handles) string {
	var features []string
	if h.SeveralActions {
		features = append(features, "several actions")
	}
	if h.Unbounded {
		features = append(features, "unbounded intervals")
	}
	if h.Constraints {
		features = append(features, "constraints")
	}
	if features == nil {
		return "one bounded action a player"
	}
	return text.List(features)
}

// Data implements document.Document.
func (s Solvers) Data() document.Object {
	var list []document.Object
	for _, l := range s.Listings {
		var options []document.Object
		for _, o := range l.Info.Options {
			options = append(options, document.Object{{"name", o.Name}, {"values", o.Values()}, {"default", o.Default}, {"help", o.Help}})
		}
		h := l.Info.Handles
		handles := document.Object{{"several_actions", h.SeveralActions}, {"unbounded", h.Unbounded}, {"constraints", h.Constraints}}
		list = append(list, document.Object{
			{"name", l.Name}, {"origin", origin(l)}, {"version", l.Info.Version}, {"summary", l.Info.Summary},
			{"target", targetName(l.Info.Target)}, {"handles", handles}, {"options", options},
		})
	}
	return document.Object{{"solvers", list}, {"folders", s.Folders}}
}

func writeSolvers(page *document.Page, listings []plugins.Listing) {
	var rows [][]string
	for _, l := range listings {
		var options []string
		for _, o := range l.Info.Options {
			options = append(options, o.Name)
		}
		rows = append(rows,
			[]string{text.Label(l.Name), l.Info.Summary},
			[]string{"", provenance(l)},
			[]string{"", "options: " + cmp.Or(strings.Join(options, ", "), "none")})
	}
	page.Table(nil, rows...)
	page.Break()
	page.Say("Choose one with solve --solver NAME. alphagame solvers NAME explains its options.")
}

func writeSolver(page *document.Page, l plugins.Listing) {
	page.Headline("%s: %s", l.Name, l.Info.Summary)
	page.Say("(%s)", provenance(l))
	page.Break()
	var rows [][]string
	for _, o := range l.Info.Options {
		values := o.Values()
		if o.Default != "" {
			values += "; default " + o.Default
		}
		rows = append(rows, []string{"--opt " + text.Label(o.Name) + "=…", o.Help}, []string{"", "(" + values + ")"})
	}
	if rows == nil {
		page.Say("It has no options.")
	}
	page.Table(nil, rows...)
}

// Conformance is how a solver did on games with known answers.
type Conformance struct {
	Solver   string
	Results  []conformance.Result
	Complete bool
}

// Passed reports whether the solver passed, which takes a complete run.
func (c Conformance) Passed() bool {
	return c.Complete && !slices.ContainsFunc(c.Results, func(r conformance.Result) bool { return !r.Passed })
}

// Compose implements document.Document.
func (c Conformance) Compose(page *document.Page) {
	var rows [][]string
	passes, ending := 0, ""
	for _, r := range c.Results {
		verdict := "FAIL"
		if r.Passed {
			verdict = "pass"
			passes++
		}
		rows = append(rows, []string{verdict, r.Name, r.Detail})
	}
	if !c.Complete {
		ending = ", and the rest were not run"
	}
	page.Headline("Solver %s passed %d of %s%s.", text.Label(c.Solver), passes, text.Count(len(c.Results), "case"), ending)
	page.Break()
	page.Table(nil, rows...)
}

// Data implements document.Document.
func (c Conformance) Data() document.Object {
	var cases []document.Object
	for _, r := range c.Results {
		cases = append(cases, document.Object{{"name", r.Name}, {"passed", r.Passed}, {"detail", r.Detail}})
	}
	return document.Object{{"solver", c.Solver}, {"passed", c.Passed()}, {"complete", c.Complete}, {"cases", cases}}
}
