package present

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/interp"
)

// mostReported is the number of actions up to which a report gives each a row.
const mostReported = 30

// Report is a survey as one HTML page. As a document, it repeats the top of that page.
type Report struct {
	document.Report
	path     string
	findings findings
}

// signature starts the footer, and tells a report from any other page.
const signature = "Made by alphagame."

// ReportKind is that of a report's file.
var ReportKind = atomicfile.Kind{Name: "a report", Extensions: []string{".html", ".htm"}, Mark: `<footer>` + regexp.QuoteMeta(signature)}

// findings words a survey for the report.
type findings struct {
	game       *interp.Game
	proof      Alpha
	guarantees analysis.Guarantees
	solution   Solution
	welfare    Welfare
}

// NewReport words and draws a proof and the survey that rests on it, for the file at path.
func NewReport(ctx context.Context, proof Alpha, survey solve.Survey, path string) *Report {
	game := survey.Solution.Game
	f := findings{game, proof, survey.Guarantees, Solution{survey.Solution}, Welfare{survey.Welfare}}
	return &Report{path: path, findings: f, Report: document.Report{
		Title:    filepath.Base(game.Source().Name),
		Subtitle: fmt.Sprintf("A game of %s, with seed %d.", text.Count(game.PlayerCount(), "player"), survey.Solution.Request.Seed),
		Sections: []*document.Section{f.model(), f.alpha(ctx), f.assumptions(), f.equilibrium(ctx), f.welfareSection()},
		Footer: signature + " Bounds on α and on the Nash gap are proven in interval arithmetic, and rounded outward. " +
			"The potential φ and the plots are computed in floating point. Theorems are those of Rokade et al. on α-potential games.",
	}}
}

// Warn puts its own faults and other warnings on the page: the first ones, and the last, which says if the work was cut short.
func (r *Report) Warn(warnings []string) {
	const most = 10
	var faults []string
	for _, fault := range r.Caveats().Faults {
		faults = append(faults, fault.Headline())
	}
	warnings = append(faults, warnings...)
	if len(warnings) > most {
		warnings = append(warnings[:most-2:most-2], text.Count(len(warnings)-most+1, "more warning")+" are left out", warnings[len(warnings)-1])
	}
	for _, warning := range warnings {
		r.Warnings = append(r.Warnings, r.findings.withoutFolder(warning))
	}
}

// Compose implements document.Document.
func (r *Report) Compose(page *document.Page) {
	page.Headline("Wrote %s.", r.path)
	var rows [][]string
	for _, section := range r.Sections {
		if section.Answer != "" {
			rows = append(rows, []string{section.Title, section.Answer + " (" + section.Detail + ")"})
		}
	}
	page.Table(nil, rows...)
	writeNotes(page, r.Caveats().Notes)
}

// Data implements document.Document.
func (r *Report) Data() document.Object {
	w := r.findings.welfare
	target := math.NaN()
	if w.Answer != nil {
		target = w.Answer.Target
	}
	return document.Object{
		{"out", r.path}, {"alpha", r.findings.proof.Alpha}, {"best", r.findings.proof.bestJSON()},
		{"conflict", constraintsJSON(w.Game, w.conflict())},
		{"verified", w.Answer != nil && w.Answer.Verified},
		{"approximate", w.Answer != nil && w.Verdict().Approximate}, {"target", target}, {"empty_target", w.EmptyTarget},
	}
}

// Caveats returns those of every section.
func (r *Report) Caveats() Caveats {
	f := r.findings
	answer, maxima := f.solution.Caveats(), f.welfare.maximaCaveats()
	return Caveats{slices.Concat(f.proof.Caveats().Faults, answer.Faults, maxima.Faults), slices.Concat(answer.Notes, maxima.Notes)}
}

func (f *findings) model() *document.Section {
	s := &document.Section{ID: "model", Title: "Model"}
	s.Add(document.Code(excerpt(quotedFolder().ReplaceAllString(f.game.Source().Text, "$1"))))
	var rows [][]string
	for _, n := range f.game.Networks() {
		rows = append(rows, []string{n.Name, text.Integer(n.Network.Nodes.Len()), text.Integer(n.Network.Arcs()), f.withoutFolder(strings.Join(n.Notes, "; "))})
	}
	if rows != nil {
		s.Table([]string{"network", "nodes", "arcs", ""}, rows...)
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

func (f *findings) verdictTable(assumptions []analysis.Assumption) document.Table {
	moods := map[analysis.Verdict]document.Mood{analysis.Proven: document.Good, analysis.Refuted: document.Bad, analysis.Unknown: document.Doubtful}
	table := document.Table{Header: []string{"verdict", "assumption", "evidence"}}
	for _, a := range assumptions {
		row := document.Row(string(a.Verdict), a.Statement, evidence(f.game, a))
		row[0].Mood = moods[a.Verdict]
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (f *findings) assumptions() *document.Section {
	verdicts := tally(f.guarantees.Assumptions)
	s := &document.Section{
		ID: "assumptions", Title: "Assumptions",
		Answer: fmt.Sprintf("%d of %d proven", verdicts[analysis.Proven], len(f.guarantees.Assumptions)),
		Detail: fmt.Sprintf("%d refuted, %d unknown", verdicts[analysis.Refuted], verdicts[analysis.Unknown]),
	}
	s.Say("These decide which theorems apply. None is needed to verify an equilibrium.")
	s.Add(f.verdictTable(f.guarantees.Assumptions))
	writeGuarantees(&s.Page, f.game, f.proof.AlphaResult, f.guarantees, f.solution.Request.Bracket != nil)
	return s
}

func (f *findings) welfareSection() *document.Section {
	w := f.welfare
	s := &document.Section{ID: "welfare", Title: "Welfare", Answer: "Optimum " + text.Number(w.Optimum.Welfare), Detail: "no equilibrium to compare"}
	if w.Optimum.Profile == nil {
		s.Answer, s.Detail = "None", "no feasible profile was found"
		s.Say("No profile was found to meet the constraints, so there is no welfare to compare.")
		return s
	}
	if !w.Optimum.Proven {
		s.Answer = "Best found " + text.Number(w.Optimum.Welfare)
	}
	if w.Verified() {
		s.Detail = "against " + text.Number(w.Answer.Welfare) + " at the " + w.answerName()
	}
	s.Headline("%s", w.headline())
	writeNotes(&s.Page, w.maximaCaveats().Notes)
	w.compare(&s.Page)
	if math.IsNaN(w.Ratio) || w.Verified() && math.IsNaN(w.EquilibriumRatio()) {
		s.Say("There is no ratio where welfare is not positive.")
	}
	if f.game.Size() <= mostReported {
		w.profiles(&s.Page, mostReported, "action", "highest welfare", "highest φ")
	}
	if !w.LinearQuadratic {
		return s
	}
	s.Add(document.Heading("The welfare theorem"))
	s.Say("The game is linear-quadratic, so in this section φ is based at 0.")
	if b := w.Bounds; b == nil {
		s.Say("The theorem gives no bound, since not all of its contraction assumption is proven.")
	} else {
		s.Say("The contraction assumption holds, and bounds the ratio at the maximiser of φ.")
		s.Table([]string{"bound from", "ratio at most"},
			[]string{"the eigenvalues", text.Upper(b.Eigenvalue)},
			[]string{"the network's weights", text.Upper(b.Network)},
			[]string{"γ alone", text.Upper(b.Gamma)})
	}
	s.Add(f.verdictTable(w.Clauses))
	return s
}
