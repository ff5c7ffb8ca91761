// Package report lays out a study as one HTML page that needs no other file, no script and no network.
//
// All that it is given is plain text, whatever it looks like.
package report

import (
	_ "embed"
	"html/template"
	"io"
	"math"
	"reflect"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/plot"
)

// Page is a whole report.
type Page struct {
	Title, Subtitle string
	Warnings        []string
	Sections        []*Section
	Footer          string
}

// Section is one subject. Its answer also stands at the top of the page.
type Section struct {
	ID, Title      string
	Answer, Detail string // a few words each
	Mood           Mood   // of the answer
	Blocks         []Block
}

// Add appends blocks.
func (s *Section) Add(blocks ...Block) { s.Blocks = append(s.Blocks, blocks...) }

// Mood colours a verdict. The words must say as much without it.
type Mood string

// The moods. The zero value is neutral.
const (
	Good     Mood = "good"
	Doubtful Mood = "doubtful"
	Bad      Mood = "bad"
)

// Block is a part of a section. page.html tells the kinds apart by their names.
type Block interface{ block() }

type (
	// Heading divides a section.
	Heading string
	// Paragraph is running text.
	Paragraph string
	// Code is text whose spacing matters.
	Code string

	// Table has a header, unless that is nil. A column of numbers is set to the right.
	Table struct {
		Header []string
		Rows   [][]Cell
	}

	// Figure is a plot. The caption also describes it to those who cannot see it.
	Figure struct {
		Plot    plot.Figure
		Caption string
	}
)

func (Heading) block()   {}
func (Paragraph) block() {}
func (Code) block()      {}
func (Table) block()     {}
func (Figure) block()    {}

var (
	//go:embed page.html
	layout string
	//go:embed page.css
	style string
)

// Write writes the page as HTML.
func (p Page) Write(w io.Writer) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"style":   func() template.CSS { return template.CSS(style) },
		"kind":    func(b Block) string { return reflect.TypeOf(b).Name() },
		"text":    func(words any) string { return text.Safe(reflect.ValueOf(words).String()) },
		"svg":     func(f Figure) template.HTML { return template.HTML(f.Plot.InlineSVG(text.Safe(f.Caption))) },
		"percent": func(share float64) float64 { return math.Round(1000*min(share, 1)) / 10 },
	}).Parse(layout)
	if err != nil {
		return err
	}
	return page.Execute(w, p)
}
