package plugins

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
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
		if at := bytes.LastIndex(o.recent, []byte(start)); at == 0 || at > 0 && o.recent[at-1] == '\n' {
			line, _, _ := bytes.Cut(o.recent[at:], []byte("\n"))
			return printable(string(line))
		}
	}
	return o.fatal
}

// longestHandshake leaves room for a certificate, which go-plugin allows in the line.
const longestHandshake = 4 << 10

// firstLine hands the first line of standard output to found, and the rest to rest.
type firstLine struct {
	found func(line string)
	rest  io.Writer
	line  []byte
	done  bool
}

func (f *firstLine) Write(data []byte) (int, error) {
	if f.done {
		return f.rest.Write(data)
	}
	start, after, ended := bytes.Cut(data, []byte("\n"))
	f.line = append(f.line, start...)
	if ended || len(f.line) > longestHandshake {
		f.done = true
		f.found(strings.TrimSpace(string(f.line)))
		_, _ = f.rest.Write(after)
	}
	return len(data), nil
}

var handshakePattern = regexp.MustCompile(`^\d+\|(\d+)\|`)

// checkHandshake words the two common faults, for which go-plugin's own messages mislead.
func checkHandshake(line string) error {
	match := handshakePattern.FindStringSubmatch(line)
	if match == nil {
		return errors.New("printed " + strconv.Quote(shorten(line, 80)) +
			" before its handshake; a solver must print nothing on standard output until it is serving")
	}
	if match[1] != strconv.Itoa(protocolVersion) {
		return fmt.Errorf("speaks version %s of the protocol, and this alphagame speaks version %d", match[1], protocolVersion)
	}
	return nil
}
