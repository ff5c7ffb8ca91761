package dsl

import (
	"fmt"
	"strings"
	"testing"
)

func repeated(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func TestPastTheLimits(t *testing.T) {
	many := func(text string) string { return strings.Repeat(text, maxOperators+1) }
	half := strings.Repeat("+1", maxOperators/2+1)
	for name, test := range map[string]struct{ text, want string }{
		"open brackets":    {"let x = " + strings.Repeat("(", 200_000), "nested too deeply"},
		"open lists":       {"let x = " + strings.Repeat("[", 200_000), "nested too deeply"},
		"signs":            {"let x = " + many("-") + "1", "10000 operators"},
		"powers":           {"let x = " + many("2^") + "1", "10000 operators"},
		"negations":        {"let x = " + many("not ") + "true", "10000 operators"},
		"choices":          {"let x = " + many("if true then 1 else ") + "1", "10000 operators"},
		"terms":            {"let x = " + many("1+") + "1", "10000 operators"},
		"terms in a group": {"let x = f(1" + half + ", 1)" + half, "10000 operators"},
		"definitions":      {"let x0 = 1\n" + repeated(12, "let x%[2]d = x%[1]d"+half+"\n"), "definitions are nested too deeply"},
		"arguments":        {"let f(" + repeated(maxLocals, "x%d_%d, ") + "y) = 1", "too many indices or arguments"},
		"indices":          {"let x = sum(1" + repeated(maxLocals+1, " for i%d_%d in 1..2") + ")", "too many indices"},
		"tokens":           {strings.Repeat("x ", maxTokens+1), "the file is too long"},
		"bytes":            {strings.Repeat(" ", maxFileSize+1), "larger than the limit of 8 MB"},
		"binary":           {"PK\x03\x04\x00\x00", "not UTF-8 text"},
	} {
		if ds := diagnose(name, test.text); len(ds) != 1 || !strings.Contains(ds[0].Message, test.want) {
			t.Errorf("got %v\nwant one error with %q", ds, test.want)
		}
	}
}

func TestWithinTheLimits(t *testing.T) {
	for name, text := range map[string]string{
		"brackets": "let x = " + strings.Repeat("(", maxBrackets) + "1" + strings.Repeat(")", maxBrackets),
		"terms":    "let x = " + strings.Repeat("1+", maxOperators) + "1",
		"choices":  "let x = " + strings.Repeat("if true then 1 else ", maxOperators) + "1",
		"entries":  "param c[1..2] = [" + strings.Repeat("1+2, ", maxOperators+1) + "]\nlet x = c[1]",
		"matrix":   string(matrixGame(520, "0")),
		"doubling": "let f0(x) = x\n" + repeated(60, "let f%[2]d(x) = f%[1]d(x) + f%[1]d(x + 1)\n"),
	} {
		if ds := diagnose(name, text); len(ds) > 0 {
			t.Error(ds)
		}
	}
}

func TestErrorsAreCapped(t *testing.T) {
	for _, line := range []string{"let x%d = y%d\n", "let x%d = %d +\n"} {
		ds := diagnose("many.game", repeated(1000, line))
		if len(ds) != maxErrors+1 || ds[maxErrors].Headline() != "many.game: stopped after 20 errors" {
			t.Errorf("got %d diagnostics:\n%v", len(ds), ds)
		}
	}
}
