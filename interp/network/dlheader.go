package network

import (
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// headerTokens returns the words before DATA:, with each colon joined to its keyword.
func (d *dlReader) headerTokens() ([]dlToken, error) {
	var tokens []dlToken
	for t := d.next(dlHeaderWords); t.line > 0 && len(tokens) <= 3*MaxNodes; t = d.next(dlHeaderWords) {
		if last := len(tokens) - 1; t.text == ":" && !t.quoted && last >= 0 {
			t, tokens = tokens[last], tokens[:last]
			t.text += ":"
		}
		if t.keyword() == "data" && strings.HasSuffix(t.text, ":") {
			return tokens, nil
		}
		tokens = append(tokens, t)
	}
	return nil, d.Errorf(0, "a DL file has a line DATA: above its data; if this is something else, say so with the option format")
}

// dlLabelsHead returns whose labels the tokens announce, as "ROW LABELS:" does, and how many tokens do so.
func dlLabelsHead(tokens []dlToken) (owner string, length int) {
	if len(tokens) > 1 && slices.Contains([]string{"row", "col", "column", "matrix", "level"}, tokens[0].keyword()) {
		owner, tokens, length = tokens[0].keyword(), tokens[1:], 1
	}
	isEmbedded := len(tokens) > 1 && tokens[1].keyword() == "embedded"
	if tokens[0].keyword() == "labels" && (isEmbedded || strings.HasSuffix(tokens[0].text, ":")) {
		return owner, length + 1
	}
	return "", 0
}

func (d *dlReader) readHeader() error {
	tokens, err := d.headerTokens()
	if err != nil {
		return err
	}
	var rows, columns []dlToken
	for len(tokens) > 0 {
		owner, length := dlLabelsHead(tokens)
		if length == 0 {
			length, err = d.readSetting(tokens)
			if err != nil {
				return err
			}
			tokens = tokens[length:]
			continue
		}
		tokens = tokens[length:]
		if len(tokens) > 0 && tokens[0].keyword() == "embedded" {
			d.rowsNamed = d.rowsNamed || owner == "" || owner == "row"
			d.columnsNamed = d.columnsNamed || owner != "row"
			tokens = tokens[1:]
			continue
		}
		count := d.n
		if owner == "matrix" || owner == "level" {
			count = d.matrices
		}
		for k := range min(count, len(tokens)) {
			if _, length := dlLabelsHead(tokens[k:]); length > 0 {
				return d.Errorf(tokens[k].line, "expected %s above this line, but found %d", text.Count(count, "label"), k)
			}
		}
		if len(tokens) < count {
			return d.Errorf(d.Text().Line(), "expected %s above this line, but found %d", text.Count(count, "label"), len(tokens))
		}
		switch owner {
		case "matrix", "level":
			for k, name := range tokens[:count] {
				d.relations.name(strconv.Itoa(k+1), name.text)
			}
		case "", "row":
			rows = tokens[:count]
		default:
			columns = tokens[:count]
		}
		tokens = tokens[count:]
	}
	if d.n == 0 {
		return d.Errorf(0, "a DL file gives the number of nodes, as in N=5")
	}
	if _, err := d.nameNodes(rows); err != nil {
		return err
	}
	d.columns, err = d.nameNodes(columns)
	return err
}

// readSetting reads a keyword and its value, and returns how many tokens those are.
func (d *dlReader) readSetting(tokens []dlToken) (int, error) {
	key, value := tokens[0], dlToken{}
	if len(tokens) > 1 {
		value = tokens[1]
	}
	count, isCount := parseCount([]byte(value.text))
	switch word := key.keyword(); {
	case word == "dl":
		return 1, nil
	case word == "format" && dlFormats[value.keyword()] == "":
		return 0, d.Errorf(key.line, "a network cannot be read from the format %s; expected fullmatrix, upperhalf, lowerhalf, edgelist1 or nodelist1", text.Quote(value.text))
	case word == "format":
		d.layout = dlFormats[value.keyword()]
	case word == "diagonal" && (value.keyword() == "absent" || value.keyword() == "present"):
		d.noDiagonal = value.keyword() == "absent"
	case !isCount || !slices.Contains([]string{"n", "nr", "nc", "nm"}, word):
		return 0, d.Errorf(key.line, "expected N=5, FORMAT=, LABELS: or DATA:, but found %s", text.Quote(key.text))
	case count > MaxNodes:
		return 0, d.Errorf(key.line, "%w", checkNodes(count))
	case word == "nm":
		d.matrices = int(count)
	case d.n != 0 && d.n != int(count):
		return 0, d.Errorf(key.line, "a network's matrix is square, but this one is %d by %d", d.n, int(count))
	default:
		d.n = int(count)
	}
	return 2, nil
}
