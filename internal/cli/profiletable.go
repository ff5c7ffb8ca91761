package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/interp"
)

// mostListed is the number of players up to which each gets a line of its own.
const mostListed = 12

// column is a figure that each player has.
type column struct {
	title  string
	values []float64
}

// writeProfile shows a profile with some figures for each player. Of a large one it shows statistics and extremes.
func writeProfile(page *display.Page, game *interp.Game, profile []float64, columns ...column) {
	if len(profile) <= mostListed {
		writePlayers(page, game, profile, columns)
		return
	}
	rows := [][]string{{text.Count(len(profile), "player"), "least", "median", "mean", "greatest"}}
	for _, c := range append(families(game, profile), columns...) {
		rows = append(rows, append([]string{c.title}, spread(c.values)...))
	}
	page.Table(rows)
	page.Break()
	page.Say("%s --json lists them all.", extremes(game, profile))
}

// extremes says who has the least and the greatest action, and how many are at a limit.
func extremes(game *interp.Game, profile []float64) string {
	least, greatest := floats.MinIdx(profile), floats.MaxIdx(profile)
	words := fmt.Sprintf("Actions run from %s to %s.", valueText(game, profile, least), valueText(game, profile, greatest))
	if text.Number(profile[least]) == text.Number(profile[greatest]) {
		words = fmt.Sprintf("Every action is %s.", text.Number(profile[least]))
	}
	lower, upper := game.Bounds()
	atLower, atUpper := 0, 0
	for action, x := range profile {
		switch x {
		case lower[action]:
			atLower++
		case upper[action]:
			atUpper++
		}
	}
	if atLower+atUpper > 0 {
		words += fmt.Sprintf(" At their limits: %s lower, %s upper.", text.Integer(atLower), text.Integer(atUpper))
	}
	return words
}

func writePlayers(page *display.Page, game *interp.Game, profile []float64, columns []column) {
	header := []string{"player", "action"}
	for _, c := range columns {
		header = append(header, c.title)
	}
	rows := [][]string{append(header, "")}
	for action, player := range game.Owners() {
		row := []string{playerName(game, player), valueText(game, profile, action)}
		for _, c := range columns {
			row = append(row, text.Number(c.values[player]))
		}
		rows = append(rows, append(row, limitNote(game, action, profile[action])))
	}
	page.Table(rows)
}

func limitNote(game *interp.Game, action int, x float64) string {
	switch lower, upper := game.Bounds(); {
	case lower[action] == upper[action]:
		return "fixed"
	case x == lower[action]:
		return "at its lower limit"
	case x == upper[action]:
		return "at its upper limit"
	}
	return ""
}

// families splits a profile by the name before each action's bracket, unless that makes too many parts.
func families(game *interp.Game, profile []float64) (parts []column) {
	const most = 5
	for start := 0; start < len(profile); {
		if len(parts) == most {
			return []column{{"action", profile}}
		}
		family, _, _ := strings.Cut(game.Action(start), "[")
		end := start + 1
		for prefix := family + "["; end < len(profile) && strings.HasPrefix(game.Action(end), prefix); {
			end++
		}
		parts, start = append(parts, column{"action " + text.Label(family), profile[start:end]}), end
	}
	return parts
}

// spread returns the least, median, mean and greatest. One undefined value makes them all undefined.
func spread(values []float64) []string {
	if slices.ContainsFunc(values, math.IsNaN) {
		return slices.Repeat([]string{text.Number(math.NaN())}, 4)
	}
	sorted, n := slices.Clone(values), len(values)
	slices.Sort(sorted)
	median := sorted[(n-1)/2]/2 + sorted[n/2]/2
	return []string{text.Number(sorted[0]), text.Number(median), text.Number(stat.Mean(sorted, nil)), text.Number(sorted[n-1])}
}
