package document

import (
	"strings"
	"testing"

	"github.com/alphagame/alphagame/internal/render/plot"
)

func TestEveryTextStaysText(t *testing.T) {
	const text = "<i>\"R&D\"\u202e</i>"
	section := &Section{ID: "s", Title: text, Answer: text, Detail: text}
	section.Add(Heading(text), Paragraph{{Text: text}}, Space{}, Code(text),
		Table{Header: []string{text}, Rows: [][]Cell{{{Text: text}}, {{Text: text, Mood: Good, Bar: 0.4321}}}},
		Figure{Plot: plot.Histograms(plot.Sample{Label: text, Values: []float64{1}}), Caption: text})
	var out strings.Builder
	if err := (Report{Title: text, Subtitle: text, Warnings: []string{text}, Sections: []*Section{section}, Footer: text}).WriteHTML(&out); err != nil {
		t.Fatal(err)
	}
	page := out.String()
	if strings.Contains(page, "<i>") || strings.Contains(page, "\u202e") || strings.Contains(page, "ZgotmplZ") {
		t.Errorf("text was not kept as text:\n%s", page)
	}
	if got := strings.Count(page, "&lt;i&gt;&#34;R&amp;D&#34;"); got != 18 {
		t.Errorf("the text shows %d times, want 18", got)
	}
	if !strings.Contains(page, `style="width: 43.2%"`) {
		t.Error("the bar is missing")
	}
}

func TestColumnsOfNumbers(t *testing.T) {
	table := Table{Rows: [][]Cell{Row("1", "1,000", "-1 to ∞", "12.5%", "3"), Row("2", "-", "1e-9", "", "3 moves")}}
	for column, want := range []bool{false, true, true, true, false} {
		if table.Numeric(column) != want {
			t.Errorf("column %d: want %t", column, want)
		}
	}
}

func TestPassagesAreLinesInTextAndOneParagraphInHTML(t *testing.T) {
	var section Section
	section.Headline("One.")
	section.Say("Two.")
	section.Break()
	section.Say("Three.")
	var plain, page strings.Builder
	section.WriteText(&plain, false)
	if err := (Report{Sections: []*Section{&section}}).WriteHTML(&page); err != nil {
		t.Fatal(err)
	}
	if plain.String() != "One.\nTwo.\n\nThree.\n" || !strings.Contains(page.String(), "<p>One. Two.</p>\n<p>Three.</p>") {
		t.Errorf("got\n%s\nand\n%s", &plain, &page)
	}
}
