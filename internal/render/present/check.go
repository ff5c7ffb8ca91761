package present

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/interp"
)

// Check is the verdicts on a game's assumptions, and what follows from them.
type Check struct {
	Game  *interp.Game
	Proof analysis.AlphaResult
	analysis.Guarantees
}

// Compose implements document.Document.
func (c Check) Compose(page *document.Page) {
	var rows [][]string
	for _, s := range c.Assumptions {
		claim := s.Statement
		if grounds := evidence(c.Game, s); grounds != "" {
			claim += ": " + grounds
		}
		rows = append(rows, []string{string(s.Verdict), claim})
	}
	verdicts := tally(c.Assumptions)
	page.Headline("The game is valid, with %s. Assumptions: %d proven, %d refuted, %d unknown.",
		text.Count(c.Game.PlayerCount(), "player"), verdicts[analysis.Proven], verdicts[analysis.Refuted], verdicts[analysis.Unknown])
	page.Break()
	page.Table(nil, rows...)
	page.Break()
	writeGuarantees(page, c.Game, c.Proof, c.Guarantees, c.Proof.Best != nil)
}

// Caveats names the term that leaves φ without a top, if one does.
func (c Check) Caveats() Caveats { return Caveats{Faults: warnings(c.Proof.Unbounded)} }

// promised leaves out the figures of a theorem whose premises are not all proven.
func promised(proof analysis.AlphaResult, g analysis.Guarantees) analysis.Guarantees {
	if proof.Unbounded != nil {
		g.PotentialBound, g.Moves, g.Step = math.Inf(1), math.Inf(1), 0
	}
	if !slices.ContainsFunc(g.Assumptions, func(a analysis.Assumption) bool { return a.Name == "smooth" && a.Verdict == analysis.Proven }) {
		g.Step = 0
	}
	return g
}

// Data implements document.Document.
func (c Check) Data() document.Object {
	g := promised(c.Proof, c.Guarantees)
	step := g.Step
	if step == 0 {
		step = math.NaN()
	}
	var assumptions []document.Object
	for _, s := range c.Assumptions {
		assumptions = append(assumptions, append(assumptionJSON(s), document.Object{{"at", s.At}}...))
	}
	return document.Object{
		{"assumptions", assumptions},
		{"conflict", constraintsJSON(c.Game, c.Conflict)},
		{"alpha", c.Proof.Alpha},
		{"obstacle", obstacleJSON(c.Proof)},
		{"guarantees", document.Object{{"potential_bound", g.PotentialBound}, {"moves", g.Moves}, {"step", step}}},
	}
}

func assumptionJSON(s analysis.Assumption) document.Object {
	return document.Object{{"name", s.Name}, {"statement", s.Statement}, {"verdict", string(s.Verdict)}, {"detail", s.Detail}, {"value", s.Value}}
}

func tally(assumptions []analysis.Assumption) map[analysis.Verdict]int {
	verdicts := map[analysis.Verdict]int{}
	for _, s := range assumptions {
		verdicts[s.Verdict]++
	}
	return verdicts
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

func writeGuarantees(page *document.Page, game *interp.Game, proof analysis.AlphaResult, g analysis.Guarantees, usesBest bool) {
	if g.Conflict != nil {
		writeConflict(page, game, g.Conflict)
		return
	}
	if game.ConstraintCount() > 0 {
		page.Say("But for the last, these are about the whole box, which has the profiles that break a constraint too.")
	}
	if !text.Finite(proof.Alpha) {
		page.Say("α has no proven bound, so neither theorem applies. alphagame alpha says why. " +
			"alphagame solve can still find and verify an equilibrium.")
		if !usesBest {
			page.Say("--potential%sbest may give a bound.", document.Tie)
		}
		return
	}
	if reason := noPromise(game, proof); reason != "" {
		page.Say("%s alphagame solve can still look for one.", reason)
		return
	}
	g = promised(proof, g)
	moves, step := "no bound on the moves of best response follows", "no step size for gradient play follows"
	if text.Finite(g.Moves) {
		moves = fmt.Sprintf("best response%s reaches a gap of 2α = %s within %s", fromFeasible(game), text.Upper(2*proof.Alpha), moveCount(g.Moves))
		if emptyGuarantee(proof) {
			moves += ", but every profile has such a gap"
		}
	} else if proof.Alpha == 0 || proof.ExactPotential && !proof.OwnPotential {
		moves = "with an exact potential, best response" + fromFeasible(game) + " reaches any gap above 0 in finitely many moves"
		step = "it needs an α above 0, so it gives no step size for gradient play"
	}
	switch {
	case game.Size() > game.PlayerCount():
		step = "it does not apply, since it is for one action a player"
	case !game.Compiled().Model.Plain():
		step = "it does not apply, since it is for finite intervals without constraints"
	case g.Step > 0:
		step = "gradient play comes to rest with a step of " + text.Lower(g.Step) + " (--opt step=theorem)"
	}
	page.Say("What follows, with α = %s:", text.Upper(proof.Alpha))
	page.Table(nil, []string{unbroken("Theorem", "1"), moves}, []string{unbroken("Theorem", "2"), step})
	if text.Finite(g.Moves) {
		writePartlyEmpty(page, game, proof)
	}
	if emptyGuarantee(proof) && !usesBest {
		page.Say("%s", tryBest)
	}
}
