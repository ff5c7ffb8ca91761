package input

import (
	"bytes"
	"errors"
	"io"
)

// MaxLine limits, in bytes, a line or anything else that a reader must hold whole.
const MaxLine = 16 << 20

// A Text streams a file as UTF-8, with every line ended by LF.
type Text struct {
	file   *File
	source io.Reader
	raw    []byte // read but not decoded
	buffer []byte // decoded; the part from next on is unread
	next   int
	line   int
	begun  bool
	err    error // io.EOF at the end
}

// Text returns the file's text.
func (f *File) Text() *Text {
	if f.text == nil {
		f.text = &Text{file: f, source: f.narrowed(), raw: make([]byte, 0, 64<<10)}
	}
	return f.text
}

// fill decodes another block, and reports whether there may be more to read.
func (t *Text) fill() bool {
	if t.err == nil {
		t.err = t.file.Interrupted()
	}
	if t.err != nil {
		return false
	}
	n, err := io.ReadFull(t.source, t.raw[len(t.raw):cap(t.raw)])
	block := t.raw[:len(t.raw)+n]
	end := len(block)
	switch {
	case err == nil:
		end -= unfinished(block)
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		t.err = io.EOF
	default:
		t.err = t.file.Errorf(0, "%w", err)
		return false
	}
	if t.next > 0 {
		t.buffer, t.next = t.buffer[:copy(t.buffer, t.buffer[t.next:])], 0
	}
	ready := withLineFeeds(block[:end])
	if !t.begun {
		ready, t.begun = bytes.TrimPrefix(ready, []byte(byteOrderMark)), true
	}
	if at := bytes.IndexByte(ready, 0); at >= 0 {
		line := t.line + 1 + bytes.Count(t.buffer, lineFeed) + bytes.Count(ready[:at], lineFeed)
		t.err = t.file.Errorf(line, "there is a NUL byte here, so this is not a text file, or it is damaged")
		return false
	}
	t.buffer = t.file.appendUTF8(t.buffer, ready)
	t.raw = append(t.raw[:0], block[end:]...)
	return true
}

var lineFeed = []byte("\n")

// Peek returns up to n bytes without consuming them.
func (t *Text) Peek(n int) []byte {
	for len(t.buffer)-t.next < n && t.fill() {
	}
	return t.buffer[t.next:min(len(t.buffer), t.next+n)]
}

// NextLine returns the next line without its end. The caller may change it, and it is valid
// until the next call.
func (t *Text) NextLine() ([]byte, bool) {
	for searched := 0; ; {
		rest := t.buffer[t.next:]
		if n := bytes.IndexByte(rest[searched:], '\n'); n >= 0 {
			t.next += searched + n + 1
			t.line++
			return rest[:searched+n], true
		}
		if searched = len(rest); searched > MaxLine {
			t.err = t.file.Errorf(t.line+1, "this line is longer than the limit of %d MiB", MaxLine>>20)
			return nil, false
		}
		if !t.fill() {
			if len(rest) == 0 || t.Err() != nil {
				return nil, false
			}
			t.next += len(rest)
			t.line++
			return rest, true
		}
	}
}

// ReadByte serves formats in which lines mean nothing.
func (t *Text) ReadByte() (byte, error) {
	for t.next == len(t.buffer) {
		if !t.fill() {
			return 0, t.err
		}
	}
	c := t.buffer[t.next]
	t.next++
	if c == '\n' {
		t.line++
	}
	return c, nil
}

// Line returns the number of lines consumed, which after NextLine is that line's number.
func (t *Text) Line() int { return t.line }

// Err returns what ended the text early, if anything did.
func (t *Text) Err() error {
	if errors.Is(t.err, io.EOF) {
		return nil
	}
	return t.err
}
