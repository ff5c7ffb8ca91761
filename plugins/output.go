package plugins

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"
)

const (
	tailBytes   = 8 << 10
	tailLines   = 20
	longestLine = 200
	// A plugin floods when it gets floodBytes ahead of floodRate, so a long run may log for ever.
	floodBytes = 32 << 20
	floodRate  = 1 << 20 // bytes a second
)

// output receives all that a plugin prints, keeps the tail, and notices a flood.
type output struct {
	echo io.Writer // may be nil
	fail func(cause error)

	mu      sync.Mutex
	recent  []byte
	fatal   string  // the last fatal line that has left recent
	backlog float64 // bytes beyond floodRate
	written time.Time
}

func (o *output) Write(data []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	now := time.Now()
	o.backlog = max(0, o.backlog-floodRate*now.Sub(o.written).Seconds()) + float64(len(data))
	o.written = now
	if o.backlog > floodBytes {
		o.fail(fmt.Errorf("flooded its output with more than %d MiB", floodBytes>>20))
	}
	o.recent = append(o.recent, data...)
	if len(o.recent) > 2*tailBytes {
		o.fatal = o.fatalLine()
		o.recent = append(o.recent[:0], o.recent[len(o.recent)-tailBytes:]...)
	}
	if o.echo != nil {
		_, _ = o.echo.Write(data) // a broken echo is no fault of the plugin's
	}
	return len(data), nil
}

func (o *output) tail() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	lines := strings.Split(strings.TrimRight(printable(string(o.recent)), "\n"), "\n")
	lines = lines[max(0, len(lines)-tailLines):]
	if fatal := o.fatalLine(); fatal != "" && !slices.Contains(lines, fatal) {
		lines = append([]string{fatal, "…"}, lines...)
	}
	for i, line := range lines {
		lines[i] = shorten(line, longestLine)
	}
	return strings.Join(lines, "\n")
}

// fatalLine returns the line in which Go's runtime said why it is ending the plugin, if it has.
// The stack traces that follow can push that line out of the tail.
func (o *output) fatalLine() string {
	for _, start := range []string{"fatal error: ", "panic: "} {
		if !bytes.Contains(o.recent, []byte(start)) { // many times quicker than LastIndex, which a flood would feel
			continue
		}
		if at := bytes.LastIndex(o.recent, []byte(start)); at == 0 || o.recent[at-1] == '\n' {
			line, _, _ := bytes.Cut(o.recent[at:], []byte("\n"))
			return printable(string(line))
		}
	}
	return o.fatal
}
