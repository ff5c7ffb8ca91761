package present

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/base/vector"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
)

// mostListed is the number of actions up to which each gets a line of its own.
const mostListed = 12

// mostRows is how long a list may be, given how long it may be on a screen.
func mostRows(page *document.Page, onScreen int) int {
	const onPaper = 40 // which fills a page
	if page.Printed {
		return onPaper
	}
	return onScreen
}

// column is a figure that each action has, or each player.
type column struct {
	title    string
	values   []float64
	byPlayer bool
}

// cell is the figure in an action's row. A player's stands only in its first, so that the column adds up.
func (c column) cell(game *interp.Game, action int) string {
	switch owners := game.Owners(); {
	case !c.byPlayer:
		return text.Number(c.values[action])
	case action == 0 || owners[action-1] != owners[action]:
		return text.Number(c.values[owners[action]])
	}
	return ""
}

// writeProfile shows a profile with some figures for each player. Of a large one it shows statistics and extremes.
func writeProfile(page *document.Page, game *interp.Game, profile []float64, columns ...column) {
	if len(profile) <= mostRows(page, mostListed) {
		writePlayers(page, game, profile, columns)
		return
	}
	writeSpread(page, text.Count(game.PlayerCount(), "player"), append(families(game, profile), columns...))
	page.Break()
	page.Say("%s --json lists them all.", extremes(game, profile))
}

func writeSpread(page *document.Page, title string, columns []column) {
	var rows [][]string
	for _, c := range columns {
		rows = append(rows, append([]string{c.title}, spread(c.values)...))
	}
	page.Table([]string{title, "least", "median", "mean", "greatest"}, rows...)
}

// extremes says who has the least and the greatest action, and how many are at a limit.
func extremes(game *interp.Game, profile []float64) string {
	least, greatest := floats.MinIdx(profile), floats.MaxIdx(profile)
	words := fmt.Sprintf("Actions run from %s to %s.", valueText(game, profile, least), valueText(game, profile, greatest))
	if text.Number(profile[least]) == text.Number(profile[greatest]) {
		words = fmt.Sprintf("Every action is %s.", text.Number(profile[least]))
	}
	lower, upper := game.Limits()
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

func writePlayers(page *document.Page, game *interp.Game, profile []float64, columns []column) {
	header := []string{"player", "action"}
	for _, c := range columns {
		header = append(header, c.title)
	}
	var rows [][]string
	for action, player := range game.Owners() {
		row := []string{playerName(game, player), valueText(game, profile, action)}
		for _, c := range columns {
			row = append(row, c.cell(game, action))
		}
		rows = append(rows, append(row, limitNote(game, action, profile[action])))
	}
	page.Table(append(header, ""), rows...)
}

func limitNote(game *interp.Game, action int, x float64) string {
	switch lower, upper := game.Limits(); {
	case lower[action] == upper[action]:
		return "fixed"
	case x == lower[action]:
		return "at its lower limit"
	case x == upper[action]:
		return "at its upper limit"
	}
	return ""
}

// families splits a profile by the declarations of its actions, unless that makes too many parts.
func families(game *interp.Game, profile []float64) (parts []column) {
	const most = 5
	var names []string
	for action, x := range profile {
		name := game.ActionGroup(action)
		k := slices.Index(names, name)
		if k < 0 {
			if len(parts) == most {
				return []column{{"action", profile, false}}
			}
			k, names = len(parts), append(names, name)
			parts = append(parts, column{title: "action " + text.Label(name)})
		}
		parts[k].values = append(parts[k].values, x)
	}
	return parts
}

// spread returns the least, median, mean and greatest. One undefined value makes them all undefined.
func spread(values []float64) []string {
	if slices.ContainsFunc(values, math.IsNaN) {
		return slices.Repeat([]string{text.Number(math.NaN())}, 4)
	}
	return []string{
		text.Number(floats.Min(values)), text.Number(vector.Median(values)), text.Number(stat.Mean(values, nil)), text.Number(floats.Max(values)),
	}
}

func valuesJSON(v profile.Values) document.Object {
	values := document.Object{{"utilities", v.Utilities}, {"welfare", v.Welfare}, {"potential", v.Potential}, {"potential_error", v.PotentialError}}
	return append(values, shownJSON(v.Shown)...)
}

// writeValues is a table of names and values. The potential's error shows if it reaches the printed digits.
func writeValues(page *document.Page, v profile.Values, more ...[]string) {
	const lastDigit, rounding = 1e-6, 1e-12
	potential := text.Number(v.Potential)
	if v.PotentialError > lastDigit*math.Abs(v.Potential) && v.PotentialError > rounding {
		potential += " ± " + text.Upper(v.PotentialError)
	}
	writeQuantities(page, v.Shown)
	page.Table(nil, append([][]string{{"welfare", text.Number(v.Welfare)}, {"potential", potential}}, more...)...)
}
