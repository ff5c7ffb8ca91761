package document

import (
	"bufio"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"math"
	"reflect"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Report is pages under one title, for an HTML file that needs no other file, no script and no network.
type Report struct {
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
	Page
}

// Mood colours a verdict. The words must say as much without it.
type Mood string

// The moods. The zero value is neutral.
const (
	Good     Mood = "good"
	Doubtful Mood = "doubtful"
	Bad      Mood = "bad"
)

var (
	//go:embed page.html
	layout string
	//go:embed page.css
	style string
)

// String returns the passages as one text.
func (p Paragraph) String() string {
	var texts []string
	for _, passage := range p {
		texts = append(texts, passage.Text)
	}
	return strings.Join(texts, " ")
}

// WriteHTML writes the whole file.
func (r Report) WriteHTML(w io.Writer) error { return templates().Execute(w, r) }

// HTML returns the blocks with no style, for a page that is another's, such as a notebook.
func (p *Page) HTML() string {
	var blocks strings.Builder
	_ = templates().ExecuteTemplate(&blocks, "blocks", p) // it knows every kind of block
	return blocks.String()
}

// Plain returns the blocks as they are printed to a file.
func (p *Page) Plain() string {
	var blocks strings.Builder
	buffer := bufio.NewWriter(&blocks)
	p.WriteText(buffer, false)
	_ = buffer.Flush() // a builder cannot fail
	return blocks.String()
}

func templates() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"style":   func() template.CSS { return template.CSS(style) },
		"kind":    func(b Block) string { return reflect.TypeOf(b).Name() },
		"text":    func(words any) string { return text.Safe(fmt.Sprint(words)) },
		"svg":     func(f Figure) template.HTML { return template.HTML(f.Plot.InlineSVG(text.Safe(f.Caption))) },
		"percent": func(share float64) float64 { return math.Round(1000*min(share, 1)) / 10 },
	}).Parse(layout))
}
