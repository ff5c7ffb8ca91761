package input

import (
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\xef\xbb\xbf"

// narrowed returns the contents with UTF-16 or UTF-32 turned into UTF-8.
func (f *File) narrowed() io.Reader {
	head, _ := f.bytes.Peek(4) // a failure comes back when the file is read
	// Without a byte order mark, UTF-16 shows by the zero halves of its first characters.
	zeroAt := func(i int) bool {
		return len(head) == 4 && head[i] == 0 && head[i+2] == 0 && head[1-i] != 0 && head[3-i] != 0
	}
	switch {
	case f.startsWith("\xff\xfe\x00\x00") || f.startsWith("\x00\x00\xfe\xff"):
		f.Notef("the text is UTF-32")
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(f.bytes)
	case f.startsWith("\xff\xfe") || f.startsWith("\xfe\xff") || zeroAt(1):
		f.Notef("the text is UTF-16")
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(f.bytes)
	case zeroAt(0):
		f.Notef("the text is UTF-16")
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(f.bytes)
	}
	return f.bytes
}

// unfinished returns how many bytes at the end of block cannot be decoded without the next.
func unfinished(block []byte) int {
	if bytes.HasSuffix(block, []byte("\r")) {
		return 1
	}
	for n := 1; n < utf8.UTFMax && n <= len(block); n++ {
		if tail := block[len(block)-n:]; utf8.RuneStart(tail[0]) && !utf8.FullRune(tail) {
			return n
		}
	}
	return 0
}

// withLineFeeds turns CRLF and CR into LF, in place.
func withLineFeeds(block []byte) []byte {
	kept := bytes.IndexByte(block, '\r')
	if kept < 0 {
		return block
	}
	var previous byte
	for _, c := range block[kept:] {
		switch {
		case c == '\r':
			block[kept] = '\n'
			kept++
		case c != '\n' || previous != '\r':
			block[kept] = c
			kept++
		}
		previous = c
	}
	return block[:kept]
}

// appendUTF8 reads each line that is not UTF-8 as Windows-1252. Deciding by line needs no
// look ahead, and suits files that were joined from several sources.
func (f *File) appendUTF8(text, block []byte) []byte {
	if utf8.Valid(block) {
		return append(text, block...)
	}
	f.Notef("text that is not UTF-8 is read as Windows-1252")
	for line := range bytes.Lines(block) {
		if utf8.Valid(line) {
			text = append(text, line...)
			continue
		}
		for _, c := range line {
			r := charmap.Windows1252.DecodeByte(c)
			if r == utf8.RuneError {
				r = rune(c) // keeps the five unassigned bytes distinct
			}
			text = utf8.AppendRune(text, r)
		}
	}
	return text
}
