package present

import (
	"context"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/render/plot"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
)

// Drawing is a figure with a sentence on what it shows.
type Drawing struct {
	Figure  plot.Figure
	Caption string
	At      []float64 // the profile that it shows or marks, or nil
	Path    string    // where it was saved
}

// Compose implements document.Document.
func (d Drawing) Compose(page *document.Page) { page.Say("Wrote %s. %s", d.Path, d.Caption) }

// Data implements document.Document.
func (d Drawing) Data() document.Object {
	return document.Object{{"out", d.Path}, {"caption", d.Caption}, {"at", d.At}}
}

func (d Drawing) block() document.Block { return document.Figure{Plot: d.Figure, Caption: d.Caption} }

// DrawResponses draws the best responses of two players, and marks a profile.
func DrawResponses(ctx context.Context, game *interp.Game, marked []float64, equilibrium bool) (Drawing, error) {
	responses, err := plot.SampleResponses(ctx, game, marked, equilibrium)
	if err != nil {
		return Drawing{}, err
	}
	caption := "Each player's best response to the other, over the level sets of the potential φ. Equilibria are where the curves meet."
	if game.ConstraintCount() > 0 {
		caption = "Each player's best response to the other within the constraints, over the level sets of the potential φ. " +
			"Equilibria are where the curves meet, which may be all along a shared constraint."
	}
	if equilibrium {
		caption = strings.Join(append([]string{caption}, limitNotes(game, "The one marked", profile.AtUpperLimit(game, marked))...), " ")
	}
	return Drawing{Figure: responses.Figure(), Caption: caption, At: marked}, nil
}

// Convergence draws the path to a traced answer.
func (p Solution) Convergence() plot.Figure {
	label := "target gap"
	if p.EmptyTarget {
		label += ", which any profile meets"
	}
	return plot.Convergence(p.Best.Trace, p.Best.Target, label)
}

// DrawWorstMismatch draws the mismatch at the profile that shows the lower end of α, if there is one.
func DrawWorstMismatch(ctx context.Context, game *interp.Game, proof analysis.AlphaResult) (Drawing, error) {
	if proof.Sharp.At == nil || !(proof.Sharp.Lower > 0) {
		return DrawMismatch(ctx, game, analysis.Centre(game), "at the centre of the box")
	}
	leading := []int{proof.Sharp.Player}
	for _, row := range proof.Rows {
		leading = append(leading, row.Player)
	}
	return DrawMismatch(ctx, game, proof.Sharp.At, "at the worst profile found", leading...)
}

// DrawMismatch draws the mismatch at a profile, which where describes. The leading players are shown first.
func DrawMismatch(ctx context.Context, game *interp.Game, at []float64, where string, leading ...int) (Drawing, error) {
	caption := "The mismatch " + where + ": how much j's action raises i's marginal utility, less the reverse."
	if game.Size() > game.PlayerCount() {
		caption = "The mismatch " + where + ": how much action j raises the marginal utility of action i, less the reverse. It is 0 within a player."
	}
	mismatch, err := plot.SampleMismatch(ctx, game, at, actionsOf(game, leading...)...)
	if err != nil {
		return Drawing{}, err
	}
	return Drawing{Figure: mismatch.Figure(), Caption: caption, At: at}, nil
}
