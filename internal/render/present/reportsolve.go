package present

import (
	"context"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/render/plot"
)

func (f *findings) equilibrium(ctx context.Context) *document.Section {
	s, best := &document.Section{ID: "equilibrium", Title: "Equilibrium"}, f.solution.Best
	s.Answer, s.Detail, s.Mood = f.equilibriumVerdict()
	if best == nil {
		s.Say("The solver gave no profile.")
	} else {
		f.solution.answer(&s.Page)
	}
	if failure := f.solution.Failure; failure != nil {
		s.Add(document.Code(f.withoutFolder(failure.Error())))
	}
	if best == nil || best.Conflict != nil {
		return s
	}
	if f.game.Size() <= mostReported {
		f.everyPlayer(&s.Page)
	} else {
		f.crowd(&s.Page)
	}
	writeQuantities(&s.Page, f.solution.Values.Shown)
	f.solution.binding(&s.Page)
	if responses, err := DrawResponses(ctx, f.game, best.Profile, best.Equilibrium && !f.solution.Hollow()); err == nil { // unless the figure does not suit the game, or time is up
		s.Add(responses.block())
	}
	f.drawNetwork(ctx, &s.Page)
	if f.solution.Request.Starts > 1 {
		f.ranking(&s.Page)
	}
	f.route(&s.Page)
	return s
}

func (f *findings) equilibriumVerdict() (answer, detail string, mood document.Mood) {
	best := f.solution.Best
	switch {
	case f.solution.Failure != nil:
		return "Solver failed", text.Label(f.solution.Solver.Name), document.Bad
	case best == nil:
		return "None verified", "the search was cut short", document.Bad
	case best.Conflict != nil:
		return "Infeasible", conflictText(f.game, best.Conflict), document.Bad
	case best.Broken != nil:
		return "None verified", "no feasible profile was found", document.Bad
	case !best.Verified:
		return "None verified", "the best gap is " + text.Range(best.Gap.Lower, best.Gap.Upper), document.Bad
	}
	target := text.Number(best.Target)
	switch {
	case f.solution.Hollow():
		return "None shown", "any profile meets the target of " + target, document.Bad
	case best.Approximate():
		return "Approximate", "no move gains more than " + text.Upper(best.Gap.Upper) + ", against a target of " + target, document.Doubtful
	}
	return "Verified", "no move gains more than " + text.RoughUpper(best.Gap.Upper), document.Good
}

func (f *findings) everyPlayer(page *document.Page) {
	var rows [][]string
	lower, upper := f.game.Limits()
	utilities := column{values: f.solution.Values.Utilities, byPlayer: true}
	for action, player := range f.game.Owners() {
		x := f.solution.Best.Profile[action]
		rows = append(rows, []string{
			playerName(f.game, player), actionName(f.game, action), text.Number(lower[action]) + " to " + text.Number(upper[action]),
			text.Number(x), utilities.cell(f.game, action), limitNote(f.game, action, x),
		})
	}
	page.Table([]string{"player", "action", "interval", "value", "utility", ""}, rows...)
}

// crowd describes a profile that is too long to list.
func (f *findings) crowd(page *document.Page) {
	columns := append(families(f.game, f.solution.Best.Profile), column{"utility", f.solution.Values.Utilities, true})
	writeSpread(page, "", columns)
	var samples []plot.Sample
	for _, c := range columns {
		samples = append(samples, plot.Sample{Label: c.title, Values: c.values})
	}
	page.Add(document.Figure{
		Plot:    plot.Histograms(samples...),
		Caption: "The actions and utilities of all " + text.Count(f.game.PlayerCount(), "player") + ". alphagame solve --json lists them.",
	})
}

func (f *findings) ranking(page *document.Page) {
	const mostShown = 10
	found := f.solution.Equilibria
	page.Add(document.Heading("Other starts"))
	page.Say("From %s, the solver reached %s within the tolerance. There may be others.",
		text.Count(f.solution.Tried, "start"), text.Count(len(found), "distinct profile"))
	if len(found) < 2 {
		return
	}
	var rows [][]string
	for _, e := range found[:min(len(found), mostShown)] {
		rows = append(rows, []string{pointText(f.game, e.Profile), text.Number(e.Welfare), text.Integer(e.Hits)})
	}
	page.Table([]string{"profile, highest welfare first", "welfare", "starts"}, rows...)
}

// route says how the solver got there.
func (f *findings) route(page *document.Page) {
	best := f.solution.Best
	page.Add(document.Heading("How it was found"))
	page.Table(nil,
		[]string{"solver", f.solution.run()},
		[]string{"target", f.solution.target()},
		[]string{"Nash gap", text.Range(best.Gap.Lower, best.Gap.Upper)})
	if best.Trace != nil && best.Iterations > 0 {
		page.Add(document.Figure{
			Plot:    f.solution.Convergence(),
			Caption: "The solver's path. The gaps along it are estimates; only that of the answer is proven.",
		})
	}
}
