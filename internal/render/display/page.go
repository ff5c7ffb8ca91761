// Package display lays out plain output and progress for a terminal.
package display

import (
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/alphagame/alphagame/internal/base/text"
)

// lineWidth is where paragraphs wrap. It is fixed, so that output is the same on any terminal.
const lineWidth = 100

// Tie is a space at which a [Page] does not wrap.
const Tie = "\u00a0"

// Page lays out plain output. Whatever passes through it is made safe by [text.Safe].
type Page struct {
	w      io.Writer
	colour bool
	begun  bool
	broken bool
}

// NewPage returns a page that writes to w, and leaves it to w to remember faults.
// It uses bold type if terminal is true and NO_COLOR is not set.
func NewPage(w io.Writer, terminal bool) *Page {
	return &Page{w: w, colour: terminal && os.Getenv("NO_COLOR") == ""}
}

// Headline writes the answer.
func (p *Page) Headline(format string, args ...any) {
	for _, line := range wrap(text.Safe(fmt.Sprintf(format, args...)), lineWidth) {
		if p.colour {
			line = "\x1b[1m" + line + "\x1b[0m"
		}
		p.line(line)
	}
}

// Say writes a paragraph, wrapped at spaces.
func (p *Page) Say(format string, args ...any) {
	for _, line := range wrap(text.Safe(fmt.Sprintf(format, args...)), lineWidth) {
		p.line(line)
	}
}

// Verbatim writes lines as they are, such as a diagnostic or a command to copy.
func (p *Page) Verbatim(words string) { p.line(text.Safe(words)) }

// Break puts one empty line between what has been written and what follows, if there is both.
func (p *Page) Break() { p.broken = p.begun }

// Table writes rows, indented, in aligned columns. A row's last cell wraps, and does not widen its column.
func (p *Page) Table(rows [][]string) {
	var widths []int
	for _, row := range rows {
		for k, cell := range row[:len(row)-1] {
			if k == len(widths) {
				widths = append(widths, 0)
			}
			widths[k] = max(widths[k], columns(text.Safe(cell)))
		}
	}
	for _, row := range rows {
		lead := "  "
		for k, cell := range row[:len(row)-1] {
			lead += text.Safe(cell) + strings.Repeat(" ", widths[k]-columns(text.Safe(cell))+2)
		}
		for _, line := range wrap(text.Safe(row[len(row)-1]), max(lineWidth-columns(lead), lineWidth/3)) {
			p.line(lead + line)
			lead = strings.Repeat(" ", columns(lead))
		}
	}
}

func (p *Page) line(words string) {
	if p.broken {
		fmt.Fprintln(p.w)
	}
	fmt.Fprintln(p.w, strings.TrimRight(strings.ReplaceAll(words, Tie, " "), " "))
	p.begun, p.broken = true, false
}

func wrap(words string, limit int) []string {
	lines := []string{""}
	for word := range strings.SplitSeq(strings.ReplaceAll(words, "\n", " "), " ") {
		switch last := &lines[len(lines)-1]; {
		case *last == "":
			*last = word
		case columns(*last)+1+columns(word) > limit:
			lines = append(lines, word)
		default:
			*last += " " + word
		}
	}
	return lines
}

// columns returns how much room text takes on a terminal, which text/tabwriter gets wrong for East Asian labels.
func columns(words string) (n int) {
	for _, r := range words {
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
