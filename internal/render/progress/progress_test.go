package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// screen returns what stays visible of text, in which a carriage return starts to overwrite the line.
func screen(text string) string {
	var lines []string
	for line := range strings.SplitSeq(text, "\n") {
		var shown []rune
		for part := range strings.SplitSeq(line, "\r") {
			runes := []rune(part)
			shown = append(runes, shown[min(len(runes), len(shown)):]...)
		}
		lines = append(lines, strings.TrimRight(string(shown), " "))
	}
	return strings.Join(lines, "\n")
}

func TestProgressComesLateAndLeavesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		p := newLine(&out, func() int { return 20 }, "Starting")
		wantAfter := func(wait time.Duration, want string) {
			t.Helper()
			time.Sleep(wait)
			synctest.Wait()
			p.mu.Lock()
			defer p.mu.Unlock()
			if got := screen(out.String()); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
		wantAfter(redrawEvery/2, "")
		wantAfter(time.Second, "Starting (1s)")
		p.Set("A line too long for the screen")
		wantAfter(redrawEvery, "A line too long for")
		p.Above(func() { out.WriteString("note\n") })
		p.Set("α")
		wantAfter(redrawEvery, "note\nα (1s)")
		p.Stop()
		wantAfter(time.Minute, "note\n")
	})
}

func TestNoProgressOffATerminal(t *testing.T) {
	var out strings.Builder
	p := Start(&out, "Starting")
	p.Set("Going")
	p.Above(func() { out.WriteString("note") })
	p.Stop()
	if p != nil || out.String() != "note" {
		t.Errorf("got %q", &out)
	}
}
