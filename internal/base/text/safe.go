package text

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Disturbs reports whether a terminal would obey a character in place of showing it.
func Disturbs(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }

// Safe makes a message harmless to a terminal. Line breaks and tabs stay, and other control characters become �.
func Safe(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && Disturbs(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Label makes a name from the user's data fit in a line of a terminal: safe, unbroken and at most 40 characters.
func Label(label string) string {
	const longest = 40
	runes := []rune(strings.NewReplacer("\n", " ", "\t", " ").Replace(Safe(label)))
	if len(runes) <= longest {
		return string(runes)
	}
	return string(runes[:longest*2/3]) + "…" + string(runes[len(runes)-longest/3:])
}

// Cell makes text safe as a CSV field. What a spreadsheet would run as a formula gets a leading apostrophe.
// That goes for what follows a semicolon too, where spreadsheets in much of Europe begin a new cell.
func Cell(text string) string {
	parts := strings.Split(Safe(text), ";")
	for k, part := range parts {
		parts[k] = notFormula(part)
	}
	return strings.Join(parts, ";")
}

func notFormula(text string) string {
	trimmed := strings.TrimSpace(text)
	if trimmed == "" || !strings.ContainsAny(trimmed[:1], "=+-@") {
		return text
	}
	if x, err := strconv.ParseFloat(trimmed, 64); err == nil && Finite(x) {
		return text
	}
	return "'" + text
}

// Width returns how much room text takes on a terminal, which text/tabwriter gets wrong for East Asian labels.
func Width(text string) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
