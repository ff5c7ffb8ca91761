package network

import (
	"bytes"

	"github.com/alphagame/alphagame/internal/table"
)

// offerDictionary passes on the entries of a Python dictionary such as {'weight': 0.5}, and
// reports whether it is well formed.
func (w *weightChoice) offerDictionary(cell []byte, line int) bool {
	if !table.IsDictionary(cell) {
		return len(cell) == 0
	}
	for rest := cell[1 : len(cell)-1]; len(rest) > 0; {
		var name, value []byte
		var ok bool
		if name, rest, ok = cutOutsideBrackets(rest, ':'); !ok {
			return false
		}
		value, rest, _ = cutOutsideBrackets(rest, ',')
		w.offer(w.attribute(unquoted(name)), unquoted(withoutNumPy(value)), line)
	}
	return true
}

// withoutNumPy unwraps np.float64(0.5), which is how NumPy 2 prints a number.
func withoutNumPy(value []byte) []byte {
	if _, inner, wrapped := bytes.Cut(value, []byte("(")); wrapped && hasPrefixFold(value, "np.") {
		return bytes.TrimSuffix(inner, []byte(")"))
	}
	return value
}

// cutOutsideBrackets cuts at the first separator that is outside all quotes and brackets.
func cutOutsideBrackets(text []byte, separator byte) (before, after []byte, found bool) {
	depth, quote := 0, byte(0)
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == separator && depth == 0:
			return bytes.TrimSpace(text[:i]), text[i+1:], true
		}
	}
	return bytes.TrimSpace(text), nil, false
}

func unquoted(text []byte) []byte {
	if n := len(text); n >= 2 && text[0] == text[n-1] && (text[0] == '\'' || text[0] == '"') {
		return text[1 : n-1]
	}
	return text
}
