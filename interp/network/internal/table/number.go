package table

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/alphagame/alphagame/interp/network/internal/words"
)

// ParseFloat reads a finite number as programs write it, such as -1.5e3.
func ParseFloat(text []byte) (float64, bool) {
	// Up to 15 digits and a power of ten are both exact, so their quotient is rounded correctly.
	if len(text) <= 15 {
		digits, count, point := uint64(0), 0, -1
		for i, c := range text {
			switch {
			case c-'0' <= 9:
				digits = 10*digits + uint64(c-'0')
				count++
			case c == '.' && point < 0:
				point = i
			case c != '-' || i > 0:
				return parseSlowly(text)
			}
		}
		x := float64(digits)
		if point >= 0 {
			x /= powersOfTen[len(text)-point-1]
		}
		if count > 0 && text[0] == '-' {
			x = -x
		}
		return x, count > 0
	}
	return parseSlowly(text)
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

func parseSlowly(text []byte) (float64, bool) {
	for _, c := range text {
		if c > '9' && c != 'e' && c != 'E' { // strconv also takes NaN, Inf and hexadecimal
			return 0, false
		}
	}
	x, err := strconv.ParseFloat(string(text), 64)
	return x, err == nil
}

// Truth reads a cell that says true or false as 1 or 0.
func Truth(cell string) (float64, bool) {
	if strings.EqualFold(cell, "true") {
		return 1, true
	}
	return 0, strings.EqualFold(cell, "false")
}

// IsNumber reports whether a cell is a number with either decimal mark.
func IsNumber(cell string) bool {
	_, withPoint := parseWith('.', []byte(cell))
	if withPoint {
		return true
	}
	_, withComma := parseWith(',', []byte(cell))
	return withComma
}

var (
	typography = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ")
	swapMarks  = strings.NewReplacer(",", ".", ".", ",")
	ungroup    = strings.NewReplacer(",", "", " ", "")
	groups     = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{3})+|( \d{3})+)(\.\d+)?$`)
	})
)

// parseWith reads a number as people write it, with a decimal mark and perhaps grouped digits.
func parseWith(mark byte, cell []byte) (float64, bool) {
	var buffer [32]byte
	plain := cell
	if mark == ',' {
		if bytes.HasSuffix(cell, []byte(",")) || bytes.HasPrefix(cell, []byte(",")) {
			return 0, false // the comma is a separator
		}
		plain = append(buffer[:0], cell...)
		for i, c := range plain {
			if c == ',' || c == '.' {
				plain[i] = ',' + '.' - c
			}
		}
	}
	if x, ok := ParseFloat(plain); ok || len(cell) == 0 || len(cell) > 64 || 'A' <= cell[0] && cell[0] <= 'z' {
		return x, ok
	}
	text := typography.Replace(string(plain))
	if groups().MatchString(text) {
		text = ungroup.Replace(text)
	}
	return ParseFloat([]byte(text))
}

// Numbers reads cells that share one decimal mark. Most numbers show which it is, but 1,234
// and 1.234 do not: they follow the others, or else the custom of the file's separator.
type Numbers struct {
	table    *Table
	mark     byte   // 0 until a cell has had one
	proven   bool   // a cell could be read with no other mark
	witness  string // the cell that set the mark
	lineSeen int
}

// Numbers returns a reader for the given columns of the frame's table.
func (f *Frame) Numbers(columns ...int) *Numbers {
	n := &Numbers{table: f.table}
	for _, row := range f.Body {
		for _, column := range columns {
			if n.learn([]byte(row.Cell(column)), row.Line); n.proven {
				return n
			}
		}
	}
	return n
}

// learn takes the mark from a cell that can be read in one way only.
func (n *Numbers) learn(cell []byte, line int) {
	_, withPoint := parseWith('.', cell)
	_, withComma := parseWith(',', cell)
	mark := byte('.')
	if withComma {
		mark = ','
	}
	if withPoint != withComma && (n.mark == 0 || n.mark == mark) {
		n.mark, n.proven, n.witness, n.lineSeen = mark, true, string(cell), line
	}
}

// Parse reads a cell of the current row. Its error has no position.
func (n *Numbers) Parse(cell []byte) (float64, error) {
	if n.proven && n.mark == '.' {
		if x, ok := ParseFloat(cell); ok {
			return x, nil
		}
	}
	if !n.proven {
		if len(cell) == 1 && cell[0]-'0' <= 9 {
			return float64(cell[0] - '0'), nil
		}
		if hasMark(cell) {
			if err := n.settle(cell); err != nil {
				return 0, err
			}
		}
	}
	if x, ok := parseWith(n.mark, cell); ok {
		return x, nil
	}
	switch text := string(cell); {
	case text == "":
		return 0, errors.New("is missing")
	case IsMissing(text):
		return 0, fmt.Errorf("is missing (%s)", words.Quote(text))
	case IsNumber(text):
		return 0, fmt.Errorf("is %s, but line %d has %s; write every number with the same decimal mark",
			words.Quote(text), n.lineSeen, words.Quote(n.witness))
	}
	return 0, fmt.Errorf("is %s, which is not a finite number", words.Quote(cell))
}

func hasMark(cell []byte) bool {
	for _, c := range cell {
		if c == '.' || c == ',' {
			return true
		}
	}
	return false
}

// settle chooses the mark, if need be, for a cell that holds a point or a comma.
func (n *Numbers) settle(cell []byte) error {
	if n.learn(cell, n.table.Line()); n.mark != 0 || !IsNumber(string(cell)) {
		return nil
	}
	n.mark, n.witness, n.lineSeen = '.', string(cell), n.table.Line()
	switch {
	case !strings.Contains(n.witness, ","):
		n.proven = n.table.separator != ';'
	case n.table.separator == ';':
		n.mark, n.proven = ',', true
	case n.table.separator != ',':
		return fmt.Errorf("is %s, which could be %s or %s; write one of those", words.Quote(cell),
			ungroup.Replace(n.witness), swapMarks.Replace(n.witness))
	}
	return nil
}

// Finish says which decimal mark was used, and warns if nothing confirmed it.
func (n *Numbers) Finish() {
	if n.mark == ',' {
		n.table.file.Notef("numbers have a decimal comma")
	}
	if n.mark != 0 && !n.proven {
		read, _ := parseWith('.', []byte(n.witness))
		other, _ := parseWith(',', []byte(n.witness))
		n.table.file.Warnf(n.lineSeen, "%s is read as %v, but could mean %v; to be sure, save the numbers without thousands separators or with another number of decimals",
			words.Quote(n.witness), read, other)
	}
}
