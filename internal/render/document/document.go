// Package document is the form that every result takes on its way out: blocks for people, written as text or HTML,
// and an object for programs, written as JSON. It knows nothing of games.
//
// All that it is given is plain text, whatever it looks like.
package document

import "fmt"

// Document is a result. Each of its forms is made only if it is written, since either may be costly for a large game.
type Document interface {
	Compose(*Page)
	Data() Object
}

// Page is a run of blocks.
type Page struct {
	Blocks  []Block
	Printed bool // it is for paper, where a table may be longer than on a screen
}

// Block is a part of a page. page.html tells the kinds apart by their names.
type Block interface{ block() }

type (
	// Heading divides a page.
	Heading string
	// Paragraph is running text. On a terminal, each of its passages starts a line.
	Paragraph []Passage
	// Code is text whose spacing matters, such as a diagnostic or a command to copy.
	Code string
	// Space parts what is before it from what is after, if there is both.
	Space struct{}

	// Table has a header, unless that is nil. In HTML, a column of numbers is set to the right.
	Table struct {
		Header []string
		Rows   [][]Cell
	}

	// Figure is a plot. The caption also describes it to those who cannot see it.
	Figure struct {
		Plot    interface{ InlineSVG(caption string) string }
		Caption string
	}
)

func (Heading) block()   {}
func (Paragraph) block() {}
func (Code) block()      {}
func (Space) block()     {}
func (Table) block()     {}
func (Figure) block()    {}

// Passage is a sentence or a few.
type Passage struct {
	Text     string
	Headline bool // it is the answer, which a terminal shows in bold
}

// Tie is a space at which a line does not wrap.
const Tie = "\u00a0"

// Add appends blocks.
func (p *Page) Add(blocks ...Block) { p.Blocks = append(p.Blocks, blocks...) }

// Headline says the answer.
func (p *Page) Headline(format string, args ...any) {
	p.say(Passage{fmt.Sprintf(format, args...), true})
}

// Say continues a paragraph, or begins one.
func (p *Page) Say(format string, args ...any) { p.say(Passage{fmt.Sprintf(format, args...), false}) }

func (p *Page) say(passage Passage) {
	if last := len(p.Blocks) - 1; last >= 0 {
		if open, ok := p.Blocks[last].(Paragraph); ok {
			p.Blocks[last] = append(open, passage)
			return
		}
	}
	p.Add(Paragraph{passage})
}

// Break ends a paragraph, and leaves an empty line on a terminal.
func (p *Page) Break() { p.Add(Space{}) }

// Table adds a table of plain text. The header may be nil.
func (p *Page) Table(header []string, rows ...[]string) {
	t := Table{Header: header}
	for _, row := range rows {
		t.Rows = append(t.Rows, Row(row...))
	}
	p.Add(t)
}
