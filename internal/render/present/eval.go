package present

import (
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
)

// Evaluation is the figures of one profile.
type Evaluation profile.Evaluation

// Data implements document.Document.
func (e Evaluation) Data() document.Object {
	return append(valuesJSON(e.Values),
		document.Object{{"profile", e.At}, {"gradient", e.Gradient}, {"jacobian", e.Jacobian}, {"gap", gapJSON(e.Game, e.Gap)}}...)
}

// Compose implements document.Document.
func (e Evaluation) Compose(page *document.Page) {
	game := e.Game
	if text.Finite(e.Gap.Upper) {
		page.Headline("At this profile no player can gain more than %s by moving alone.", text.Upper(e.Gap.Upper))
	} else {
		page.Headline("At this profile the gain from moving alone has no proven bound.")
	}
	page.Say("%s", temptation(game, e.At, e.Gap))
	if words := doubt(game, e.Verification); words != "" {
		page.Say("%s", words)
	}
	writeNotes(page, e.Caveats().Notes)
	page.Break()
	writeProfile(page, game, e.At, column{"utility", e.Utilities, true}, column{"own slope", e.Gradient, false})
	page.Break()
	writeValues(page, e.Values, []string{"gap", text.Range(e.Gap.Lower, e.Gap.Upper)})
	if e.Jacobian != nil {
		page.Break()
		writeJacobian(page, game, e.Jacobian)
	}
}

// Caveats returns those of the figures.
func (e Evaluation) Caveats() Caveats {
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
