package dsl

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Longer symbols come first. Those from other languages are scanned whole so that a message can name them.
var symbols = []string{
	",", "...", "..", "==", "!=", "<=", ">=", "**", "&&", "||", "//", "/*", ":=", "<>", "~=", "=<", "=>",
	"(", ")", "[", "]", "{", "}", "+", "-", "*", "/", "^", "<", ">", "=", ":",
}

// typeset gives the meaning of the symbols that come with text pasted from a paper.
var typeset = map[rune]string{
	'−': "-", '–': "-", '‐': "-", '‑': "-", '‒': "-", '－': "-",
	'×': "*", '·': "*", '⋅': "*", '∗': "*", '÷': "/", '∕': "/", 'ˆ': "^",
	'≤': "<=", '⩽': "<=", '≥': ">=", '⩾': ">=", '≠': "!=", '∈': "in",
}

// closingQuotes gives the marks that may end the text that a mark opens.
var closingQuotes = map[rune]string{'"': `"”`, '“': `”“"`, '”': `”"`, '„': `“”"`, '\'': `'’`, '‘': `’'`}

// scanner cuts text into tokens. It never fails: what it cannot read becomes a token that no rule accepts.
type scanner struct {
	text     string
	offset   int
	previous token // the last that is not a comment
	rows     bool  // whether to make row tokens
}

// scan yields the tokens of a whole text, with its comments.
func scan(text string) iter.Seq[token] {
	return func(yield func(token) bool) { (&scanner{text: text, rows: true}).each(yield) }
}

// scanRow yields the tokens that a row token is made of.
func scanRow(text string, row token) iter.Seq[token] {
	return func(yield func(token) bool) { (&scanner{text: text[:row.End], offset: row.Start}).each(yield) }
}

func (s *scanner) each(yield func(token) bool) {
	for t := s.next(); t.kind != tokenEnd && yield(t); {
		t = s.next()
	}
}

func (s *scanner) next() token {
	var t token
	if s.offset == 0 {
		t.breaks = 1
	}
	space := s.text[s.offset : s.offset+prefixLength(s.text[s.offset:], unicode.IsSpace)]
	t.breaks += strings.Count(space, "\n")
	s.offset += len(space)
	t.Start = s.offset

	kind, length := s.measure(s.text[s.offset:])
	s.offset += length
	t.kind, t.End, t.value = kind, s.offset, s.text[t.Start:s.offset]
	switch kind {
	case tokenComment:
		return t
	case tokenName:
		if t.value = norm.NFC.String(t.value); t.isReserved() {
			t.kind = tokenSymbol
		}
	case tokenSymbol:
		if r, size := utf8.DecodeRuneInString(t.value); size > 1 {
			t.value = typeset[r]
		}
	}
	s.previous = t
	return t
}

// measure returns the kind and the length in bytes of the token that rest starts with.
func (s *scanner) measure(rest string) (tokenKind, int) {
	if rest == "" {
		return tokenEnd, 0
	}
	if length := numberLength(rest); length > 0 {
		return tokenNumber, length
	}
	first, size := utf8.DecodeRuneInString(rest)
	switch {
	case first == '#':
		return tokenComment, prefixLength(rest, func(r rune) bool { return r != '\n' })
	case first == '[' && s.rows && (s.previous.kind == tokenEnd || s.previous.is("=", "[", "(", ",")):
		if length := s.rowLength(); length > 0 {
			return tokenRow, length
		}
	case size > 1 && typeset[first] != "":
		return tokenSymbol, size
	case first == '_' || unicode.IsLetter(first):
		return tokenName, prefixLength(rest, continuesName)
	case first == '\'' && s.previous.endsOperand() && s.previous.End == s.offset:
		return tokenInvalid, size // a prime
	}
	if i := slices.IndexFunc(symbols, func(symbol string) bool { return strings.HasPrefix(rest, symbol) }); i >= 0 {
		return tokenSymbol, len(symbols[i])
	}
	if closers := closingQuotes[first]; closers != "" {
		length := size + prefixLength(rest[size:], func(r rune) bool { return r != '\n' && !strings.ContainsRune(closers, r) })
		if closer, size := utf8.DecodeRuneInString(rest[length:]); size > 0 && closer != '\n' {
			return tokenText, length + size
		}
		return tokenUnclosedText, length
	}
	return tokenInvalid, size
}

// rowLength returns the length of the list at the scanner's place if it holds only numbers such as -2 and 1/3, else 0.
func (s *scanner) rowLength() int {
	cells := scanner{text: s.text, offset: s.offset + 1}
	for {
		t := cells.next()
		if t.is("-") {
			t = cells.next()
		}
		if t.kind != tokenNumber {
			return 0
		}
		if t = cells.next(); t.is("/") {
			if cells.next().kind != tokenNumber {
				return 0
			}
			t = cells.next()
		}
		switch t.value {
		case "]":
			return t.End - s.offset
		case ",":
		default:
			return 0
		}
	}
}

// numberLength returns the length of the number that text starts with, or 0. The dots of 1..n are not part of it.
func numberLength(text string) int {
	digitsFrom := func(i int) int {
		for i < len(text) && '0' <= text[i] && text[i] <= '9' {
			i++
		}
		return i
	}
	end := digitsFrom(0)
	if strings.HasPrefix(text[end:], ".") && !strings.HasPrefix(text[end:], "..") {
		if fraction := digitsFrom(end + 1); fraction > 1 {
			end = fraction
		}
	}
	if end == 0 || end == len(text) || text[end] != 'e' && text[end] != 'E' {
		return end
	}
	exponent := end + 1
	for _, sign := range []string{"+", "-", "−"} {
		if strings.HasPrefix(text[end+1:], sign) {
			exponent += len(sign)
		}
	}
	if last := digitsFrom(exponent); last > exponent {
		return last
	}
	return end
}

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

// continuesName admits subscripts but not superscripts, so that x² is not taken for a name.
func continuesName(r rune) bool {
	return r == '_' || unicode.In(r, unicode.L, unicode.N, unicode.M) && typeset[r] == "" && !strings.ContainsRune(superscripts, r)
}

func prefixLength(text string, accept func(rune) bool) int {
	for i, r := range text {
		if !accept(r) {
			return i
		}
	}
	return len(text)
}
