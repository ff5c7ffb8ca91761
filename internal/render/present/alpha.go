package present

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/interp"
)

// Alpha is a proof of α.
type Alpha struct {
	Game *interp.Game
	// AlphaResult is that of the potential in use, and Least that of the least α that is proven.
	analysis.AlphaResult
	Least    analysis.AlphaResult
	Limit    *float64 // that α was asked to be within, or nil
	Written  []string // the paths of the game that declares the best potential, and of its data
	CutShort bool

	declared      bool
	declaredAlpha float64
}

// NewAlpha words the proof of a game as it is written. With useBest, the potential in use is the best one.
func NewAlpha(ctx context.Context, game *interp.Game, proof analysis.AlphaResult, useBest bool) Alpha {
	p := Alpha{Game: game, AlphaResult: proof, Least: proof, declared: proof.OwnPotential, declaredAlpha: proof.Alpha}
	if proof.Best != nil {
		p.Least = solve.OfBest(ctx, proof)
	}
	if useBest {
		p.AlphaResult = p.Least
	}
	return p
}

// mostNamed is how many players a list in a sentence names.
const mostNamed = 3

// Compose implements document.Document.
func (p Alpha) Compose(page *document.Page) {
	if !text.Finite(p.Least.Alpha) {
		p.noBound(page)
		return
	}
	p.answer(page)
	if p.Limit != nil {
		p.gate(page, *p.Limit)
	}
	if p.bracketed() {
		page.Break()
		p.ends(page)
	}
	if !p.ExactPotential {
		page.Break()
		p.integral(page)
	}
	if p.Weights != nil {
		page.Break()
		p.weights(page)
	}
	if p.Written != nil {
		page.Break()
		p.written(page)
	}
}

func (p Alpha) noBound(page *document.Page) {
	page.Headline("No bound on α was proven.")
	page.Say("That does not show that no α exists. alphagame solve can still find and verify an equilibrium.")
	if p.Best == nil {
		page.Say("Without --quick, a fitted potential may have one.")
	} else if p.Best.Lower > 0 {
		page.Say("A cycle of moves shows that no potential has an α below %s.", text.Lower(p.Best.Lower))
	}
}

func (p Alpha) answer(page *document.Page) {
	alpha, of := text.Upper(p.Least.Alpha), ""
	if p.reweighted() {
		of = " for the weighted game"
	}
	switch {
	case p.bracketed():
		page.Headline("The best α is %s, proven%s.", p.leastText(), of)
		p.guarantee(page)
	case p.Best == nil && p.declared:
		page.Headline("α = %s for the declared potential, proven%s.", alpha, of)
		p.guarantee(page)
	case !p.ExactPotential:
		page.Headline("α = %s, proven%s.", alpha, of)
		p.guarantee(page)
	default:
		page.Headline("α = %s, proven%s: this is an exact potential game.", alpha, of)
		p.exact(page)
	}
}

func (p Alpha) exact(page *document.Page) {
	changes := "One function, the potential, changes by just what any player gains by a move."
	switch reason := noPromise(p.Game, p.Least); {
	case reason != "":
		page.Say("%s %s", changes, reason)
	case p.Game.ConstraintCount() > 0:
		page.Say("%s Any maximum of it within the constraints is an equilibrium, "+
			"and from a feasible profile best responses in turn come as close to one as you like.", changes)
	default:
		page.Say("%s Any maximum of it is a Nash equilibrium, and best responses in turn come as close to an equilibrium as you like.", changes)
	}
	if p.Sharp.Upper > 0 {
		page.Say("What is left of α is the rounding of the game's coefficients.")
	}
	if p.declared {
		page.Say("The declared potential has α = %s.", text.Upper(p.declaredAlpha))
	}
}

// integral gives the bounds of the paper's potential, and what causes them.
func (p Alpha) integral(page *document.Page) {
	if p.bracketed() || p.declared {
		p.introduceIntegral(page)
	}
	if !text.Finite(p.Sharp.Upper) {
		return
	}
	p.bounds(page)
	page.Break()
	p.sources(page)
	if !p.Sharp.Converged && !p.CutShort {
		page.Break()
		page.Say("%s", whyOpen(p.Sharp.Shortfall))
	}
}

func whyOpen(shortfall float64) string {
	const withinReach = 3
	switch {
	case shortfall == 0:
		return "The enclosure stays open, though not for lack of work. sharp is valid, and as low as this method proves it."
	case shortfall <= withinReach:
		return "The work ran out before the enclosure closed. sharp is valid, and a larger --effort may lower it."
	}
	return fmt.Sprintf("The enclosure stays open, since so many players' rows are equally high. sharp is valid, and to lower it would take about %s times the work.",
		text.Integer(int(shortfall)))
}

func (p Alpha) introduceIntegral(page *document.Page) {
	switch {
	case !text.Finite(p.Sharp.Upper):
		page.Say("The paper's integral has no proven α here.")
	case 2*p.Sharp.Upper >= p.LargestGain.Upper:
		page.Say("The paper's integral has α = %s, whose guarantee is empty.", text.Upper(p.Sharp.Upper))
	default:
		page.Say("The paper's integral has α = %s.", text.Upper(p.Sharp.Upper))
	}
}

func (p Alpha) written(page *document.Page) {
	switch {
	case p.Best.Written() == nil:
		page.Say("Wrote %s. It declares no potential, since no formula was found that is as good as the integral.", p.Written[0])
	case len(p.Written) > 1:
		page.Say("Wrote %s, with the potential's data in %s.", p.Written[0], text.List(p.Written[1:]))
	default:
		page.Say("Wrote %s.", p.Written[0])
	}
}

// noPromise stands in for the theorems where a premise is not proven. It is empty if they apply.
func noPromise(game *interp.Game, proof analysis.AlphaResult) string {
	const outcome = ", so no theorem promises an equilibrium, even an approximate one."
	switch {
	case proof.Unbounded != nil:
		return "The potential has no proven upper bound" + outcome
	case game.OneSided():
		return "A move may break a constraint that binds only another player" + outcome
	}
	return ""
}

// fromFeasible is the premise that constraints add to Theorem 1, to follow its subject.
func fromFeasible(game *interp.Game) string {
	if game.ConstraintCount() > 0 {
		return " from a feasible profile"
	}
	return ""
}

// Caveats names the term that leaves φ without a top, and the one that leaves only the integral without an α.
func (p Alpha) Caveats() Caveats {
	if text.Finite(p.Least.Alpha) {
		return Caveats{Faults: warnings(p.Least.Unbounded, p.Obstacle)}
	}
	return Caveats{Faults: warnings(p.Least.Unbounded)}
}

func (p Alpha) guarantee(page *document.Page) {
	twice, gain := 2*p.Least.Alpha, p.LargestGain
	promise := "Best responses in turn" + fromFeasible(p.Game) + " reach a profile where no player can gain more than " + unbroken("2α", "=", text.Upper(twice))
	remedy := "alphagame solve can still look for a true equilibrium."
	if p.Best == nil {
		remedy += " Without --quick, " + tryBest
	}
	switch {
	case noPromise(p.Game, p.Least) != "":
		page.Say("%s", noPromise(p.Game, p.Least))
	case twice == 0:
		page.Say("Best responses in turn%s come as close to an equilibrium as you like.", fromFeasible(p.Game))
	case emptyGuarantee(p.Least):
		page.Say("The guarantee is empty. %s, but that holds at every profile: no move ever gains more than %s. %s",
			promise, text.Upper(gain.Upper), remedy)
	case twice >= gain.Lower:
		page.Say("The guarantee may be empty. %s, but the largest gain found at any profile is only %s. %s",
			promise, text.Lower(gain.Lower), remedy)
	default:
		page.Say("%s. For scale, a move elsewhere can gain as much as %s.", promise, text.Lower(gain.Lower))
	}
	writePartlyEmpty(page, p.Game, p.Least)
}

// emptyFor counts the players who are proven never to gain more than 2α.
func emptyFor(proof analysis.AlphaResult) int {
	if !text.Finite(proof.Alpha) {
		return 0
	}
	return solve.Unbound(proof, 2*proof.Alpha)
}

// writePartlyEmpty says so if one player's stakes hide that the guarantee says nothing of others.
func writePartlyEmpty(page *document.Page, game *interp.Game, proof analysis.AlphaResult) {
	if players := emptyFor(proof); players > 0 && noPromise(game, proof) == "" && !emptyGuarantee(proof) {
		page.Say("The guarantee is empty for %s, who can never gain more than 2α.", atLeast(game, players))
	}
}

func (p Alpha) gate(page *document.Page, limit float64) {
	floor, reached := p.Floor.Value, p.Sharp.Lower // reached is a lower bound on what more work could prove
	if p.Best != nil {
		floor, reached = p.Best.Lower, 0
	} else if p.declared {
		reached = p.AlphaLower
	}
	switch shown := text.Exact(limit); {
	case p.Least.Alpha <= limit:
		page.Say("α is within --max %s.", shown)
	case floor > limit:
		page.Say("α is above --max %s, and so is the α of every other potential.", shown)
	case reached > limit:
		page.Say("α is above --max %s, and more work would not change that.", shown)
	default:
		page.Say("α is above --max %s, but more work might bring it below.", shown)
	}
}

func (p Alpha) bounds(page *document.Page) {
	rows := [][]string{
		{"sharp", text.Range(p.Sharp.Lower, p.Sharp.Upper), "the bound behind the integral's α, which is its upper end"},
		{"general", text.Range(p.General.Lower, p.General.Upper), "the looser bound of Corollary 1 in Rokade et al."},
	}
	if text.Finite(p.LQ) {
		rows = append(rows, []string{"lq", text.Upper(p.LQ), "their Proposition 1, for linear-quadratic games"})
	}
	page.Table(nil, append(rows, []string{"floor", text.Lower(p.Floor.Value), p.rectangle()})...)
}

func (p Alpha) rectangle() string {
	if p.Floor.At == nil || p.Floor.Value <= 0 {
		return noCycle
	}
	var moves []string
	for k, action := range p.Floor.Actions {
		moves = append(moves, fmt.Sprintf("%s between %s and %s", actionName(p.Game, action),
			text.Number(p.Floor.Corners[k][0]), text.Number(p.Floor.Corners[k][1])))
	}
	return fmt.Sprintf("no potential has a smaller α, as players %s and %s show by moving %s",
		playerName(p.Game, p.Floor.Players[0]), playerName(p.Game, p.Floor.Players[1]), strings.Join(moves, ", and "))
}

// sources says who carries the mismatch, and where.
func (p Alpha) sources(page *document.Page) {
	var carriers, partners []string
	for _, row := range p.Rows[:min(len(p.Rows), mostNamed)] {
		carriers = append(carriers, unbroken("player", playerName(p.Game, row.Player), "("+text.Upper(row.Upper)+")"))
	}
	page.Say("That α comes from mismatch: one player sways another's marginal utility more than the reverse.")
	rows := [][]string{{"who", text.List(carriers)}}
	if p.Sharp.Lower > 0 {
		involved := []int{p.Sharp.Player}
		for _, pair := range p.Pairs[:min(len(p.Pairs), mostNamed)] {
			partners = append(partners, unbroken(text.Percent(pair.Part/p.Sharp.Lower), "with", "player", playerName(p.Game, pair.Other)))
			involved = append(involved, pair.Other)
		}
		rows = append(rows,
			[]string{"pairs", "player " + playerName(p.Game, p.Sharp.Player) + " has " + text.List(partners)},
			[]string{"where", pointText(p.Game, p.Sharp.At, involved...)})
	}
	page.Table(nil, rows...)
}

func (p Alpha) reweighted() bool { return p.Weights != nil && slices.Max(p.Weights) > 1 }

func (p Alpha) weights(page *document.Page) {
	switch {
	case !p.reweighted():
		page.Say("No weights were found that lower α.")
	case len(p.Weights) > mostListed:
		page.Say("Each utility is multiplied by a weight from 1 to %s (player %s), which keeps the equilibria. --json lists them.",
			text.Number(slices.Max(p.Weights)), playerName(p.Game, slices.Index(p.Weights, slices.Max(p.Weights))))
	default:
		var weights []string
		for player, weight := range p.Weights {
			if weight > 1 {
				weights = append(weights, unbroken("player", playerName(p.Game, player), "by", text.Number(weight)))
			}
		}
		page.Say("The weighted game has the same equilibria. It multiplies the utility of %s.", text.List(weights))
	}
}

// Data implements document.Document.
func (p Alpha) Data() document.Object {
	game, proof := p.Game, p.AlphaResult
	var rows, pairs []document.Object
	for _, row := range proof.Rows {
		rows = append(rows, document.Object{{"player", game.Player(row.Player)}, {"lower", row.Lower}, {"upper", row.Upper}})
	}
	for _, pair := range proof.Pairs {
		pairs = append(pairs, document.Object{
			{"player", game.Player(proof.Sharp.Player)}, {"other", game.Player(pair.Other)},
			{"mismatch", pair.Mismatch}, {"part", pair.Part},
		})
	}
	return document.Object{
		{"alpha", proof.Alpha},
		{"best", p.bestJSON()},
		{"exact_potential", proof.ExactPotential},
		{"sharp", enclosureJSON(game, proof.Sharp)},
		{"general", enclosureJSON(game, proof.General)},
		{"lq", proof.LQ},
		{"floor", floorJSON(game, proof.Floor)},
		{"largest_gain", enclosureJSON(game, proof.LargestGain)},
		{"empty_guarantee", emptyGuarantee(proof)},
		{"empty_guarantee_players", emptyFor(proof)},
		{"bounded_potential", proof.Unbounded == nil && (proof.Obstacle == nil || text.Finite(proof.Alpha))},
		{"rows", rows},
		{"pairs", pairs},
		{"weights", proof.Weights},
		{"obstacle", obstacleJSON(proof)},
		{"out", p.Written},
	}
}

// emptyGuarantee reports whether it is proven that every profile has a gap of at most 2α.
func emptyGuarantee(proof analysis.AlphaResult) bool {
	return proof.Alpha > 0 && 2*proof.Alpha >= proof.LargestGain.Upper
}

func enclosureJSON(game *interp.Game, e analysis.Enclosure) document.Object {
	return document.Object{{"lower", e.Lower}, {"upper", e.Upper}, {"converged", e.Converged}, {"player", game.Player(e.Player)}, {"at", e.At}}
}

func floorJSON(game *interp.Game, floor analysis.Rectangle) document.Object {
	if floor.At == nil {
		return document.Object{{"value", floor.Value}, {"players", nil}, {"actions", nil}, {"corners", nil}, {"at", nil}}
	}
	return document.Object{
		{"value", floor.Value},
		{"players", []string{game.Player(floor.Players[0]), game.Player(floor.Players[1])}},
		{"actions", []string{game.Action(floor.Actions[0]), game.Action(floor.Actions[1])}},
		{"corners", [][]float64{floor.Corners[0][:], floor.Corners[1][:]}},
		{"at", floor.At},
	}
}

func obstacleJSON(proof analysis.AlphaResult) any {
	if proof.Obstacle == nil {
		return nil
	}
	return proof.Obstacle.Headline()
}
