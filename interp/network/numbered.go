package network

// This file serves the formats that are made of lines and number their nodes from 1.

import (
	"bytes"
	"math"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

// eachLine visits the words of each line that is neither blank nor a comment.
func (r *reader) eachLine(split func(cells [][]byte, line []byte) ([][]byte, error), visit func(cells [][]byte, line int) error) error {
	text := r.Text()
	var cells [][]byte
	for line, ok := text.NextLine(); ok; line, ok = text.NextLine() {
		if line = bytes.TrimSpace(line); len(line) == 0 || line[0] == '%' || line[0] == '#' {
			continue
		}
		var err error
		cells, err = split(cells[:0], line)
		if err != nil {
			return r.Errorf(text.Line(), "%w", err)
		}
		if err := visit(cells, text.Line()); err != nil {
			return err
		}
	}
	return text.Err()
}

// parseWeight reads a number, or a missing one if the option missing says what that counts as.
func (r *reader) parseWeight(cell []byte) (float64, bool) {
	if r.options.Missing != nil && table.IsMissing(string(cell)) {
		return *r.options.Missing, true
	}
	return table.ParseFloat(cell)
}

func (r *reader) badWeight(cell []byte, line int) error {
	if table.IsMissing(string(cell)) {
		return r.Errorf(line, "a weight is missing (%s); say what it counts as with the option missing", text.Quote(cell))
	}
	return r.Errorf(line, "the weight %s is not a finite number", text.Quote(cell))
}

// parseCount reads a whole number, 0 or more, of any size.
func parseCount(text []byte) (float64, bool) {
	x, ok := table.ParseFloat(text)
	return x, ok && x >= 0 && x == math.Trunc(x)
}

// numberedNode returns the position of the node with a number from 1 to n.
func (r *reader) numberedNode(written []byte, n, line int) (int32, error) {
	if x, ok := parseCount(written); ok && 1 <= x && x <= float64(n) {
		return int32(x) - 1, nil
	}
	return 0, r.Errorf(line, "%s is not a node: this file numbers them from 1 to %d", text.Quote(written), n)
}

func (r *reader) numberedEnds(from, to []byte, n, line int) (i, j int32, err error) {
	if i, err = r.numberedNode(from, n, line); err == nil {
		j, err = r.numberedNode(to, n, line)
	}
	return i, j, err
}

func hasPrefixFold(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && bytes.EqualFold(text[:len(prefix)], []byte(prefix))
}
