package present

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/render/plot"
	"github.com/alphagame/alphagame/internal/study/sweep"
)

// Sweep is the rows of a sweep, in order, and how to summarise them.
type Sweep struct {
	*sweep.Sweep
	Rows          []sweep.Row
	Path          string // of the file that has the rows, if any
	Summary       bool   // every group is wanted, and no row
	ConvergedOnly bool
}

// Data implements document.Document.
func (s Sweep) Data() document.Object {
	result := document.Object{{"runs", s.Size()}, {"complete", len(s.Rows) == s.Size()}, {"columns", sweep.Names(s.Columns)}}
	var rows, groups []document.Object
	if !s.Summary {
		for _, row := range s.Rows {
			rows = append(rows, append(rowJSON(s.Columns, &row), shownJSON(s.Shown(row))...))
		}
		result = append(result, document.Object{{"rows", rows}}...)
	}
	for _, g := range s.Summarize(s.Rows, s.ConvergedOnly) {
		groups = append(groups, append(rowJSON(s.Labels(), &g.First), s.statistics(g)...))
	}
	return append(result, document.Object{{"summary", groups}}...)
}

func rowJSON(columns []sweep.Column, row *sweep.Row) document.Object {
	result := make(document.Object, len(columns))
	for k, column := range columns {
		result[k].Key, result[k].Value = column.Name, column.Value(row)
	}
	return result
}

// Table returns the rows for a plot, as it would read them from their file.
func (s Sweep) Table() plot.Table {
	table := plot.Table{Header: sweep.Names(s.Columns)}
	for _, row := range s.Rows {
		table.Rows = append(table.Rows, sweep.Cells(s.Columns, &row))
	}
	return table
}

// statistics returns the figures of a group, after its labels.
func (s Sweep) statistics(g sweep.Group) document.Object {
	result := document.Object{{"runs", g.Runs}, {"failed", g.Failed}, {"averaged", g.Averaged}}
	if s.Solves() {
		result = append(result, document.Object{{"share_verified", g.Share(g.Verified)}, {"share_converged", g.Share(g.Converged)}}...)
	}
	for _, column := range s.Columns {
		if sample := g.Samples[column.Name]; column.Numeric() {
			result = append(result, document.Object{{column.Name + "_mean", sample.Mean()}, {column.Name + "_median", sample.Median()}}...)
		}
	}
	if s.Solves() {
		result = append(result, document.Object{{"share_approximate", g.Share(g.Approximate + g.Hollow)}, {"share_empty_target", g.Share(g.Hollow)}}...)
	}
	return result
}

// WriteSummaryCSV writes a line for each group, and leaves it to w to remember faults.
func (s Sweep) WriteSummaryCSV(w io.Writer) {
	header := sweep.Names(s.Labels())
	for _, f := range s.statistics(sweep.Group{}) {
		header = append(header, f.Key)
	}
	_, _ = w.Write(sweep.Line(header))
	for _, g := range s.Summarize(s.Rows, s.ConvergedOnly) {
		cells := sweep.Cells(s.Labels(), &g.First)
		for _, f := range s.statistics(g) {
			if count, isCount := f.Value.(int); isCount {
				cells = append(cells, strconv.Itoa(count))
			} else {
				cells = append(cells, text.NumberCell(f.Value.(float64)))
			}
		}
		_, _ = w.Write(sweep.Line(cells))
	}
}

// Compose implements document.Document.
func (s Sweep) Compose(page *document.Page) {
	groups := s.Summarize(s.Rows, s.ConvergedOnly)
	var total sweep.Group
	for _, g := range groups {
		total.Runs += g.Runs
		total.Verified += g.Verified
		total.Approximate += g.Approximate
		total.Hollow += g.Hollow
		total.Infeasible += g.Infeasible
		total.Failed += g.Failed
		total.Averaged += g.Averaged
	}
	headline := text.Count(total.Runs, "run")
	if s.Solves() {
		headline += ", " + text.Integer(total.Verified-total.Approximate-total.Hollow) + " verified"
	}
	if total.Approximate > 0 {
		headline += ", " + text.Integer(total.Approximate) + " only approximate"
	}
	if total.Hollow > 0 {
		headline += ", " + text.Integer(total.Hollow) + " with a target that any profile meets"
	}
	if total.Infeasible > 0 {
		headline += ", " + text.Integer(total.Infeasible) + " infeasible"
	}
	if total.Failed > 0 {
		headline += ", " + text.Integer(total.Failed) + " failed"
	}
	if s.Path != "" {
		headline += ". The rows are in " + s.Path
	}
	page.Headline("%s.", headline)
	if len(groups) == 0 {
		return
	}
	shown, screenful := groups, 8
	if total.Runs == len(groups) {
		screenful *= 2 // each takes one line
	}
	if !s.Summary {
		shown = groups[:min(len(groups), screenful)]
	}
	page.Break()
	s.summarise(page, shown)
	if len(shown) < len(groups) {
		page.Say("  and %s more, which --summary shows", text.Integer(len(groups)-len(shown)))
	}
	if s.ConvergedOnly {
		page.Break()
		page.Say("Means and medians are over the trials in which every solver converged: %s of the %s.",
			text.Integer(total.Averaged), text.Count(total.Runs, "run"))
	}
}

// summarise gives each group a line of means and a line of medians, or one line if no group has two runs.
func (s Sweep) summarise(page *document.Page, groups []sweep.Group) {
	omitted := []string{"alpha_lower", "potential", "seconds", "at_limit", "indifferent"}
	shares := s.shares(groups)
	if !slices.ContainsFunc(groups, func(g sweep.Group) bool { return g.Approximate+g.Hollow > 0 }) {
		omitted = append(omitted, "target")
	}
	measures := slices.DeleteFunc(slices.Clone(s.Columns), func(c sweep.Column) bool { return !c.Numeric() || slices.Contains(omitted, c.Name) })
	header := append(sweep.Names(s.Labels()), "runs")
	if s.Solves() {
		header = append(header[:len(header)-2], "runs")
	}
	for _, share := range shares {
		header = append(header, share.title)
	}
	single := !slices.ContainsFunc(groups, func(g sweep.Group) bool { return g.Runs > 1 })
	if !single {
		header = append(header, "")
	}
	var table [][]string
	for _, g := range groups {
		lines := s.groupHeading(g, shares)
		if single {
			lines[0] = append(lines[0], summarized(g, measures, sweep.Sample.Mean)...)
			lines = slices.DeleteFunc(lines, func(line []string) bool { return strings.Join(line, "") == "" })
		} else {
			lines[0] = slices.Concat(lines[0], []string{"mean"}, summarized(g, measures, sweep.Sample.Mean))
			lines[1] = slices.Concat(lines[1], []string{"median"}, summarized(g, measures, sweep.Sample.Median))
		}
		table = append(table, lines...)
	}
	page.Table(append(header, sweep.Names(measures)...), table...)
}

// share is a column of the summary that counts some of a group's runs.
type share struct {
	title string
	count func(sweep.Group) int
}

// shares returns the columns that the groups need. No run is in two of verified, approximate and empty target.
func (s Sweep) shares(groups []sweep.Group) []share {
	if !s.Solves() {
		return nil
	}
	shares := []share{{"verified", func(g sweep.Group) int { return g.Verified - g.Approximate - g.Hollow }}}
	for _, loose := range []share{
		{"approximate", func(g sweep.Group) int { return g.Approximate }},
		{unbroken("empty", "target"), func(g sweep.Group) int { return g.Hollow }},
	} {
		if slices.ContainsFunc(groups, func(g sweep.Group) bool { return loose.count(g) > 0 }) {
			shares = append(shares, loose)
		}
	}
	return append(shares, share{"converged", func(g sweep.Group) int { return g.Converged }})
}

// Warnings counts the rows that must not be taken at face value.
func (s Sweep) Warnings() (warnings []string) {
	hollow := "any profile meets the target, so they show no equilibrium"
	if !s.UsesBest() {
		hollow += "; --potential best may give a smaller α"
	}
	for _, kind := range []struct {
		words string
		holds func(sweep.Row) bool
	}{
		{hollow, sweep.Row.Hollow},
		{"the answer rests on an action's upper limit", func(r sweep.Row) bool { return r.AtLimit > 0 }},
		{"a player is indifferent at the answer", func(r sweep.Row) bool { return r.Indifferent > 0 }},
	} {
		count := 0
		for _, row := range s.Rows {
			if kind.holds(row) {
				count++
			}
		}
		if count > 0 {
			warnings = append(warnings, "in "+text.Integer(count)+" of "+text.Count(len(s.Rows), "run")+" "+kind.words)
		}
	}
	return warnings
}

func summarized(g sweep.Group, measures []sweep.Column, by func(sweep.Sample) float64) (cells []string) {
	for _, column := range measures {
		sample := g.Samples[column.Name]
		cells = append(cells, statistic(column, sample, by(sample)))
	}
	return cells
}

// groupHeading returns two or more lines that name a group and count its runs. Options stand under their solver.
func (s Sweep) groupHeading(g sweep.Group, shares []share) [][]string {
	var first []string
	for _, value := range g.First.Parameters {
		first = append(first, text.Label(value))
	}
	solver, options := len(first), strings.Fields(g.First.Options)
	if s.Solves() {
		first = append(first, text.Label(g.First.Solver))
	}
	first = append(first, text.Integer(g.Runs))
	for _, share := range shares {
		first = append(first, text.Percent(g.Share(share.count(g))))
	}
	lines := [][]string{first}
	for k := range max(len(options), 1) {
		lines = append(lines, make([]string, len(first)))
		if k < len(options) {
			lines[k+1][solver] = "· " + text.Label(options[k])
		}
	}
	return lines
}

func statistic(column sweep.Column, sample sweep.Sample, value float64) string {
	switch {
	case len(sample) == 0:
		return "-"
	case column.Kind == sweep.Bound:
		return text.Upper(value)
	}
	return text.Number(value)
}
