package cli

import (
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/solvers"
)

func (w welfareStudy) print(page *display.Page) {
	page.Headline("%s", w.headline())
	page.Break()
	page.Table(w.comparison())
	if !(w.Optimum.Welfare > 0 && w.PotentialMaximum.Welfare > 0) || w.verified() && !(w.answerWelfare > 0) {
		page.Say("A ratio means nothing where welfare is not positive, so there is none.")
	}
	page.Break()
	w.printProfiles(page)
	page.Break()
	w.printTheorem(page)
}

func (w welfareStudy) headline() string {
	best := "The social optimum has welfare " + text.Number(w.Optimum.Welfare)
	if !w.Optimum.Proven {
		best = "The best welfare found is " + text.Number(w.Optimum.Welfare)
	}
	switch ratio := w.equilibriumRatio(); {
	case !w.verified():
		return best + ". No equilibrium was found."
	case math.IsNaN(ratio):
		return fmt.Sprintf("%s, against %s at the %s found.", best, text.Number(w.answerWelfare), w.answerName())
	default:
		return fmt.Sprintf("%s, which is %s times that of the %s found.", best, text.Number(ratio), w.answerName())
	}
}

func (w welfareStudy) answerName() string {
	switch {
	case !w.verified():
		return "solver's answer"
	case w.solver.Target != solvers.TargetTolerance:
		return "approximate equilibrium"
	}
	return "equilibrium"
}

func (w welfareStudy) comparison() [][]string {
	table := [][]string{
		{"", "welfare", "ratio", ""},
		{"social optimum", text.Number(w.Optimum.Welfare), "", standing(w.Optimum)},
		{"maximiser of φ", text.Number(w.PotentialMaximum.Welfare), ratioText(w.Ratio), standing(w.PotentialMaximum)},
	}
	if w.answer == nil {
		return table
	}
	evidence := "verified: no player can gain more than " + text.Upper(w.answer.Gap.Upper)
	if !w.verified() {
		evidence = "not verified: its gap is " + text.Range(w.answer.Gap.Lower, w.answer.Gap.Upper)
	}
	return append(table, []string{w.answerName(), text.Number(w.answerWelfare), ratioText(w.equilibriumRatio()), evidence})
}

func standing(m analysis.Maximum) string {
	if m.Proven {
		return "proven (" + m.Method + ")"
	}
	return "only the best found (" + m.Method + ")"
}

func ratioText(ratio float64) string {
	if math.IsNaN(ratio) {
		return "-"
	}
	return text.Number(ratio)
}

func (w welfareStudy) printProfiles(page *display.Page) {
	const mostShown = 6
	table := [][]string{{"", "optimum", "maximiser of φ"}}
	profiles := [][]float64{w.Optimum.Profile, w.PotentialMaximum.Profile}
	if w.answer != nil {
		table[0], profiles = append(table[0], w.answerName()), append(profiles, w.answer.Profile)
	}
	for action := range min(w.game.Size(), mostShown) {
		row := []string{actionName(w.game, action)}
		for _, profile := range profiles {
			row = append(row, text.Number(profile[action]))
		}
		table = append(table, row)
	}
	if rest := w.game.Size() - mostShown; rest > 0 {
		table = append(table, []string{"and " + text.Count(rest, "more action") + ", which --json lists"})
	}
	page.Table(table)
}

func (w welfareStudy) printTheorem(page *display.Page) {
	switch b := w.Bounds; {
	case !w.LinearQuadratic:
		page.Say("The welfare theorem gives no bound: it is for linear-quadratic games, with welfare the sum of utilities.")
		return
	case b == nil:
		finding := "could not be proven"
		if slices.ContainsFunc(w.Clauses, func(c analysis.Assumption) bool { return c.Verdict == analysis.Refuted }) {
			finding = "is not met"
		}
		page.Say("The game is linear-quadratic, with φ based at 0. The welfare theorem gives no bound, since its contraction assumption %s:", finding)
	default:
		page.Say("The welfare theorem bounds the ratio at the maximiser of φ, here based at 0:")
		page.Table([][]string{
			{"at most " + text.Upper(b.Eigenvalue), "from the eigenvalues"},
			{"at most " + text.Upper(b.Network), "from the network's weights"},
			{"at most " + text.Upper(b.Gamma), "from γ alone"},
		})
		page.Say("Its contraction assumption holds:")
	}
	var clauses [][]string
	for _, clause := range w.Clauses {
		clauses = append(clauses, []string{string(clause.Verdict), clause.Statement, clause.Detail})
	}
	page.Table(clauses)
}
