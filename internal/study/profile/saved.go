package profile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
)

// The stored format, which docs/commands.md describes. A change that old readers would misread needs a new version.
const (
	format  = "alphagame-profile"
	version = 1
)

// Kind is that of a saved profile, in either format, with or without its verdict.
var Kind = atomicfile.Kind{
	Name: "a saved profile", Extensions: []string{".json", ".csv"},
	Mark: `(?s)\A\x{feff}?\s*\{.*"format"\s*:\s*"` + format + `"|` +
		atomicfile.Header(tableHeader...) + "|" + atomicfile.Header(tableHeader[:slices.Index(tableHeader, "verified")]...),
}

// Verdict is what was proven of a profile, in the game that it was found for.
type Verdict struct {
	Verified    bool `json:"verified"`
	Approximate bool `json:"approximate"` // verified, but not shown to be an equilibrium
}

// Save writes a profile with the names of its actions, for [Choose] to read back exactly.
func Save(w io.Writer, game *interp.Game, values []float64, verdict Verdict) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(struct {
		Format string `json:"format"`
		Schema int    `json:"schema"`
		Verdict
		Actions []string  `json:"actions"`
		Profile []float64 `json:"profile"`
	}{format, version, verdict, game.Actions(), values})
}

// parseSaved reads what Save wrote, or the output of solve --json, which has the same keys but for "format".
func parseSaved(game *interp.Game, data []byte) ([]float64, error) {
	var header struct {
		Format string
		Schema int
	}
	if err := json.Unmarshal(data, &header); err != nil {
		return nil, malformed(err)
	}
	if header.Format != "" && header.Format != format {
		return nil, fmt.Errorf("its format is %q, not %q", text.Label(header.Format), format)
	}
	if header.Schema != version {
		return nil, fmt.Errorf(`this release reads profiles with "schema": %d, and the file has %d`, version, header.Schema)
	}
	var saved struct {
		Actions []string
		Profile []*float64 // so that null is not read as 0
	}
	if err := json.Unmarshal(data, &saved); err != nil {
		return nil, malformed(err)
	}
	if saved.Profile == nil || len(saved.Actions) != len(saved.Profile) {
		return nil, errors.New(`it needs lists "actions" and "profile" of the same length, as solve --out writes`)
	}
	return byName(game, (*interp.Game).Action, saved.Actions, saved.Profile)
}

func malformed(err error) error {
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("it is not a saved profile: %q cannot hold this %s", wrong.Field, wrong.Value)
	}
	return fmt.Errorf("it is not valid JSON: %w", err)
}

// byName puts values in the order of the actions. spelling gives the name that an action has in the file.
func byName(game *interp.Game, spelling func(*interp.Game, int) string, names []string, saved []*float64) ([]float64, error) {
	position := make(map[string]int, len(names))
	for k, name := range names {
		if _, seen := position[name]; seen {
			return nil, fmt.Errorf("it has two values for %s", text.Label(name))
		}
		position[name] = k
	}
	const hint = "was it meant for another game, or another --set?"
	values := make([]float64, game.Size())
	for i := range values {
		name := spelling(game, i)
		k, found := position[name]
		if !found || saved[k] == nil {
			return nil, fmt.Errorf("it has no value for %s; %s", text.Label(name), hint)
		}
		values[i] = *saved[k]
		delete(position, name)
	}
	for _, name := range names {
		if _, left := position[name]; left {
			return nil, fmt.Errorf("it has a value for %s, which is not an action of this game; %s", text.Label(name), hint)
		}
	}
	return values, nil
}
