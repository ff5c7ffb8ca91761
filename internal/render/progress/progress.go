// Package progress shows on a terminal how long work is going.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/alphagame/alphagame/internal/base/text"
)

// IsTerminal reports whether a person is watching the stream, on something that can rewrite a line.
func IsTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// redrawEvery is also the wait before the first line, so that quick commands show none.
const redrawEvery = 200 * time.Millisecond

// Line says how long work is going, with the time spent. Any goroutine may use it.
// A nil Line shows nothing.
type Line struct {
	mu      sync.Mutex
	out     io.Writer
	room    func() int // columns of the terminal, or 0 if unknown
	began   time.Time
	timer   *time.Timer
	words   string
	shown   int // columns now on the screen
	stopped bool
}

// Start returns a line of progress on w, or nil if w is not a terminal. The caller must stop it.
func Start(w io.Writer, words string) *Line {
	if !IsTerminal(w) {
		return nil
	}
	return newLine(w, func() int {
		room, _, _ := term.GetSize(int(w.(*os.File).Fd()))
		return room
	}, words)
}

func newLine(w io.Writer, room func() int, words string) *Line {
	p := &Line{out: w, room: room, began: time.Now(), words: words}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.timer = time.AfterFunc(redrawEvery, p.redraw)
	return p
}

// Set changes what the line says.
func (p *Line) Set(format string, args ...any) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.words = fmt.Sprintf(format, args...)
}

// Above runs write, which prints whole lines to the same terminal, with the progress out of its way.
func (p *Line) Above(write func()) {
	if p != nil {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.draw("")
	}
	write()
}

// Stop erases the line for good. It may be called again.
func (p *Line) Stop() {
	if p != nil {
		p.Above(func() {
			p.stopped = true
			p.timer.Stop()
		})
	}
}

// Bar draws how many of the tasks are done, for Set.
func Bar(done, total int) string {
	const length = 24
	full := min(length, length*done/max(total, 1))
	return strings.Repeat("█", full) + strings.Repeat("░", length-full) + " " + text.Integer(done) + "/" + text.Integer(total)
}

func (p *Line) redraw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.stopped {
		return
	}
	line := []rune(fmt.Sprintf("%s (%s)", text.Safe(p.words), time.Since(p.began).Truncate(time.Second)))
	if room := p.room(); room > 0 {
		for text.Width(string(line)) >= room {
			line = line[:len(line)-1]
		}
	}
	p.draw(string(line))
	p.timer.Reset(redrawEvery)
}

// draw erases with spaces, which needs no escape sequences and so works on every console.
func (p *Line) draw(line string) {
	if p.shown > 0 || line != "" {
		fmt.Fprint(p.out, "\r"+strings.Repeat(" ", p.shown)+"\r"+line)
	}
	p.shown = text.Width(line)
}
