package present

import (
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/internal/study/solve"
)

// Welfare is a comparison of welfare.
type Welfare struct{ solve.Comparison }

// Compose implements document.Document.
func (w Welfare) Compose(page *document.Page) {
	if w.conflict() != nil {
		writeConflict(page, w.Game, w.conflict())
		return
	}
	page.Headline("%s", w.headline())
	Solution{w.Solution}.pointToBest(page)
	writeNotes(page, w.Caveats().Notes)
	page.Break()
	w.compare(page)
	if !(w.Optimum.Welfare > 0 && w.PotentialMaximum.Welfare > 0) || w.Verified() && !(w.Answer.Welfare > 0) {
		page.Say("A ratio means nothing where welfare is not positive, so there is none.")
	}
	page.Break()
	w.profiles(page, mostRows(page, mostInline), "", "optimum", "maximiser of φ")
	page.Break()
	w.theorem(page)
}

func (w Welfare) conflict() []int {
	if w.Best == nil {
		return nil
	}
	return w.Best.Conflict
}

// Caveats returns those of the maxima and of the solver's answer.
func (w Welfare) Caveats() Caveats {
	c := w.maximaCaveats()
	if w.Answer != nil {
		c.Faults = warnings(w.Doubt, w.Answer.Gap.Obstacle, w.Answer.Doubt)
		c.Notes = append(c.Notes, Solution{w.Solution}.Caveats().Notes...)
	}
	return c
}

func (w Welfare) maximaCaveats() Caveats {
	return Caveats{Faults: warnings(w.Doubt), Notes: slices.Concat(
		limitNotes(w.Game, "The social optimum", profile.AtUpperLimit(w.Game, w.Optimum.Profile)),
		limitNotes(w.Game, "The maximiser of φ", profile.AtUpperLimit(w.Game, w.PotentialMaximum.Profile)),
	)}
}

func (w Welfare) headline() string {
	best := "The social optimum has welfare " + text.Number(w.Optimum.Welfare)
	if !w.Optimum.Proven {
		best = "The best welfare found is " + text.Number(w.Optimum.Welfare)
	}
	if w.Optimum.Profile == nil {
		best = "The search for the social optimum found no feasible profile"
	}
	switch ratio := w.EquilibriumRatio(); {
	case w.Answer != nil && w.Hollow():
		return best + ". No equilibrium was shown, since any profile meets the solver's target."
	case !w.Verified():
		return best + ". No equilibrium was found."
	case math.IsNaN(ratio):
		return fmt.Sprintf("%s, against %s at the %s found.", best, text.Number(w.Answer.Welfare), w.answerName())
	default:
		return fmt.Sprintf("%s, which is %s times that of the %s found.", best, text.Number(ratio), w.answerName())
	}
}

func (w Welfare) answerName() string { return Solution{w.Solution}.name() }

func (w Welfare) compare(page *document.Page) {
	rows := [][]string{
		{"social optimum", text.Number(w.Optimum.Welfare), "", standing(w.Optimum)},
		{"maximiser of φ", text.Number(w.PotentialMaximum.Welfare), ratioText(w.Ratio), standing(w.PotentialMaximum)},
	}
	if w.Answer != nil {
		evidence := "verified: no player can gain more than " + text.Upper(w.Answer.Gap.Upper)
		if !w.Verified() {
			evidence = "not verified: its gap is " + text.Range(w.Answer.Gap.Lower, w.Answer.Gap.Upper)
		}
		if w.Answer.Broken != nil {
			evidence = "infeasible: it " + breach(w.Game, w.Answer.Feasibility)
		}
		if w.Hollow() {
			evidence = "not shown to be an equilibrium: its gap is " + text.Range(w.Answer.Gap.Lower, w.Answer.Gap.Upper)
		}
		rows = append(rows, []string{w.answerName(), text.Number(w.Answer.Welfare), ratioText(w.EquilibriumRatio()), evidence})
	}
	page.Table([]string{"", "welfare", "ratio", ""}, rows...)
	if w.Answer != nil && w.Answer.Broken == nil && (!w.Answer.Equilibrium || w.Hollow()) {
		page.Say("The solver's target is %s.", Solution{w.Solution}.target())
		Solution{w.Solution}.worst(page)
	}
}

func standing(m analysis.Maximum) string {
	if m.Profile == nil {
		return m.Method
	}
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

// profiles sets the maximisers beside the answer, under the given titles, for at most so many actions.
func (w Welfare) profiles(page *document.Page, mostShown int, header ...string) {
	profiles := [][]float64{w.Optimum.Profile, w.PotentialMaximum.Profile}
	if w.Answer != nil {
		header, profiles = append(header, w.answerName()), append(profiles, w.Answer.Profile)
	}
	var rows [][]string
	for action := range min(w.Game.Size(), mostShown) {
		row := []string{actionName(w.Game, action)}
		for _, profile := range profiles {
			cell := "-"
			if profile != nil {
				cell = text.Number(profile[action])
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	if rest := w.Game.Size() - mostShown; rest > 0 {
		rows = append(rows, []string{"and " + text.Count(rest, "more action") + ", which --json lists"})
	}
	page.Table(header, rows...)
}

func (w Welfare) theorem(page *document.Page) {
	switch b := w.Bounds; {
	case w.Game.Compiled().Model.Potential != nil:
		page.Say("The welfare theorem gives no bound: it is about the paper's integral, and another potential is in use.")
		return
	case w.Game.Size() > w.Game.PlayerCount():
		page.Say("The welfare theorem gives no bound: it is for one action a player.")
		return
	case !w.Game.Compiled().Model.Plain():
		page.Say("The welfare theorem gives no bound: it is for finite intervals without constraints.")
		return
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
		page.Table(nil, [][]string{
			{"at most " + text.Upper(b.Eigenvalue), "from the eigenvalues"},
			{"at most " + text.Upper(b.Network), "from the network's weights"},
			{"at most " + text.Upper(b.Gamma), "from γ alone"},
		}...)
		page.Say("Its contraction assumption holds:")
	}
	var clauses [][]string
	for _, clause := range w.Clauses {
		clauses = append(clauses, []string{string(clause.Verdict), clause.Statement, clause.Detail})
	}
	page.Table(nil, clauses...)
}

// Data implements document.Document.
func (w Welfare) Data() document.Object {
	var equilibrium, bounds document.Object
	if o := w.Answer; o != nil {
		equilibrium = document.Object{
			{"profile", o.Profile}, {"welfare", w.Answer.Welfare}, {"verified", o.Verified}, {"feasible", o.Broken == nil},
			{"gap", gapJSON(w.Game, o.Gap)}, {"target", o.Target}, {"solver", w.Solver.Name},
			{"approximate", w.Verdict().Approximate}, {"empty_target", w.EmptyTarget},
		}
	}
	if b := w.Bounds; b != nil {
		bounds = document.Object{{"eigenvalue", b.Eigenvalue}, {"network", b.Network}, {"gamma", b.Gamma}}
	}
	var clauses []document.Object
	for _, c := range w.Clauses {
		clauses = append(clauses, assumptionJSON(c))
	}
	return document.Object{
		{"optimum", maximumJSON(w.Optimum)}, {"potential_maximum", maximumJSON(w.PotentialMaximum)}, {"equilibrium", equilibrium},
		{"conflict", constraintsJSON(w.Game, w.conflict())}, {"ratio", w.Ratio}, {"equilibrium_ratio", w.EquilibriumRatio()},
		{"linear_quadratic", w.LinearQuadratic}, {"contraction", clauses}, {"bounds", bounds},
	}
}

func maximumJSON(m analysis.Maximum) document.Object {
	return document.Object{{"profile", m.Profile}, {"welfare", m.Welfare}, {"proven", m.Proven}, {"method", m.Method}}
}
