package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/interp"
)

// alphaPage is the plain output of the command alpha.
type alphaPage struct {
	*display.Page
	game *interp.Game
	analysis.AlphaResult
}

// mostNamed is how many players a list in a sentence names.
const mostNamed = 3

func (p alphaPage) write(limit *float64, cutShort bool) {
	if !text.Finite(p.Sharp.Upper) {
		p.noBound()
		return
	}
	p.answer()
	if limit != nil {
		p.gate(*limit)
	}
	if !p.ExactPotential {
		p.Break()
		p.bounds()
		p.Break()
		p.sources()
	}
	if p.Weights != nil {
		p.Break()
		p.weights()
	}
	if !p.Sharp.Converged && !p.ExactPotential && !cutShort {
		p.Break()
		p.Say("The work ran out before the enclosure closed. α is valid, and a larger --effort may lower it.")
	}
}

func (p alphaPage) noBound() {
	p.Headline("No bound on α was proven.")
	p.Say("That does not show that no α exists. alphagame solve can still find and verify an equilibrium.")
}

func (p alphaPage) answer() {
	alpha, of := text.Upper(p.Sharp.Upper), ""
	if p.reweighted() {
		of = " for the weighted game"
	}
	if !p.ExactPotential {
		p.Headline("α = %s, proven%s.", alpha, of)
		p.guarantee()
		return
	}
	p.Headline("α = %s, proven%s: this is an exact potential game.", alpha, of)
	p.Say("One function, the potential, changes by just what any player gains by a move. " +
		"Its maximum is a Nash equilibrium, and best responses in turn come as close to an equilibrium as you like.")
	if p.Sharp.Upper > 0 {
		p.Say("What is left of α is the rounding of the game's coefficients.")
	}
}

func (p alphaPage) guarantee() {
	twice, gain := 2*p.Sharp.Upper, p.LargestGain
	promise := "Best responses in turn reach a profile where no player can gain more than " + unbroken("2α", "=", text.Upper(twice))
	switch {
	case emptyGuarantee(p.AlphaResult):
		p.Say("The guarantee is empty. %s, but that holds at every profile: no move ever gains more than %s. "+
			"alphagame solve can still look for a true equilibrium.", promise, text.Upper(gain.Upper))
	case twice >= gain.Lower:
		p.Say("The guarantee may be empty. %s, but the largest gain found at any profile is only %s. "+
			"alphagame solve can still look for a true equilibrium.", promise, text.Lower(gain.Lower))
	default:
		p.Say("%s. For scale, a move elsewhere can gain as much as %s.", promise, text.Lower(gain.Lower))
	}
}

func (p alphaPage) gate(limit float64) {
	switch shown := text.Exact(limit); {
	case p.Sharp.Upper <= limit:
		p.Say("α is within --max %s.", shown)
	case p.Floor.Value > limit:
		p.Say("α is above --max %s, and so is the α of every other potential.", shown)
	case p.Sharp.Lower > limit:
		p.Say("α is above --max %s, and more work would not change that.", shown)
	default:
		p.Say("α is above --max %s, but more work might bring it below.", shown)
	}
}

func (p alphaPage) bounds() {
	rows := [][]string{
		{"sharp", text.Range(p.Sharp.Lower, p.Sharp.Upper), "the bound behind α, which is its upper end"},
		{"general", text.Range(p.General.Lower, p.General.Upper), "the looser bound of Corollary 1 in Rokade et al."},
	}
	if text.Finite(p.LQ) {
		rows = append(rows, []string{"lq", text.Upper(p.LQ), "their Proposition 1, for linear-quadratic games"})
	}
	p.Table(append(rows, []string{"floor", text.Lower(p.Floor.Value), p.rectangle()}))
}

func (p alphaPage) rectangle() string {
	if p.Floor.At == nil || p.Floor.Value <= 0 {
		return "no cycle of moves was found that rules out a smaller α"
	}
	var moves []string
	for k, player := range p.Floor.Players {
		moves = append(moves, fmt.Sprintf("%s between %s and %s", actionName(p.game, actionOf(p.game, player)),
			text.Number(p.Floor.Corners[k][0]), text.Number(p.Floor.Corners[k][1])))
	}
	return fmt.Sprintf("no potential has a smaller α, as players %s and %s show by moving %s",
		playerName(p.game, p.Floor.Players[0]), playerName(p.game, p.Floor.Players[1]), strings.Join(moves, ", and "))
}

// sources says who carries the mismatch, and where.
func (p alphaPage) sources() {
	var carriers, partners []string
	for _, row := range p.Rows[:min(len(p.Rows), mostNamed)] {
		carriers = append(carriers, unbroken("player", playerName(p.game, row.Player), "("+text.Upper(row.Upper)+")"))
	}
	p.Say("α comes from mismatch: one player sways another's marginal utility more than the reverse.")
	rows := [][]string{{"who", text.List(carriers)}}
	if p.Sharp.Lower > 0 {
		involved := []int{p.Sharp.Player}
		for _, pair := range p.Pairs[:min(len(p.Pairs), mostNamed)] {
			partners = append(partners, unbroken(text.Percent(pair.Part/p.Sharp.Lower), "with", "player", playerName(p.game, pair.Other)))
			involved = append(involved, pair.Other)
		}
		rows = append(rows,
			[]string{"pairs", "player " + playerName(p.game, p.Sharp.Player) + " has " + text.List(partners)},
			[]string{"where", pointText(p.game, p.Sharp.At, involved...)})
	}
	p.Table(rows)
}

func (p alphaPage) reweighted() bool { return p.Weights != nil && slices.Max(p.Weights) > 1 }

func (p alphaPage) weights() {
	switch {
	case !p.reweighted():
		p.Say("No weights were found that lower α.")
	case len(p.Weights) > mostListed:
		p.Say("Each utility is multiplied by a weight from 1 to %s (player %s), which keeps the equilibria. --json lists them.",
			text.Number(slices.Max(p.Weights)), playerName(p.game, slices.Index(p.Weights, slices.Max(p.Weights))))
	default:
		var weights []string
		for player, weight := range p.Weights {
			if weight > 1 {
				weights = append(weights, unbroken("player", playerName(p.game, player), "by", text.Number(weight)))
			}
		}
		p.Say("The weighted game has the same equilibria. It multiplies the utility of %s.", text.List(weights))
	}
}
