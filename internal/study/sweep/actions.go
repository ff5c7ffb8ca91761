package sweep

import (
	"fmt"
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
)

// withActions appends a column for each named action. Their names give way to the fixed ones.
func withActions(results []Column, names []string) []Column {
	for k, name := range names {
		name = textCell(name)
		for slices.Contains(Names(layout(nil, results)), name) {
			name = "action_" + name
		}
		results = append(results, Column{name, Measure, func(r *Row) any { return &r.Actions[k] }})
	}
	return results
}

// checkActions refuses a name that is neither an action of the game nor a group of them.
func checkActions(game *interp.Game, names []string) error {
	if len(names) == 0 {
		return nil
	}
	known := game.Actions()
	listed := map[string]bool{}
	for action := range game.Size() {
		if group := game.ActionGroup(action); !listed[group] {
			known, listed[group] = append(known, group), true
		}
	}
	for _, name := range names {
		if slices.Contains(known, name) {
			continue
		}
		hint := "the first is " + text.Label(known[0])
		if near, found := text.Nearest(name, known); found {
			hint = "did you mean " + text.Label(near) + "?"
		}
		return fmt.Errorf("--action: the game has no action %s; %s", text.Label(name), hint)
	}
	return nil
}

// meanAction returns the value of an action, or the mean of a group's. It is NaN if the game has neither.
func meanAction(game *interp.Game, profile []float64, name string) float64 {
	var total, count float64
	for k, value := range profile {
		if game.ActionGroup(k) == name || game.Action(k) == name {
			total, count = total+value, count+1
		}
	}
	return total / count
}
