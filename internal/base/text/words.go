// Package text puts numbers, names and lists into words: rounded the safe way, short, and harmless to terminals and
// spreadsheets.
package text

import (
	"strconv"
	"strings"
)

// Count is a number with its noun, which takes an s: "1 player", "100,000 players".
func Count(n int, noun string) string { return CountOf(n, noun, noun+"s") }

// CountOf is Count for a noun with a plural of its own.
func CountOf(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Integer(n) + " " + many
}

// List joins words as in a sentence: "a, b and c".
func List(words []string) string { return join(words, " and ") }

// Either joins alternatives: "a, b or c".
func Either(words []string) string { return join(words, " or ") }

func join(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + conjunction + words[last]
}

// mostListed is how many items of a list fit in a line or two of a message.
const mostListed = 12

// Some joins the first few items of a list whose whole length is total: "a, b and 98 more".
func Some(items []string, total int) string {
	items = items[:min(len(items), mostListed)]
	if total > len(items) {
		return strings.Join(items, ", ") + " and " + Integer(total-len(items)) + " more"
	}
	return strings.Join(items, ", ")
}

// Quote puts text from a file into a message, shortened and without control characters.
func Quote[T string | []byte](text T) string {
	const longest = 60
	if runes := []rune(string(text[:min(len(text), 4*longest+4)])); len(runes) > longest {
		return strconv.Quote(string(runes[:longest]) + "…")
	}
	return strconv.Quote(string(text))
}

// QuoteAll quotes the first few of some names.
func QuoteAll(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), mostListed)] {
		quoted = append(quoted, Quote(name))
	}
	return Some(quoted, len(names))
}
