package cli

import (
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/internal/study/sweep"
)

// print shows what is wanted at the end of a sweep. Plain rows have been printed as they came.
func (c *sweepCommand) print(a *app, s *sweep.Sweep, rows []sweep.Row) {
	if !a.JSON && !c.Summary && !c.SummaryCSV && c.Out == "" {
		return
	}
	groups := s.Summarize(rows, c.ConvergedOnly)
	switch {
	case a.JSON:
		result := object{{"runs", s.Size()}, {"complete", len(rows) == s.Size()}, {"columns", sweep.Names(s.Columns)}}
		if !c.Summary {
			result = append(result, field{"rows", rowsJSON(s, rows)})
		}
		a.printJSON(s.Sample, append(result, field{"summary", summaryJSON(s, groups)}))
	case c.SummaryCSV:
		printSummaryCSV(a, s, groups)
	default:
		c.printSummary(a.page(), s, groups)
	}
}

func rowsJSON(s *sweep.Sweep, rows []sweep.Row) []object {
	objects := make([]object, len(rows))
	for k, row := range rows {
		objects[k] = cellsJSON(s.Columns, row.Cells)
	}
	return objects
}

func cellsJSON(columns []sweep.Column, cells []string) (result object) {
	for k, column := range columns {
		result = append(result, field{column.Name, column.Parse(cells[k])})
	}
	return result
}

// statistics returns the figures of a group, after its labels.
func statistics(s *sweep.Sweep, g sweep.Group) object {
	result := object{{"runs", g.Runs}, {"failed", g.Failed}, {"averaged", g.Averaged}}
	if s.Solves() {
		result = append(result, field{"share_verified", g.Share(g.Verified)}, field{"share_converged", g.Share(g.Converged)})
	}
	for _, column := range s.Columns {
		if sample := g.Samples[column.Name]; column.Numeric() {
			result = append(result, field{column.Name + "_mean", sample.Mean()}, field{column.Name + "_median", sample.Median()})
		}
	}
	return result
}

func summaryJSON(s *sweep.Sweep, groups []sweep.Group) []object {
	objects := make([]object, len(groups))
	for k, g := range groups {
		objects[k] = append(cellsJSON(s.Labels(), g.Labels), statistics(s, g)...)
	}
	return objects
}

func printSummaryCSV(a *app, s *sweep.Sweep, groups []sweep.Group) {
	header := sweep.Names(s.Labels())
	for _, f := range statistics(s, sweep.Group{}) {
		header = append(header, f.key)
	}
	_, _ = a.stdout.Write(sweep.Line(header)) // faults stay for the last flush
	for _, g := range groups {
		cells := slices.Clone(g.Labels)
		for _, f := range statistics(s, g) {
			if count, isCount := f.value.(int); isCount {
				cells = append(cells, strconv.Itoa(count))
			} else {
				cells = append(cells, text.Exact(f.value.(float64)))
			}
		}
		_, _ = a.stdout.Write(sweep.Line(cells))
	}
}

func (c *sweepCommand) printSummary(page *display.Page, s *sweep.Sweep, groups []sweep.Group) {
	var total sweep.Group
	for _, g := range groups {
		total.Runs += g.Runs
		total.Verified += g.Verified
		total.Failed += g.Failed
		total.Averaged += g.Averaged
	}
	headline := text.Count(total.Runs, "run")
	if s.Solves() {
		headline += ", " + text.Integer(total.Verified) + " verified"
	}
	if total.Failed > 0 {
		headline += ", " + text.Integer(total.Failed) + " failed"
	}
	if c.Out != "" {
		headline += ". The rows are in " + c.Out
	}
	page.Headline("%s.", headline)
	if len(groups) == 0 {
		return
	}
	shown, screenful := groups, 8
	if total.Runs == len(groups) {
		screenful *= 2 // each takes one line
	}
	if !c.Summary {
		shown = groups[:min(len(groups), screenful)]
	}
	page.Break()
	page.Table(summaryTable(s, shown))
	if len(shown) < len(groups) {
		page.Say("  and %s more, which --summary shows", text.Integer(len(groups)-len(shown)))
	}
	if c.ConvergedOnly {
		page.Break()
		page.Say("Means and medians are over the trials in which every solver converged: %s of the %s.",
			text.Integer(total.Averaged), text.Count(total.Runs, "run"))
	}
}

// summaryTable gives each group a line of means and a line of medians, or one line if no group has two runs.
func summaryTable(s *sweep.Sweep, groups []sweep.Group) [][]string {
	omitted := []string{"alpha_lower", "potential", "seconds"}
	measures := slices.DeleteFunc(slices.Clone(s.Columns), func(c sweep.Column) bool { return !c.Numeric() || slices.Contains(omitted, c.Name) })
	header := append(sweep.Names(s.Labels()), "runs")
	if s.Solves() {
		header = append(header[:len(header)-2], "runs", "verified", "converged")
	}
	single := !slices.ContainsFunc(groups, func(g sweep.Group) bool { return g.Runs > 1 })
	if !single {
		header = append(header, "")
	}
	table := [][]string{append(header, sweep.Names(measures)...)}
	for _, g := range groups {
		lines := groupHeading(s, g)
		if single {
			lines[0] = append(lines[0], summarized(g, measures, sweep.Sample.Mean)...)
			lines = slices.DeleteFunc(lines, func(line []string) bool { return strings.Join(line, "") == "" })
		} else {
			lines[0] = slices.Concat(lines[0], []string{"mean"}, summarized(g, measures, sweep.Sample.Mean))
			lines[1] = slices.Concat(lines[1], []string{"median"}, summarized(g, measures, sweep.Sample.Median))
		}
		table = append(table, lines...)
	}
	return table
}

func summarized(g sweep.Group, measures []sweep.Column, by func(sweep.Sample) float64) (cells []string) {
	for _, column := range measures {
		sample := g.Samples[column.Name]
		cells = append(cells, statistic(column, sample, by(sample)))
	}
	return cells
}

// groupHeading returns two or more lines that name a group and count its runs. Options stand under their solver.
func groupHeading(s *sweep.Sweep, g sweep.Group) [][]string {
	var first, options []string
	for _, label := range g.Labels {
		first = append(first, text.Label(strings.TrimPrefix(label, "'")))
	}
	last := len(first) - 1
	if s.Solves() {
		options = strings.Fields(g.Labels[last])
		first = append(first[:last], text.Integer(g.Runs), text.Percent(g.Share(g.Verified)), text.Percent(g.Share(g.Converged)))
	} else {
		first = append(first, text.Integer(g.Runs))
	}
	lines := [][]string{first}
	for k := range max(len(options), 1) {
		lines = append(lines, make([]string, len(first)))
		if k < len(options) {
			lines[k+1][last-1] = "· " + text.Label(options[k])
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
