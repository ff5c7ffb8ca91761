package document

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Object is a JSON object that keeps its order. Unlike encoding/json, its writer streams, and turns infinities
// and NaN into null. A value is nil, a bool, a number, a string, an Object, Names, or a slice of these.
// A nil Object or []float64 is null.
type Object []struct {
	Key   string
	Value any
}

// Names is a list of strings that is never held in memory.
type Names struct {
	Count int
	Name  func(int) string
}

// WriteJSON writes the object with a line for each key, and leaves faults to the buffer.
func (o Object) WriteJSON(buffer *bufio.Writer) {
	w := jsonWriter{buffer}
	w.put("{")
	for k, f := range o {
		if k > 0 {
			w.put(",")
		}
		w.put("\n  ")
		w.field(f.Key, f.Value)
	}
	w.put("\n}\n")
}

// jsonWriter leaves faults to the buffer, which reports them when it is flushed.
type jsonWriter struct{ buffer *bufio.Writer }

func (w jsonWriter) put(text string) { _, _ = w.buffer.WriteString(text) }

func (w jsonWriter) field(key string, value any) {
	w.text(key)
	w.put(": ")
	w.value(value)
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
	case Names:
		w.list("[]", v.Count, func(k int) { w.text(v.Name(k)) })
	case []string:
		w.list("[]", len(v), func(k int) { w.text(v[k]) })
	case []int:
		w.list("[]", len(v), func(k int) { w.put(strconv.Itoa(v[k])) })
	case []float64:
		w.listOrNull(v == nil, "[]", len(v), func(k int) { w.number(v[k]) })
	case [][]float64:
		w.listOrNull(v == nil, "[]", len(v), func(k int) { w.value(v[k]) })
	case []Object:
		w.list("[]", len(v), func(k int) { w.value(v[k]) })
	case Object:
		w.listOrNull(v == nil, "{}", len(v), func(k int) { w.field(v[k].Key, v[k].Value) })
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
