package profile

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
)

// tableHeader starts a profile in CSV, and tells it from a plain list. New columns go at the end.
var tableHeader = []string{"player", "action", "value", "utility"}

// SaveTable is [Save] for a spreadsheet: CSV with a row for each action.
func SaveTable(w io.Writer, game *interp.Game, values, utilities []float64) error {
	table := csv.NewWriter(w)
	_ = table.Write(tableHeader) // a fault stays for Error
	for action, player := range game.Owners() {
		_ = table.Write([]string{
			text.Cell(game.Player(player)), actionCell(game, action), text.NumberCell(values[action]), text.NumberCell(utilities[player]),
		})
	}
	table.Flush()
	return table.Error()
}

func actionCell(game *interp.Game, action int) string { return text.Cell(game.Action(action)) }

func isTable(data []byte) bool {
	header, err := csv.NewReader(bytes.NewReader(data)).Read()
	return err == nil && len(header) >= 3 && slices.Equal(header[:3], tableHeader[:3])
}

func parseTable(game *interp.Game, data []byte) ([]float64, error) {
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		return nil, err
	}
	var names []string
	var values []*float64
	for _, row := range rows[1:] {
		value, err := strconv.ParseFloat(row[2], 64)
		if err != nil {
			return nil, fmt.Errorf("the value of %s, %q, is not a number", text.Label(row[1]), text.Label(row[2]))
		}
		names, values = append(names, row[1]), append(values, &value)
	}
	return byName(game, actionCell, names, values)
}
