package profile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table/input"
	"github.com/alphagame/alphagame/interp"
)

// given reads numbers written inline, or else the file of that name.
func given(open input.Opener, game *interp.Game, choice, encoding string) ([]float64, error) {
	values, inlineErr := parseList(choice)
	if inlineErr == nil {
		return inOrder(game, values)
	}
	data, err := readFile(open, choice, game.Size())
	switch {
	case err != nil && strings.Contains(choice, "="):
		return parseNamed(game, choice)
	case errors.Is(err, fs.ErrNotExist) && !strings.Contains(choice, ","):
		return nil, fmt.Errorf("%q is not center, random, a list of numbers such as 1,-2,3, or a file", choice)
	case err != nil && strings.Contains(choice, ","):
		return nil, inlineErr
	case err != nil:
		return nil, err
	}
	stored, err := storedTable(choice, data, encoding)
	if err != nil {
		return nil, err
	}
	if stored != nil {
		values, err = parseTable(game, stored)
	} else {
		values, err = parseText(game, data, encoding)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", choice, err)
	}
	return values, nil
}

func readFile(open input.Opener, path string, actions int) ([]byte, error) {
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	limit := 64<<20 + 1024*int64(actions)
	data, err := io.ReadAll(io.LimitReader(file, limit))
	if int64(len(data)) == limit {
		err = fmt.Errorf("%s is far too large for a profile of %s", path, text.Count(actions, "action"))
	}
	return data, errors.Join(err, file.Close())
}

// parseText reads JSON, or a plain list.
func parseText(game *interp.Game, data []byte, encoding string) ([]float64, error) {
	data, err := text.DecodeAll(data, encoding)
	if errors.Is(err, text.ErrEncoding) {
		return nil, fmt.Errorf("line %d is not %s text; name the file's encoding with --encoding", 1+bytes.Count(data, []byte("\n")), cmp.Or(encoding, "UTF-8"))
	}
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		return parseSaved(game, data)
	}
	list := strings.TrimSpace(string(data))
	values, err := parseList(list)
	if err != nil {
		return nil, err
	}
	// Rows such as "1,5" could be pairs of label and value, or have decimal commas.
	if rows := strings.Count(list, "\n") + 1; rows > 1 && rows < len(values) && list[0] != '[' {
		return nil, errors.New("it looks like a table: put the values on one line, or one on each line")
	}
	return inOrder(game, values)
}

// parseList reads numbers separated by commas or white space, perhaps in brackets.
func parseList(written string) (values []float64, err error) {
	written = strings.TrimSpace(strings.ReplaceAll(written, "−", "-"))
	if n := len(written); n > 1 && (written[0] == '[' && written[n-1] == ']' || written[0] == '(' && written[n-1] == ')') {
		written = written[1 : len(written)-1]
	}
	for item := range strings.SplitSeq(written, ",") {
		if strings.TrimSpace(item) == "" {
			return nil, fmt.Errorf("value %d is missing", len(values)+1)
		}
		for word := range strings.FieldsFuncSeq(item, unicode.IsSpace) {
			x, err := strconv.ParseFloat(word, 64)
			if err != nil || !text.Finite(x) {
				return nil, fmt.Errorf("value %d, %q, is not a finite number", len(values)+1, text.Label(word))
			}
			values = append(values, x)
		}
	}
	return values, nil
}

var (
	// namedItem is an item of a list with the comma before it. The commas of a name's brackets do not end it.
	namedItem   = regexp.MustCompile(`,([^,\[]*\[.*?\]\s*=[^,]*|[^,]*)`)
	spacedIndex = regexp.MustCompile(`\s*([\[,\]])\s*`)
)

// parseNamed reads a list such as "x = 1, q[1,north] = 2", as the commands print one.
func parseNamed(game *interp.Game, written string) ([]float64, error) {
	var names []string
	var values []*float64
	known := map[string]bool{}
	for _, name := range game.Actions() {
		known[name] = true
	}
	for _, match := range namedItem.FindAllStringSubmatch(","+written, -1) {
		item := match[1]
		equals := strings.LastIndex(item, "=")
		numbers, err := parseList(item[equals+1:])
		if equals < 0 || err != nil || len(numbers) != 1 {
			return nil, fmt.Errorf("%q is not an action and a number, such as %s=1", text.Label(item), text.Label(game.Action(0)))
		}
		name := strings.TrimSpace(item[:equals])
		if !known[name] { // perhaps spaced as in a .game file
			name = spacedIndex.ReplaceAllString(name, "$1")
		}
		names, values = append(names, name), append(values, &numbers[0])
	}
	return byName(game, (*interp.Game).Action, names, values)
}

// inOrder accepts values without names if there is one for each action.
func inOrder(game *interp.Game, values []float64) ([]float64, error) {
	n := game.Size()
	if len(values) == n {
		return values, nil
	}
	var names []string
	for i := range min(n, 5) {
		names = append(names, text.Label(game.Action(i)))
	}
	if n > len(names) {
		names = append(names[:3], "…", text.Label(game.Action(n-1)))
	}
	return nil, fmt.Errorf("got %s, but the game has %s: %s",
		text.Count(len(values), "value"), text.Count(n, "action"), strings.Join(names, ", "))
}
