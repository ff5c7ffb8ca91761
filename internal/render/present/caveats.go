package present

import (
	"fmt"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/interp"
)

// Caveats are what a reader must know before relying on a result. JSON has them all among its warnings.
type Caveats struct {
	Faults dsl.Diagnostics // warnings that name a term of the game
	Notes  []string        // sentences, which the result's own page also says
}

// warnings returns as warnings, and once each, those diagnostics that are not nil.
func warnings(diagnostics ...*dsl.Diagnostic) (faults dsl.Diagnostics) {
	seen := map[string]bool{}
	for _, d := range diagnostics {
		if d != nil && !seen[d.Headline()] {
			seen[d.Headline()] = true
			warning := *d
			warning.Severity = dsl.SeverityWarning
			faults = append(faults, warning)
		}
	}
	return faults
}

func writeNotes(page *document.Page, notes []string) {
	for _, note := range notes {
		page.Say("%s", note)
	}
}

// limitNotes says that an answer, which subject names, rests on the upper limit of some actions.
func limitNotes(game *interp.Game, subject string, actions []int) []string {
	if len(actions) == 0 {
		return nil
	}
	_, upper := game.Limits()
	limits := someOf(actions, func(action int) string {
		return fmt.Sprintf("%s (%s)", actionName(game, action), text.Number(upper[action]))
	})
	return []string{fmt.Sprintf("%s rests on the upper limit of %s, so a higher limit may change it.", subject, limits)}
}

// indifferenceNotes says that some players' utilities are flat around their actions.
func indifferenceNotes(game *interp.Game, players []int) []string {
	names := someOf(players, func(player int) string { return playerName(game, player) })
	switch len(players) {
	case 0:
		return nil
	case 1:
		return []string{"Player " + names + " is indifferent here: its utility is flat around its action, so other actions would do as well."}
	}
	return []string{"Players " + names + " are indifferent here: their utilities are flat around their actions, so other actions would do as well."}
}

// someOf names the first few of a list, and counts the rest.
func someOf(indices []int, name func(int) string) string { return firstOf(indices, mostNamed, name) }

func firstOf(indices []int, most int, name func(int) string) string {
	var names []string
	for _, index := range indices[:min(len(indices), most)] {
		names = append(names, name(index))
	}
	if rest := len(indices) - len(names); rest > 0 {
		names = append(names, text.Integer(rest)+" more")
	}
	return text.List(names)
}

// atLeast words a count of players that the bounds may understate.
func atLeast(game *interp.Game, players int) string {
	return "at least " + text.Integer(players) + " of the " + text.Count(game.PlayerCount(), "player")
}
