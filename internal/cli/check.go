package cli

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/interp"
)

type checkCommand struct{ gameFile }

func (checkCommand) Help() string {
	return `Each assumption is proven, refuted with a point, or unknown. None is needed to solve a game: they say which theorems apply to it.

Example:

	alphagame check market.game`
}

func (c *checkCommand) Run(ctx context.Context, a *app) error {
	game, err := a.load(ctx, c.File)
	if err != nil {
		return err
	}
	proof := a.proveAlpha(ctx, game, analysis.AlphaOptions{})
	progress := a.progress("Testing the assumptions")
	defer progress.Stop()
	guarantees := analysis.Check(ctx, game, proof)
	progress.Stop()
	a.warnIfCutShort(ctx)
	if !a.JSON {
		page := a.page()
		writeAssumptions(page, game, guarantees.Assumptions)
		page.Break()
		writeGuarantees(page, proof, guarantees)
		return nil
	}
	step := guarantees.Step
	if step == 0 {
		step = math.NaN()
	}
	a.printJSON(game, object{
		{"assumptions", assumptionsJSON(guarantees.Assumptions)},
		{"alpha", proof.Sharp.Upper},
		{"obstacle", obstacleJSON(proof)},
		{"guarantees", object{{"potential_bound", guarantees.PotentialBound}, {"moves", guarantees.Moves}, {"step", step}}},
	})
	return nil
}

func assumptionsJSON(assumptions []analysis.Assumption) (list []object) {
	for _, s := range assumptions {
		list = append(list, object{
			{"name", s.Name}, {"statement", s.Statement}, {"verdict", string(s.Verdict)},
			{"detail", s.Detail}, {"value", s.Value}, {"at", s.At},
		})
	}
	return list
}

func writeAssumptions(page *display.Page, game *interp.Game, assumptions []analysis.Assumption) {
	tally := map[analysis.Verdict]int{}
	var rows [][]string
	for _, s := range assumptions {
		tally[s.Verdict]++
		text := s.Statement
		if grounds := evidence(game, s); grounds != "" {
			text += ": " + grounds
		}
		rows = append(rows, []string{string(s.Verdict), text})
	}
	page.Headline("The game is valid, with %s. Assumptions: %d proven, %d refuted, %d unknown.",
		text.Count(game.Size(), "player"), tally[analysis.Proven], tally[analysis.Refuted], tally[analysis.Unknown])
	page.Break()
	page.Table(rows)
}

// quantities names the Value of each assumption that has one.
var quantities = map[string]string{"gradient_bound": "D", "potential_smoothness": "L", "norm_inf": "‖γG‖∞", "norm_2": "‖γG‖₂"}

// evidence is an assumption's detail with the point that refutes it, or else with its bound.
func evidence(game *interp.Game, s analysis.Assumption) string {
	var parts []string
	if s.Detail != "" {
		parts = append(parts, s.Detail)
	}
	switch name, named := quantities[s.Name]; {
	case len(s.At) > mostInline:
		parts = append(parts, "at a profile that check --json gives")
	case s.At != nil:
		parts = append(parts, "at "+pointText(game, s.At))
	case named && text.Finite(s.Value):
		parts = append(parts, unbroken(name, "≤", text.Upper(s.Value)))
	}
	return strings.Join(parts, ", ")
}

// moveCount takes a float because the bound can exceed any int.
func moveCount(moves float64) string {
	if moves == 1 {
		return "1 move"
	}
	return text.Upper(moves) + " moves"
}

func writeGuarantees(page *display.Page, proof analysis.AlphaResult, g analysis.Guarantees) {
	if !text.Finite(proof.Sharp.Upper) {
		page.Say("α has no proven bound, so neither theorem applies. alphagame alpha says why. " +
			"alphagame solve can still find and verify an equilibrium.")
		return
	}
	moves, step := "no bound on the moves of best response follows", "no step size for gradient play follows"
	if text.Finite(g.Moves) {
		moves = fmt.Sprintf("best response reaches a gap of 2α = %s within %s", text.Upper(2*proof.Sharp.Upper), moveCount(g.Moves))
		if emptyGuarantee(proof) {
			moves += ", but every profile has such a gap"
		}
	} else if proof.ExactPotential {
		moves = "with an exact potential, best response reaches any gap above 0 in finitely many moves"
		step = "it needs an α above 0, so it gives no step size for gradient play"
	}
	if g.Step > 0 {
		step = "gradient play comes to rest with a step of " + text.Lower(g.Step) + " (--opt step=theorem)"
	}
	page.Say("What follows, with α = %s:", text.Upper(proof.Sharp.Upper))
	page.Table([][]string{{"Theorem 1", moves}, {"Theorem 2", step}})
}
