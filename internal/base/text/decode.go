package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// ErrEncoding ends decoded text at the first byte that is not text in the encoding. All that precedes the byte has
// been read by then, so the caller knows its line.
var ErrEncoding = errors.New("the text is in another encoding")

// Decode turns bytes into UTF-8 without a byte order mark. The mark decides the encoding, or else the name, which is
// one of the WHATWG Encoding Standard such as windows-1251, or else it is UTF-8.
func Decode(data io.Reader, name string) (io.Reader, error) {
	var decoder transform.Transformer = transform.Nop
	if name != "" {
		encoding, err := htmlindex.Get(name)
		if err != nil {
			return nil, fmt.Errorf("there is no encoding %s; some usual ones are windows-1252, windows-1251, latin1, macintosh, gbk, shift_jis and utf-16le", Quote(name))
		}
		if encoding != unicode.UTF8 {
			decoder = encoding.NewDecoder()
		}
	}
	return transform.NewReader(data, transform.Chain(unicode.BOMOverride(decoder), strict{decoded: decoder != transform.Nop})), nil
}

// DecodeAll is [Decode] for bytes in memory. With [ErrEncoding] it returns the text before the fault.
func DecodeAll(data []byte, name string) ([]byte, error) {
	decoded, err := Decode(bytes.NewReader(data), name)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(decoded)
}

// strict passes on UTF-8 without NUL, which is how UTF-16 and binary data look when taken for it.
type strict struct {
	transform.NopResetter
	decoded bool // U+FFFD stands for bytes that a decoder could not read, and two names could become one
}

func (s strict) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if len(src) > len(dst) {
		src, err = src[:len(dst)], transform.ErrShortDst
	}
	n := s.soundPrefix(src)
	switch {
	case n == len(src):
	case utf8.FullRune(src[n:]) || atEOF && err == nil:
		err = ErrEncoding
	case err == nil:
		err = transform.ErrShortSrc
	}
	return copy(dst, src[:n]), n, err
}

func (s strict) soundPrefix(src []byte) int {
	if !s.decoded && utf8.Valid(src) && bytes.IndexByte(src, 0) < 0 {
		return len(src)
	}
	n := 0
	for n < len(src) {
		r, size := utf8.DecodeRune(src[n:])
		if r == 0 || r == utf8.RuneError && (size == 1 || s.decoded) {
			break
		}
		n += size
	}
	return n
}
