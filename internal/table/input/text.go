package input

import (
	"bytes"
	"cmp"
	"errors"
	"io"

	"github.com/alphagame/alphagame/internal/base/text"
)

// MaxLine limits, in bytes, a line or anything else that a reader must hold whole.
const MaxLine = 16 << 20

// A Text streams a file as UTF-8, with every line ended by LF.
type Text struct {
	file    *File
	source  io.Reader
	block   []byte // what was read last
	buffer  []byte // the part from next on is unread
	next    int
	line    int
	afterCR bool  // the last block ended with a carriage return
	err     error // io.EOF at the end
}

// blockSize is large enough that a read costs nothing beside its bytes, and small enough to stay in the cache.
const blockSize = 64 << 10

// Text returns the file's text.
func (f *File) Text() *Text {
	if f.text != nil {
		return f.text
	}
	source, err := text.Decode(f.bytes, f.Encoding)
	f.text = &Text{file: f, source: source, block: make([]byte, blockSize)}
	if err != nil {
		f.text.err = f.Errorf(0, "%w", err)
	}
	return f.text
}

// fill reads another block, and reports whether there may be more to read.
func (t *Text) fill() bool {
	if t.err == nil {
		t.err = t.file.Interrupted()
	}
	if t.err != nil {
		return false
	}
	n, err := io.ReadFull(t.source, t.block)
	if t.next > 0 {
		t.buffer, t.next = t.buffer[:copy(t.buffer, t.buffer[t.next:])], 0
	}
	t.appendLines(t.block[:n])
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		t.err = io.EOF
	case errors.Is(err, text.ErrEncoding):
		t.err = t.file.Errorf(t.line+1+bytes.Count(t.buffer, lineFeed),
			`this line is not %s text; name the file's encoding with the option encoding, such as "windows-1252", "windows-1251" or "gbk", or save it as UTF-8`,
			cmp.Or(t.file.Encoding, "UTF-8"))
	case err != nil:
		t.err = t.file.Errorf(0, "%w", err)
	}
	return t.Err() == nil
}

// appendLines adds a block to the buffer, with CRLF and CR turned into LF.
func (t *Text) appendLines(block []byte) {
	for len(block) > 0 {
		if t.afterCR && block[0] == '\n' {
			block = block[1:]
		}
		var line []byte
		line, block, t.afterCR = bytes.Cut(block, carriageReturn)
		t.buffer = append(t.buffer, line...)
		if t.afterCR {
			t.buffer = append(t.buffer, '\n')
		}
	}
}

var lineFeed, carriageReturn = []byte("\n"), []byte("\r")

// Peek returns up to n bytes without consuming them.
func (t *Text) Peek(n int) []byte {
	for len(t.buffer)-t.next < n && t.fill() {
	}
	return t.buffer[t.next:min(len(t.buffer), t.next+n)]
}

// Ahead returns the next whole lines without consuming them, as up to count texts of about size bytes.
// Their lines are numbered as in t, and they are valid until t next reads.
func (t *Text) Ahead(count, size int) (parts []Text) {
	rest, line := t.Peek(count*size), t.line
	rest = rest[:bytes.LastIndexByte(rest, '\n')+1]
	for len(rest) > 0 {
		end := min(size, len(rest))
		end += bytes.IndexByte(rest[end-1:], '\n')
		parts = append(parts, Text{file: t.file, buffer: rest[:end], line: line, err: io.EOF})
		rest, line = rest[end:], line+bytes.Count(rest[:end], lineFeed)
	}
	return parts
}

// Pass consumes the next part from Ahead, which has been read to its end.
func (t *Text) Pass(part *Text) { t.next, t.line = t.next+len(part.buffer), part.line }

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
