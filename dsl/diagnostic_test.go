package dsl

import (
	"strings"
	"testing"
)

func TestExcerpt(t *testing.T) {
	for text, want := range map[string]string{
		"a +  # first\n  b[\"#1\"] # last": `a + b["#1"]`,
		strings.Repeat("x", 70) + "!":      strings.Repeat("x", 37) + " … " + strings.Repeat("x", 19) + "!",
		"a\x1b[2J":                         "a\uFFFD[2J",
	} {
		if got := (&Source{Text: text}).Excerpt(Span{0, len(text) + 1}); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestMarksStandBelowTheirPlace(t *testing.T) {
	long := strings.Repeat("a", 200)
	for _, test := range []struct{ text, line, marks string }{
		{"first\n日本 = here\nlast", "日本 = here", "       ^^^^"},
		{long + "here" + long, "…" + long[:50] + "here" + long[:45] + "…", strings.Repeat(" ", 51) + "^^^^"},
	} {
		start := strings.Index(test.text, "here")
		if line, marks := (&Source{Text: test.text}).underline(Span{start, start + 4}); line != test.line || marks != test.marks {
			t.Errorf("got\n%s\n%s\nwant\n%s\n%s", line, marks, test.line, test.marks)
		}
	}
}

func TestWarningsAreNotErrors(t *testing.T) {
	ds := diagnose("a.game", "param idle = 1")
	if ds.Err() != nil || len(ds.Warnings()) != 1 || ds[0].Headline() != "a.game:1:7: warning: the parameter idle is never used" {
		t.Errorf("got %v", ds)
	}
}
