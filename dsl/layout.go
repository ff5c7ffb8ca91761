package dsl

import (
	"slices"
	"strings"
)

// Layout works on tokens and not on the tree, so comments, parentheses and line breaks need no special care.

const (
	indentWidth   = 4
	widestIndent  = 60  // a bracket further right is not worth lining up with
	widestCell    = 24  // of a matrix whose columns are lined up
	widestComment = 100 // the column beyond which comments are not lined up
)

type layoutLine struct {
	code, comment string
}

// openBracket holds the indents for the lines within a bracket and for a line that starts with its closing one.
type openBracket struct{ inside, closing int }

type layout struct {
	lines    []layoutLine
	code     strings.Builder // the current line
	indent   int
	column   int
	comment  string
	open     []openBracket
	previous token
	prefix   bool // previous is a sign and not a binary operator
}

func layOut(file *File) string {
	text := file.Source.Text
	tokens := slices.Collect(scan(text))
	widths := columnWidths(text, tokens)
	var l layout
	statements := file.Statements
	for i, t := range tokens {
		for len(statements) > 0 && t.Start >= statements[0].Where().End {
			statements = statements[1:]
		}
		continues := len(statements) > 0 && t.Start > statements[0].Where().Start
		if !continues && t.kind != tokenComment {
			t.breaks = max(t.breaks, 1)
		}
		if i > 0 && t.startsLine() {
			l.breakLine(t, continues)
		}
		switch t.kind {
		case tokenComment:
			l.comment = strings.TrimSpace(t.value)
		case tokenRow:
			l.row(text, t, widths[t.Start])
		default:
			l.write(t)
		}
	}
	if len(tokens) > 0 {
		l.endLine()
	}
	return joinLines(l.lines)
}

func (l *layout) endLine() {
	if l.code.Len() == 0 {
		l.lines = append(l.lines, layoutLine{code: strings.Repeat(" ", l.indent) + l.comment})
	} else {
		l.lines = append(l.lines, layoutLine{strings.Repeat(" ", l.indent) + l.code.String(), l.comment})
	}
	l.code.Reset()
	l.comment = ""
}

// breakLine starts the line that t begins, and keeps one blank line before it if there were any.
func (l *layout) breakLine(t token, continues bool) {
	if l.previous.opens() {
		l.open[len(l.open)-1].inside = min(l.open[len(l.open)-1].closing+indentWidth, widestIndent)
	}
	l.endLine()
	if t.breaks > 1 {
		l.lines = append(l.lines, layoutLine{})
	}
	switch {
	case !continues:
		l.indent = 0
	case len(l.open) == 0:
		l.indent = indentWidth
	case t.closes():
		l.indent = l.open[len(l.open)-1].closing
	default:
		l.indent = l.open[len(l.open)-1].inside
	}
	l.column = l.indent
}

func (l *layout) append(text string) {
	l.code.WriteString(text)
	l.column += cells(text)
}

func (l *layout) write(t token) {
	if l.code.Len() > 0 && l.spaceBefore(t) {
		l.append(" ")
	}
	l.append(spelling(t))
	switch {
	case t.opens() && l.column <= widestIndent:
		l.open = append(l.open, openBracket{l.column, l.indent})
	case t.opens():
		l.open = append(l.open, openBracket{min(l.indent+indentWidth, widestIndent), l.indent})
	case t.closes():
		l.open = l.open[:len(l.open)-1]
	}
	l.prefix = t.is("-", "+") && !l.previous.endsOperand()
	l.previous = t
}

func (l *layout) spaceBefore(t token) bool {
	switch previous := l.previous; {
	case t.is("..") || previous.is(".."):
		return strings.HasSuffix(previous.value, ".") && strings.HasPrefix(t.value, ".") // 1. .. 2 is not 1...2
	case l.prefix, previous.opens(), previous.is("^"), t.closes(), t.is(",", ":", "^"):
		return false
	default:
		return !t.opens() || previous.kind != tokenName
	}
}

// row writes a row token, with its cells padded to the given widths if there are any.
func (l *layout) row(text string, row token, widths []int) {
	width := 0 // of the current cell so far
	for t := range scanRow(text, row) {
		if t.Start > row.Start && t.startsLine() {
			l.breakLine(t, true)
		}
		if t.is(",") {
			l.write(t)
		}
		width += widthInCell(t)
		if t.is(",", "]") && widths != nil {
			l.append(strings.Repeat(" ", widths[0]-width))
			widths, width = widths[1:], 0
		}
		if !t.is(",") {
			l.write(t)
		}
	}
}

// spelling returns t with plain quotes and minus signs.
func spelling(t token) string {
	switch {
	case t.kind == tokenNumber:
		return strings.Replace(t.value, "−", "-", 1)
	case t.kind != tokenText:
		return t.value
	case strings.ContainsAny(unquote(t.value), closingQuotes['"']):
		return "'" + unquote(t.value) + "'"
	}
	return `"` + unquote(t.value) + `"`
}
