package dsl

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// decode returns data as UTF-8 with "\n" for every line break.
func decode(name string, data []byte) (*Source, error) {
	refuse := func(message, hint string) (*Source, error) {
		return nil, Diagnostics{{Source: &Source{Name: name}, Message: message, Hint: hint}}
	}
	if len(data) > maxFileSize {
		return refuse(fmt.Sprintf("the file is larger than the limit of %d MB", maxFileSize>>20), dataFileHint)
	}
	decoded, err := encodingOf(data).NewDecoder().Bytes(data)
	if err != nil || bytes.IndexByte(decoded, 0) >= 0 {
		return refuse("this is not a text file", "a game is plain text, saved as UTF-8")
	}
	text := strings.TrimPrefix(string(decoded), "\uFEFF")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	return &Source{Name: name, Text: text}, nil
}

// encodingOf knows UTF-16 by its byte order mark, or by the zero byte in a first character that is ASCII.
func encodingOf(data []byte) encoding.Encoding {
	switch {
	case len(data) >= 2 && (data[0] == 0xFF && data[1] == 0xFE || data[0] != 0 && data[1] == 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(data) >= 2 && (data[0] == 0xFE && data[1] == 0xFF || data[0] == 0 && data[1] != 0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return encoding.Nop
	}
	return charmap.Windows1252
}
