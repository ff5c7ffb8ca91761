package document

import (
	"strings"
	"testing"
)

func TestPageAlignsAndWraps(t *testing.T) {
	var out strings.Builder
	page, filler := &Page{}, strings.Repeat("x", lineWidth-3)
	page.Break()
	page.Say("%s a%s=%[2]s1", filler, Tie)
	page.Break()
	page.Break()
	page.Table([]string{"北京", "1", ""}, []string{"Rome", "22", filler[:85] + " wrapped"})
	page.Break()
	page.WriteText(&out, false)
	want := filler + "\na = 1\n\n  北京  1\n  Rome  22  " + filler[:85] + "\n            wrapped\n"
	if out.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &out, want)
	}
}

func TestBoldNeedsATerminalWithoutNoColor(t *testing.T) {
	for _, c := range []struct {
		terminal      bool
		noColor, want string
	}{{true, "", "\x1b[1mα\x1b[0m\n"}, {true, "1", "α\n"}, {false, "", "α\n"}} {
		t.Setenv("NO_COLOR", c.noColor)
		var out strings.Builder
		var page Page
		page.Headline("α")
		page.WriteText(&out, c.terminal)
		if out.String() != c.want {
			t.Errorf("%+v: got %q", c, &out)
		}
	}
}
