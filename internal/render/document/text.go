package document

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// lineWidth is where paragraphs wrap. It is fixed, so that output is the same on any terminal.
const lineWidth = 100

// WriteText lays the page out for a terminal, and leaves it to w to remember faults.
// It uses bold type if terminal is true and NO_COLOR is not set.
func (p Page) WriteText(w io.Writer, terminal bool) {
	t := textWriter{w: w, bold: terminal && os.Getenv("NO_COLOR") == ""}
	for _, block := range p.Blocks {
		switch b := block.(type) {
		case Heading:
			t.passage(Passage{string(b), true})
		case Paragraph:
			for _, passage := range b {
				t.passage(passage)
			}
		case Code:
			t.line(text.Safe(string(b)))
		case Space:
			t.spaced = t.begun
		case Table:
			t.table(b)
		case Figure:
			t.passage(Passage{Text: b.Caption})
		}
	}
}

type textWriter struct {
	w                   io.Writer
	bold, begun, spaced bool
}

func (t *textWriter) passage(p Passage) {
	for _, line := range wrap(text.Safe(p.Text), lineWidth) {
		if p.Headline && t.bold {
			line = "\x1b[1m" + line + "\x1b[0m"
		}
		t.line(line)
	}
}

// table writes rows, indented, in aligned columns. A row's last cell wraps, and does not widen its column.
func (t *textWriter) table(table Table) {
	const gutter = "  "
	rows := table.Rows
	if table.Header != nil {
		rows = slices.Concat([][]Cell{Row(table.Header...)}, rows)
	}
	var widths []int
	for _, row := range rows {
		for k, cell := range row[:len(row)-1] {
			if k == len(widths) {
				widths = append(widths, 0)
			}
			widths[k] = max(widths[k], text.Width(text.Safe(cell.Text)))
		}
	}
	for _, row := range rows {
		lead := gutter
		for k, cell := range row[:len(row)-1] {
			shown := text.Safe(cell.Text)
			lead += shown + strings.Repeat(" ", widths[k]-text.Width(shown)) + gutter
		}
		for _, line := range wrap(text.Safe(row[len(row)-1].Text), max(lineWidth-text.Width(lead), lineWidth/3)) {
			t.line(lead + line)
			lead = strings.Repeat(" ", text.Width(lead))
		}
	}
}

func (t *textWriter) line(words string) {
	if t.spaced {
		fmt.Fprintln(t.w)
	}
	fmt.Fprintln(t.w, strings.TrimRight(strings.ReplaceAll(words, Tie, " "), " "))
	t.begun, t.spaced = true, false
}

func wrap(words string, limit int) []string {
	lines := []string{""}
	for word := range strings.SplitSeq(strings.ReplaceAll(words, "\n", " "), " ") {
		switch last := &lines[len(lines)-1]; {
		case *last == "":
			*last = word
		case text.Width(*last)+1+text.Width(word) > limit:
			lines = append(lines, word)
		default:
			*last += " " + word
		}
	}
	return lines
}
