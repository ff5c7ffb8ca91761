// Package words phrases counts and file contents for messages.
package words

import (
	"fmt"
	"strconv"
	"strings"
)

// Count returns "1 row" or "2 rows".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Grouped(float64(n)) + " " + noun
}

// Grouped writes a count with commas between thousands.
func Grouped(n float64) string {
	if n >= 1e15 {
		return fmt.Sprintf("%.3g", n)
	}
	text := strconv.FormatFloat(n, 'f', 0, 64)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Quote puts text from a file into a message, shortened and without control characters.
func Quote[T string | []byte](text T) string {
	const longest = 60
	if runes := []rune(string(text[:min(len(text), 4*longest+4)])); len(runes) > longest {
		return strconv.Quote(string(runes[:longest]) + "…")
	}
	return strconv.Quote(string(text))
}

// QuoteAll lists the first few of some names.
func QuoteAll(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), listed)] {
		quoted = append(quoted, Quote(name))
	}
	return List(quoted, len(names))
}

const listed = 12

// List joins the first few items of a list whose whole length is total.
func List(items []string, total int) string {
	items = items[:min(len(items), listed)]
	if total > len(items) {
		return fmt.Sprintf("%s and %s more", strings.Join(items, ", "), Grouped(float64(total-len(items))))
	}
	return strings.Join(items, ", ")
}
