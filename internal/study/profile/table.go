package profile

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/interp"
)

// tableHeader starts a profile in CSV. New columns go at the end.
var tableHeader = []string{"player", "action", "value", "utility", "verified", "approximate"}

// SaveTable is [Save] for a spreadsheet: CSV with a row for each action.
// A player's utility stands only in its first row, so that the column adds up.
func SaveTable(w io.Writer, game *interp.Game, values, utilities []float64, verdict Verdict) error {
	out := csv.NewWriter(w)
	_ = out.Write(tableHeader) // a fault stays for Error
	owners := game.Owners()
	for action, player := range owners {
		utility := ""
		if action == 0 || owners[action-1] != player {
			utility = text.NumberCell(utilities[player])
		}
		_ = out.Write([]string{
			text.Cell(game.Player(player)), actionCell(game, action), text.NumberCell(values[action]), utility,
			strconv.FormatBool(verdict.Verified), strconv.FormatBool(verdict.Approximate),
		})
	}
	out.Flush()
	return out.Error()
}

func actionCell(game *interp.Game, action int) string { return text.Cell(game.Action(action)) }

// storedTable returns the table that a file holds, or nil if it is JSON or a plain list.
func storedTable(path string, data []byte, encoding string) (*table.Stored, error) {
	const longestTitle = 4 << 10
	decoded, _ := text.DecodeAll(data[:min(len(data), longestTitle)], encoding) // what precedes a fault is enough
	head := strings.ToLower(strings.TrimSpace(string(decoded)))
	isWorkbook := strings.HasPrefix(head, "pk\x03\x04")
	if !isWorkbook && (strings.HasPrefix(head, "{") || !strings.Contains(head, "action")) {
		return nil, nil
	}
	return table.ReadStored(context.Background(), path, bytes.NewReader(data), encoding, "action")
}

func parseTable(game *interp.Game, stored *table.Stored) ([]float64, error) {
	action, value := stored.Column("action"), stored.Column("value")
	if action < 0 || value < 0 {
		return nil, fmt.Errorf("a profile has the columns action and value, and this table has %s", text.QuoteAll(stored.Header.Cells))
	}
	var names []string
	var values []*float64
	for _, row := range stored.Rows {
		if len(row.Cells) != len(stored.Header.Cells) {
			return nil, fmt.Errorf("line %d has %s, and the header has %d", row.Line, text.Count(len(row.Cells), "cell"), len(stored.Header.Cells))
		}
		if row.Cells[action] == "" {
			continue // a total or a note
		}
		x, isNumber := table.ParseFloat([]byte(strings.Replace(row.Cells[value], "−", "-", 1)))
		if !isNumber {
			return nil, fmt.Errorf("the value of %s, %q, is not a number, on line %d", text.Label(row.Cells[action]), text.Label(row.Cells[value]), row.Line)
		}
		names, values = append(names, norm.NFC.String(row.Cells[action])), append(values, &x)
	}
	// A file may store an accent apart from its letter.
	spelling := func(game *interp.Game, action int) string { return norm.NFC.String(actionCell(game, action)) }
	return byName(game, spelling, names, values)
}
