package cli

import (
	"context"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/internal/render/plot"
	"github.com/alphagame/alphagame/internal/render/report"
)

func (f *findings) equilibrium(ctx context.Context) *report.Section {
	s, best := &report.Section{ID: "equilibrium", Title: "Equilibrium"}, f.solution.best
	s.Answer, s.Detail, s.Mood = f.equilibriumVerdict()
	if best == nil {
		s.Add(report.Paragraph("The solver gave no profile."))
	} else {
		s.Add(prose(func(page *display.Page) { solvePage{page, f.solution}.answer() })...)
	}
	if f.failure != nil {
		s.Add(report.Code(f.failure.Error()))
	}
	if best == nil {
		return s
	}
	if f.game.Size() <= mostReported {
		s.Add(f.everyPlayer())
	} else {
		s.Add(f.crowd()...)
	}
	if responses, err := drawResponses(ctx, f.game, best.Outcome); err == nil { // unless there are more players, or no time
		s.Add(responses.block())
	}
	if f.solution.planned > 1 {
		s.Add(f.ranking()...)
	}
	s.Add(f.route()...)
	return s
}

func (f *findings) equilibriumVerdict() (answer, detail string, mood report.Mood) {
	best := f.solution.best
	switch {
	case f.failure != nil:
		return "Solver failed", text.Label(f.solution.solver.Describe().Name), report.Bad
	case best == nil:
		return "None verified", "the search was cut short", report.Bad
	case !best.Verified:
		return "None verified", "the best gap is " + text.Range(best.Gap.Lower, best.Gap.Upper), report.Bad
	}
	if exact(best.Outcome) {
		return "Verified", "no move gains more than " + text.RoughUpper(best.Gap.Upper), report.Good
	}
	detail = "no move gains more than " + text.Upper(best.Gap.Upper)
	if f.solution.emptyTarget {
		return "Empty target", detail, report.Doubtful
	}
	return "Approximate", detail, report.Doubtful
}

func (f *findings) everyPlayer() report.Table {
	var rows [][]string
	lower, upper := f.game.Bounds()
	for action, player := range f.game.Owners() {
		x := f.solution.best.Profile[action]
		rows = append(rows, []string{
			playerName(f.game, player), actionName(f.game, action), text.Number(lower[action]) + " to " + text.Number(upper[action]),
			text.Number(x), text.Number(f.solution.utilities[player]), limitNote(f.game, action, x),
		})
	}
	return report.TextTable([]string{"player", "action", "interval", "value", "utility", ""}, rows...)
}

// crowd describes a profile that is too long to list.
func (f *findings) crowd() []report.Block {
	var rows [][]string
	var samples []plot.Sample
	for _, c := range append(families(f.game, f.solution.best.Profile), column{"utility", f.solution.utilities}) {
		rows, samples = append(rows, append([]string{c.title}, spread(c.values)...)), append(samples, plot.Sample{Label: c.title, Values: c.values})
	}
	return []report.Block{
		report.TextTable([]string{"", "least", "median", "mean", "greatest"}, rows...),
		report.Figure{
			Plot:    plot.Histograms(samples...),
			Caption: "The actions and utilities of all " + text.Count(f.game.Size(), "player") + ". alphagame solve --json lists them.",
		},
	}
}

func (f *findings) ranking() []report.Block {
	const mostShown = 10
	found := f.solution.equilibria
	blocks := []report.Block{
		report.Heading("Other starts"),
		report.Paragraph("From " + text.Count(f.solution.tried, "start") + ", the solver reached " +
			text.Count(len(found), "distinct verified profile") + ". There may be others."),
	}
	if len(found) < 2 {
		return blocks
	}
	var rows [][]string
	for _, e := range found[:min(len(found), mostShown)] {
		rows = append(rows, []string{pointText(f.game, e.Profile), text.Number(e.welfare), text.Integer(e.hits)})
	}
	return append(blocks, report.TextTable([]string{"profile, highest welfare first", "welfare", "starts"}, rows...))
}

// route says how the solver got there.
func (f *findings) route() []report.Block {
	p, best := solvePage{solution: f.solution}, f.solution.best
	blocks := []report.Block{report.Heading("How it was found"), report.TextTable(nil,
		[]string{"solver", text.Label(p.solver.Describe().Name) + ", " + p.status() + " after " + text.Count(best.Iterations, "iteration")},
		[]string{"target", p.target()},
		[]string{"Nash gap", text.Range(best.Gap.Lower, best.Gap.Upper)},
	)}
	if best.trace == nil || best.Iterations == 0 {
		return blocks
	}
	best.trace.drawn.Target = best.Target
	return append(blocks, report.Figure{
		Plot:    plot.Convergence(best.trace.drawn),
		Caption: "The solver's path. The gaps along it are estimates; only that of the answer is proven.",
	})
}
