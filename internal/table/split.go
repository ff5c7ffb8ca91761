package table

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
	"unicode"
	"unicode/utf8"
)

// maxColumns is far above the width of any dense matrix that fits in memory.
const maxColumns = 200_000

var (
	errOpenQuote  = errors.New("a quotation mark opens here and is never closed")
	errAfterQuote = errors.New(`text follows a closing quotation mark; inside quotes, write the mark twice ("")`)
	errTooWide    = fmt.Errorf("this row has more than the limit of %d cells", maxColumns)
)

// A separator is the byte between cells.
type separator byte

const (
	spaces      separator = ' ' // any run of spaces and tabs
	unseparated separator = '\n'
)

func (s separator) pads(c byte) bool { return c == ' ' || c == '\t' && s != '\t' }

// split appends the cells of a row to cells, without their quotes and padding. It follows
// RFC 4180, and also keeps a closing Python dictionary, as NetworkX writes, in one cell.
func (s separator) split(cells [][]byte, row []byte) ([][]byte, error) {
	cells, at := s.splitPlain(cells, row)
	if at > len(row) {
		return cells, nil
	}
	return s.splitFrom(cells, row, at)
}

// splitFrom appends the cells from the one that starts at a position.
func (s separator) splitFrom(cells [][]byte, row []byte, at int) ([][]byte, error) {
	for ; len(cells) < maxColumns; at++ {
		for at < len(row) && s.pads(row[at]) {
			at++
		}
		if at == len(row) {
			if s != spaces {
				cells = append(cells, nil)
			}
			return cells, nil
		}
		var cell []byte
		switch first := row[at]; {
		case first == '"':
			var err error
			if cell, at, err = s.quotedCell(row, at); err != nil {
				return nil, err
			}
		case first == '{' && IsDictionary(trim(row[at:])):
			cell, at = row[at:], len(row)
		case first == '#' && s == spaces && len(cells) >= 2 && !isErrorValue(row[at:]):
			return cells, nil
		default:
			start := at
			at = s.cellEnd(row, at)
			cell = row[start:at]
		}
		if n := len(cell); n > 0 && (mayPad(cell[0]) || mayPad(cell[n-1])) {
			cell = trim(cell)
		}
		if cells = append(cells, cell); at == len(row) {
			return cells, nil
		}
	}
	return nil, errTooWide
}

// splitPlain appends the first cells of a row, as far as they have no space, quote or other byte that split must
// judge, and returns where the next cell starts: past the row's end if none is left. It looks at eight bytes at a time.
func (s separator) splitPlain(cells [][]byte, row []byte) (_ [][]byte, start int) {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	padded := row[:cap(row)]
	for at := 0; at+8 <= len(padded) && len(cells) < maxColumns; {
		// The lowest mark is exact: the first byte that is the separator, is below '$', or is above 'z'.
		word := binary.LittleEndian.Uint64(padded[at:])
		marks := (((word ^ ones*uint64(s)) - ones) | (word - ones*'$') | (word + ones*(0x7f-'z')) | word) & highs
		at += bits.TrailingZeros64(marks) / 8
		switch {
		case at >= len(row) && start < len(row):
			return append(cells, row[start:]), len(row) + 1
		case at >= len(row):
			return cells, start
		case marks == 0:
		case row[at] == byte(s) && at > start:
			cells, at, start = append(cells, row[start:at]), at+1, at+1
		default:
			return cells, start
		}
	}
	return cells, start
}

// cellEnd returns the position of the next separator, or else the end of the row.
func (s separator) cellEnd(row []byte, start int) int {
	one, other := byte(s), byte(s)
	if s == spaces {
		other = '\t'
	}
	for k, c := range row[start:] {
		if c == one || c == other {
			return start + k
		}
	}
	return len(row)
}

// quotedCell returns the cell whose opening quote is row[open], and the position after it.
func (s separator) quotedCell(row []byte, open int) (cell []byte, end int, err error) {
	doubled := false
	for end = open + 1; ; end++ {
		n := bytes.IndexByte(row[end:], '"')
		if n < 0 {
			return nil, 0, errOpenQuote
		}
		if end += n + 1; end == len(row) || row[end] != '"' {
			break
		}
		doubled = true
	}
	if cell = row[open+1 : end-1]; doubled {
		cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
	}
	for s != spaces && end < len(row) && s.pads(row[end]) {
		end++
	}
	if end < len(row) && row[end] != byte(s) && !s.pads(row[end]) {
		return nil, 0, errAfterQuote
	}
	return cell, end, nil
}

func mayPad(c byte) bool { return c <= ' ' || c >= utf8.RuneSelf }

// trim removes white space, and the invisible characters that pasting leaves behind.
func trim(cell []byte) []byte {
	if n := len(cell); n == 0 || !mayPad(cell[0]) && !mayPad(cell[n-1]) {
		return cell
	}
	return bytes.TrimFunc(cell, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' || r == '\x1a'
	})
}

// IsDictionary reports whether a cell is a Python dictionary or a JSON object.
func IsDictionary[T string | []byte](cell T) bool {
	n := len(cell)
	return n >= 2 && cell[0] == '{' && cell[n-1] == '}' && (n == 2 || cell[1] == '\'' || cell[1] == '"')
}

// Words appends to cells the words of a line, which white space separates and quotes may join.
func Words(cells [][]byte, line []byte) ([][]byte, error) { return spaces.split(cells, line) }
