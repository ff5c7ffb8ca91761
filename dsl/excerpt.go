package dsl

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// How many characters of the source a message shows.
const (
	excerptLength = 60
	windowLength  = 100 // of a marked line
	windowLead    = 50  // of those, before the mark when the line is cut
)

// Position returns the line and column of a byte offset. Both count from 1, and columns count characters.
func (s *Source) Position(offset int) (line, column int) {
	before := s.Text[:s.clamp(Span{offset, offset}).Start]
	return 1 + strings.Count(before, "\n"), 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
}

// Excerpt returns the text of span on one line, without comments, and with its middle left out if it is long.
func (s *Source) Excerpt(span Span) string {
	span = s.clamp(span)
	text := []rune(strings.Join(strings.Fields(withoutComments(s.Text[span.Start:span.End])), " "))
	if len(text) > excerptLength {
		const tail = excerptLength / 3
		return harmless(string(text[:excerptLength-tail-3]) + " … " + string(text[len(text)-tail:]))
	}
	return harmless(string(text))
}

func withoutComments(text string) string {
	if !strings.Contains(text, "#") {
		return text
	}
	var code strings.Builder
	start := 0
	for t := range scan(text) {
		if t.kind == tokenComment {
			code.WriteString(text[start:t.Start])
			start = t.End
		}
	}
	return code.String() + text[start:]
}

func (s *Source) clamp(span Span) Span {
	start := min(max(span.Start, 0), len(s.Text))
	return Span{start, min(max(span.End, start), len(s.Text))}
}

// underline returns the line on which span starts and, to print below it, the marks that point at span.
func (s *Source) underline(span Span) (text, marks string) {
	span = s.clamp(span)
	rest, _, _ := strings.Cut(s.Text[span.Start:], "\n")
	rest = strings.TrimSuffix(rest, "\r")
	before := []rune(s.Text[strings.LastIndexByte(s.Text[:span.Start], '\n')+1 : span.Start])
	after := []rune(rest)
	marked := utf8.RuneCountInString(rest[:min(span.End-span.Start, len(rest))])

	if len(before)+len(after) > windowLength && len(before) > windowLead {
		before = append([]rune{'…'}, before[len(before)-windowLead:]...)
	}
	if room := windowLength - len(before); len(after) > room {
		after, marked = append(after[:room], '…'), min(marked, room)
	}
	lead := harmless(string(before))
	carets := max(1, cells(harmless(string(after[:marked]))))
	return lead + harmless(string(after)), strings.Repeat(" ", cells(lead)) + strings.Repeat("^", carets)
}

// harmless replaces the characters that would move a terminal's cursor, reorder its text or not show at all.
func harmless(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.In(r, unicode.Cc, unicode.Cf):
			return utf8.RuneError
		}
		return r
	}, strings.ReplaceAll(text, "\t", "    "))
}

// cells returns how many columns of a terminal text fills.
func cells(text string) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
