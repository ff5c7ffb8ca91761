package present

import (
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
)

// Evaluation is the figures of one profile.
type Evaluation profile.Evaluation

// Data implements document.Document.
func (e Evaluation) Data() document.Object {
	return slices.Concat(valuesJSON(e.Values), feasibilityJSON(e.Game, e.Feasibility, nil),
		document.Object{{"profile", e.At}, {"gradient", e.Gradient}, {"jacobian", e.Jacobian}, {"gap", gapJSON(e.Game, e.Gap)}})
}

// Compose implements document.Document.
func (e Evaluation) Compose(page *document.Page) {
	game := e.Game
	e.answer(page)
	writeNotes(page, e.Caveats().Notes)
	page.Break()
	writeProfile(page, game, e.At, column{"utility", e.Utilities, true}, column{"own slope", e.Gradient, false})
	writeBinding(page, game, e.Feasibility, nil)
	page.Break()
	writeValues(page, e.Values, []string{"gap", text.Range(e.Gap.Lower, e.Gap.Upper)})
	if e.Jacobian != nil {
		page.Break()
		writeJacobian(page, game, e.Jacobian)
	}
}

func (e Evaluation) answer(page *document.Page) {
	switch {
	case e.Broken != nil:
		page.Headline("This profile is infeasible: it %s.", breach(e.Game, e.Feasibility))
		page.Say("So it is no equilibrium. Its gap is over the moves that break no constraint by more.")
		return
	case text.Finite(e.Gap.Upper):
		page.Headline("At this profile no player can gain more than %s %s.", text.Upper(e.Gap.Upper), alone(e.Game))
	default:
		page.Headline("At this profile the gain from moving alone has no proven bound.")
	}
	page.Say("%s", temptation(e.Game, e.At, e.Gap))
	if words := doubt(e.Game, e.Verification); words != "" {
		page.Say("%s", words)
	}
}

// Caveats returns those of the figures.
func (e Evaluation) Caveats() Caveats {
	if e.Broken != nil { // where a utility need not be defined
		return Caveats{}
	}
	c := Caveats{Faults: warnings(e.Gap.Obstacle, e.Doubt), Notes: indifferenceNotes(e.Game, e.Indifferent)}
	if e.Equilibrium {
		c.Notes = append(c.Notes, limitNotes(e.Game, "This equilibrium", profile.AtUpperLimit(e.Game, e.At))...)
	}
	return c
}

func writeJacobian(page *document.Page, game *interp.Game, jacobian [][]float64) {
	const mostShown = 6
	n := min(len(jacobian), mostShown)
	page.Say("Jacobian: how each player's own slope (row) changes with each action (column).")
	rows := [][]string{{""}}
	for i := range n {
		rows[0] = append(rows[0], actionName(game, i))
		row := []string{playerName(game, game.Owners()[i])}
		if game.Size() > game.PlayerCount() {
			row[0] += ", in " + actionName(game, i)
		}
		for _, entry := range jacobian[i][:n] {
			row = append(row, text.Number(entry))
		}
		rows = append(rows, row)
	}
	page.Table(rows[0], rows[1:]...)
	if n < len(jacobian) {
		page.Say("These are the first %d rows and columns of %s. --json has them all.", n, text.Integer(len(jacobian)))
	}
}
