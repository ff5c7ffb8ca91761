package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/internal/render/report"
)

// mostReported is the number of players up to which a report gives each a row.
const mostReported = 30

func (f *findings) page(ctx context.Context, seed uint64) report.Page {
	return report.Page{
		Title:    filepath.Base(f.game.Source().Name),
		Subtitle: fmt.Sprintf("A game of %s, with seed %d.", text.Count(f.game.Size(), "player"), seed),
		Sections: []*report.Section{f.model(), f.alpha(ctx), f.assumptions(), f.equilibrium(ctx), f.welfareSection()},
		Footer: "Made by alphagame. Bounds on α and on the Nash gap are proven in interval arithmetic, and rounded outward. " +
			"The potential φ and the plots are computed in floating point. Theorems are those of Rokade et al. on α-potential games.",
	}
}

// writeSummary repeats the top of a report on the terminal.
func writeSummary(page *display.Page, path string, r report.Page) {
	page.Headline("Wrote %s.", path)
	var rows [][]string
	for _, section := range r.Sections {
		if section.Answer != "" {
			rows = append(rows, []string{section.Title, section.Answer + " (" + section.Detail + ")"})
		}
	}
	page.Table(rows)
}

// prose turns part of a command's plain output into blocks, so that the two cannot disagree.
// It may be sentences, then a table of two columns.
func prose(write func(*display.Page)) []report.Block {
	var text strings.Builder
	write(display.NewPage(&text, false))
	var sentences []string
	var rows [][]string
	for line := range strings.Lines(text.String()) {
		switch words := strings.TrimSpace(line); {
		case rows != nil && strings.HasPrefix(line, "   "):
			rows[len(rows)-1][1] += " " + words
		case strings.HasPrefix(line, "  "):
			name, value, _ := strings.Cut(words, "  ")
			rows = append(rows, []string{unbroken(strings.Fields(name)...), strings.TrimSpace(value)})
		default:
			sentences = append(sentences, words)
		}
	}
	blocks := []report.Block{report.Paragraph(strings.Join(sentences, " "))}
	if rows != nil {
		blocks = append(blocks, report.TextTable(nil, rows...))
	}
	return blocks
}

// withoutFolder keeps the author's folders out of a message, since the page is for passing on.
func (f *findings) withoutFolder(message string) string {
	path := f.game.Source().Name
	return strings.ReplaceAll(message, path, filepath.Base(path))
}

func (d drawing) block() report.Block { return report.Figure{Plot: d.figure, Caption: d.caption} }

func (f *findings) model() *report.Section {
	s := &report.Section{ID: "model", Title: "Model"}
	s.Add(report.Code(excerpt(f.game.Source().Text)))
	var rows [][]string
	for _, n := range f.game.Networks() {
		rows = append(rows, []string{n.Name, text.Integer(n.Network.Nodes.Len()), text.Integer(n.Network.Arcs()), strings.Join(n.Notes, "; ")})
	}
	if rows != nil {
		s.Add(report.TextTable([]string{"network", "nodes", "arcs", ""}, rows...))
	}
	return s
}

// excerpt cuts short a source that has its data written in. The utilities come last, so both ends stay.
func excerpt(source string) string {
	const mostLines, mostColumns = 120, 240
	lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(source, "\r\n", "\n")), "\n")
	if extra := len(lines) - mostLines; extra > 1 {
		lines = slices.Replace(lines, mostLines/2, mostLines/2+extra, "… "+text.Count(extra, "line")+" left out …")
	}
	for i, line := range lines {
		if letters := []rune(line); len(letters) > mostColumns {
			lines[i] = string(letters[:mostColumns]) + " …"
		}
	}
	return strings.Join(lines, "\n")
}

func (f *findings) assumptions() *report.Section {
	tally := map[analysis.Verdict]int{}
	for _, a := range f.guarantees.Assumptions {
		tally[a.Verdict]++
	}
	s := &report.Section{
		ID: "assumptions", Title: "Assumptions",
		Answer: fmt.Sprintf("%d of %d proven", tally[analysis.Proven], len(f.guarantees.Assumptions)),
		Detail: fmt.Sprintf("%d refuted, %d unknown", tally[analysis.Refuted], tally[analysis.Unknown]),
	}
	s.Add(report.Paragraph("These decide which theorems apply. None is needed to verify an equilibrium."), f.verdictTable(f.guarantees.Assumptions))
	s.Add(prose(func(page *display.Page) { writeGuarantees(page, f.proof, f.guarantees) })...)
	return s
}

func (f *findings) verdictTable(assumptions []analysis.Assumption) report.Table {
	moods := map[analysis.Verdict]report.Mood{analysis.Proven: report.Good, analysis.Refuted: report.Bad, analysis.Unknown: report.Doubtful}
	table := report.Table{Header: []string{"verdict", "assumption", "evidence"}}
	for _, a := range assumptions {
		row := report.Row(string(a.Verdict), a.Statement, evidence(f.game, a))
		row[0].Mood = moods[a.Verdict]
		table.Rows = append(table.Rows, row)
	}
	return table
}
