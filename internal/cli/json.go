package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
)

// object is a JSON object that keeps its order. Unlike encoding/json, its writer streams, and turns infinities
// and NaN into null. A nil object is null.
type object []field

// field holds nil, a bool, a number, a string, an object, names, or a slice of these. A nil []float64 is null.
type field struct {
	key   string
	value any
}

// names is a list of strings that is never held in memory.
type names struct {
	count int
	name  func(int) string
}

// printJSON prints a command's result after the keys that every command has. The game may be nil.
func (a *app) printJSON(game *interp.Game, result object) {
	var players, actions names
	var owners []int
	if game != nil {
		// Each player owns one action.
		players, actions, owners = names{game.Size(), game.Player}, names{game.Size(), game.Action}, game.Owners()
	}
	envelope := object{{"schema", 1}, {"players", players}, {"actions", actions}, {"owners", owners}, {"warnings", a.warnings}}
	w := jsonWriter{a.stdout}
	w.put("{")
	for k, f := range append(envelope, result...) {
		if k > 0 {
			w.put(",")
		}
		w.put("\n  ")
		w.field(f)
	}
	w.put("\n}\n")
}

// gapJSON is the value of the key "gap".
func gapJSON(game *interp.Game, gap analysis.NashGap) object {
	return object{{"lower", gap.Lower}, {"upper", gap.Upper}, {"player", game.Player(gap.Player)}, {"response", gap.Response}}
}

// jsonWriter leaves faults to the buffer, which reports them when it is flushed.
type jsonWriter struct{ buffer *bufio.Writer }

func (w jsonWriter) put(text string) { _, _ = w.buffer.WriteString(text) }

func (w jsonWriter) field(f field) {
	w.text(f.key)
	w.put(": ")
	w.value(f.value)
}

func (w jsonWriter) value(value any) {
	switch v := value.(type) {
	case nil:
		w.put("null")
	case bool, int, uint64:
		w.put(fmt.Sprint(v))
	case float64:
		w.number(v)
	case string:
		w.text(v)
	case names:
		w.list("[]", v.count, func(k int) { w.text(v.name(k)) })
	case []string:
		w.list("[]", len(v), func(k int) { w.text(v[k]) })
	case []int:
		w.list("[]", len(v), func(k int) { w.put(strconv.Itoa(v[k])) })
	case []float64:
		w.listOrNull(v == nil, "[]", len(v), func(k int) { w.number(v[k]) })
	case [][]float64:
		w.listOrNull(v == nil, "[]", len(v), func(k int) { w.value(v[k]) })
	case []object:
		w.list("[]", len(v), func(k int) { w.value(v[k]) })
	case object:
		w.listOrNull(v == nil, "{}", len(v), func(k int) { w.field(v[k]) })
	default:
		panic(fmt.Sprintf("no JSON form for %T", value))
	}
}

func (w jsonWriter) listOrNull(null bool, brackets string, count int, item func(int)) {
	if null {
		w.put("null")
	} else {
		w.list(brackets, count, item)
	}
}

func (w jsonWriter) list(brackets string, count int, item func(int)) {
	w.put(brackets[:1])
	for k := range count {
		if k > 0 {
			w.put(", ")
		}
		item(k)
	}
	w.put(brackets[1:])
}

func (w jsonWriter) number(x float64) {
	if text.Finite(x) {
		_, _ = w.buffer.Write(text.AppendExact(w.buffer.AvailableBuffer(), x))
	} else {
		w.put("null")
	}
}

func (w jsonWriter) text(words string) {
	if !strings.ContainsFunc(words, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		w.put(`"`)
		w.put(words)
		w.put(`"`)
		return
	}
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(words) // a string cannot fail
	for _, r := range strings.TrimSuffix(quoted.String(), "\n") {
		if text.Disturbs(r) { // JSON allows some of these, but it too is shown on terminals
			fmt.Fprintf(w.buffer, `\u%04x`, r)
		} else {
			_, _ = w.buffer.WriteRune(r)
		}
	}
}
