package plugins

import (
	"strings"
	"unicode"
)

// Failure is the error of a plugin that misbehaved or gave up. The plugin has been ended.
type Failure struct {
	Solver string // the plugin's name
	Cause  string // completes a sentence about the solver, such as "crashed (exit status 1)"
	// Stderr is the last lines that the plugin printed, on standard error or standard output.
	// It is safe for a terminal, and has no final newline.
	Stderr string
	// Profile is the last one inside the box that the plugin reported, or else the start, and Iterations is
	// when. Profile is nil if the failure came from Start.
	Profile    []float64
	Iterations int
}

// Error gives the cause, then Stderr indented on the lines below.
func (f *Failure) Error() string {
	text := "solver " + f.Solver + " " + f.Cause
	if f.Stderr != "" {
		text += "\nits last output:\n    " + strings.ReplaceAll(f.Stderr, "\n", "\n    ")
	}
	return text
}

// printable drops what could disturb a terminal from a plugin's text.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, text)
}

func oneLine(text string) string {
	return shorten(strings.Join(strings.Fields(printable(text)), " "), 1000)
}

func shorten(text string, bytes int) string {
	if len(text) <= bytes {
		return text
	}
	return strings.ToValidUTF8(text[:bytes], "") + "…"
}
