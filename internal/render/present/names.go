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

// actionsOf returns the actions of some players.
func actionsOf(game *interp.Game, players ...int) (actions []int) {
	owners := game.Owners()
	for _, player := range players {
		first, _ := slices.BinarySearch(owners, player)
		for action := first; action < len(owners) && owners[action] == player; action++ {
			actions = append(actions, action)
		}
	}
	return actions
}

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
		players = slices.Compact(slices.Clone(game.Owners()[:mostOtherwise]))
	}
	actions := actionsOf(game, players...)
	for _, action := range actions[:min(len(actions), mostOtherwise)] {
		values = append(values, valueText(game, profile, action))
	}
	return strings.Join(values, ", ") + ", …"
}

// temptation says who gains most by moving, and where to.
func temptation(game *interp.Game, profile []float64, gap analysis.NashGap) string {
	player := playerName(game, gap.Player)
	switch {
	case gap.Lower > 0:
		return fmt.Sprintf("Player %s gains at least %s by moving %s.", player, text.Lower(gap.Lower), moveText(game, profile, gap))
	case !text.Finite(gap.Upper):
		return fmt.Sprintf("What player %s could gain has no proven bound, as happens where a utility is infinite or undefined.", player)
	}
	return "No move that gains anything was found."
}

// moveText names each action that the response changes, since no part of a joint move need gain alone.
func moveText(game *interp.Game, profile []float64, gap analysis.NashGap) string {
	const mostMoved = 24 // the hours of a day still fit in a paragraph
	var moves []string
	for k, action := range actionsOf(game, gap.Player) {
		if from, to := profile[action], gap.Responses[k]; from != to {
			moves = append(moves, fmt.Sprintf("%s from %s to %s", actionName(game, action), text.Number(from), text.Number(to)))
		}
	}
	switch {
	case len(moves) > mostMoved:
		return fmt.Sprintf("%s actions at once, such as %s; --json has the whole move", text.Integer(len(moves)), moves[0])
	case len(moves) > 1:
		return text.List(moves) + " at once"
	}
	return text.List(moves)
}

// doubt names the player whose gain is proven neither within its target nor past it. It is empty if there is none.
func doubt(game *interp.Game, v analysis.Verification) string {
	if v.Verified || v.Broken != nil || v.WorstLower > v.Target {
		return ""
	}
	return fmt.Sprintf("Player %s is in doubt: the proof left its gain at %s, against a target of %s.",
		playerName(game, v.Worst), text.Range(v.WorstLower, v.WorstUpper), text.Number(v.Target))
}

// gapJSON is the value of the key "gap".
func gapJSON(game *interp.Game, gap analysis.NashGap) document.Object {
	return document.Object{
		{"lower", gap.Lower}, {"upper", gap.Upper}, {"player", game.Player(gap.Player)}, {"response", gap.Response}, {"responses", gap.Responses},
	}
}
