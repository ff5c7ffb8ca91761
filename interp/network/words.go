package network

import (
	"fmt"
	"strconv"
	"strings"
)

// count returns "1 row" or "2 rows".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(float64(n)) + " " + noun
}

// grouped writes a count with commas between thousands.
func grouped(n float64) string {
	if n >= 1e15 {
		return fmt.Sprintf("%.3g", n)
	}
	text := strconv.FormatFloat(n, 'f', 0, 64)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// quote puts text from a file into a message, shortened and without control characters.
func quote[T string | []byte](text T) string {
	const longest = 60
	if runes := []rune(string(text[:min(len(text), 4*longest+4)])); len(runes) > longest {
		return strconv.Quote(string(runes[:longest]) + "…")
	}
	return strconv.Quote(string(text))
}

// quoteAll lists the first few of some names.
func quoteAll(names []string) string {
	const most = 12
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, quote(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}
