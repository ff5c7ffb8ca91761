package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/interp"
)

func playerName(game *interp.Game, player int) string { return text.Label(game.Player(player)) }

func actionName(game *interp.Game, action int) string { return text.Label(game.Action(action)) }

// actionOf returns the first action of a player.
func actionOf(game *interp.Game, player int) int { return slices.Index(game.Owners(), player) }

// unbroken joins words so that a line never wraps between them.
func unbroken(words ...string) string { return strings.Join(words, document.Tie) }

// valueText is one action's value in a profile, as in "q[north] = 0.5".
func valueText(game *interp.Game, profile []float64, action int) string {
	return unbroken(actionName(game, action), "=", text.Number(profile[action]))
}

// mostInline is the number of actions up to which pointText shows a whole profile.
const mostInline = 6

// pointText is a profile in a line or two. Of a long one it shows the given players' actions, or else the first.
func pointText(game *interp.Game, profile []float64, players ...int) string {
	const mostOtherwise = 3
	var values []string
	if len(profile) <= mostInline {
		for action := range profile {
			values = append(values, valueText(game, profile, action))
		}
		return strings.Join(values, ", ")
	}
	if players == nil {
		players = game.Owners()
	}
	for _, player := range players[:min(len(players), mostOtherwise)] {
		values = append(values, valueText(game, profile, actionOf(game, player)))
	}
	return strings.Join(values, ", ") + ", …"
}

// temptation says who gains most by moving, and where to.
func temptation(game *interp.Game, profile []float64, gap analysis.NashGap) string {
	action, player := actionOf(game, gap.Player), playerName(game, gap.Player)
	switch {
	case gap.Lower > 0:
		return fmt.Sprintf("Player %s gains at least %s by moving %s from %s to %s.", player, text.Lower(gap.Lower),
			actionName(game, action), text.Number(profile[action]), text.Number(gap.Response))
	case !text.Finite(gap.Upper):
		return fmt.Sprintf("What player %s could gain has no proven bound, as happens where a utility is infinite or undefined.", player)
	}
	return "No move that gains anything was found."
}

// gapJSON is the value of the key "gap".
func gapJSON(game *interp.Game, gap analysis.NashGap) document.Object {
	return document.Object{{"lower", gap.Lower}, {"upper", gap.Upper}, {"player", game.Player(gap.Player)}, {"response", gap.Response}}
}
