package table

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// ParseFloat reads a finite number as programs write it, such as -1.5e3.
//
// Short decimals, which fill most files, are read here, since strconv alone makes a long edge
// list about a tenth slower. BenchmarkParseFloat compares the two.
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
	ungroup    = strings.NewReplacer(",", "", " ", "")
	groups     = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{3})+|( \d{3})+)(\.\d+)?$`)
	})
)

// parseWith reads a number as people write it, with a decimal mark, and perhaps with grouped
// digits or as a percentage.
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
	text, isPercentage := strings.CutSuffix(typography.Replace(string(plain)), "%")
	if isPercentage {
		text = strings.TrimSuffix(text, " ")
	}
	if groups().MatchString(text) {
		text = ungroup.Replace(text)
	}
	if isPercentage {
		text += "e-2"
	}
	return ParseFloat([]byte(text))
}
