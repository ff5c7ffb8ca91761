package network

// This file finds the key of a parameter: the column that the option names, or else the one that
// its set came from, or else the only one that holds the set's labels.

import (
	"hash/maphash"
	"slices"
	"strconv"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

// openKeyed starts a pass with its keys found. Finding them may take a pass of its own.
func openKeyed(open func() (*columnReader, error)) (*columnReader, error) {
	c, err := open()
	if err != nil {
		return nil, err
	}
	candidates, err := c.keyCandidates()
	if err != nil {
		return nil, err
	}
	keys := make([]int, len(c.sets))
	if !slices.ContainsFunc(candidates, func(columns []int) bool { return len(columns) > 1 }) {
		for k := range keys {
			keys[k] = candidates[k][0]
		}
	} else {
		keys, err = c.keysByContents(candidates)
		if err != nil {
			return nil, err
		}
		c, err = open()
		if err != nil {
			return nil, err
		}
	}
	c.keys = keys
	if len(slices.Compact(slices.Sorted(slices.Values(keys)))) < len(keys) {
		return nil, c.Errorf(c.Line(), "each set needs a column of labels of its own; name them, in order, with the option key: the columns are %s", c.Names(c.Columns))
	}
	return c, nil
}

// keyCandidates returns, for each set, the one or more columns that could be its key.
func (c *columnReader) keyCandidates() ([][]int, error) {
	if given := len(c.options.Keys); given > 0 && given != len(c.sets) {
		return nil, c.Errorf(0, "the option key names %s, but the parameter needs %d", text.Count(given, "column"), len(c.sets))
	}
	others := slices.DeleteFunc(slices.Clone(c.Columns), func(column int) bool { return slices.Contains(c.values, column) || isRowNumbers(c.Frame, column) })
	candidates := make([][]int, len(c.sets))
	for k, set := range c.sets {
		switch from := c.originOf(set); {
		case len(c.options.Keys) > 0:
			column, err := c.Column("key", c.options.Keys[k])
			if err != nil {
				return nil, err
			}
			// In a rectangle headed by numbers, the key 1 is the first column and not that of the label 1.
			if number, err := strconv.Atoi(c.options.Keys[k]); err == nil && slices.Contains(c.values, column) && 1 <= number && number <= c.Width {
				column = number - 1
			}
			candidates[k] = []int{column}
		case from >= 0:
			candidates[k] = []int{from}
		case len(others) == 0:
			return nil, c.Errorf(c.Line(), "values are matched by label, and not by position or row number; add a column of labels, or name it with the option key, which may be 1")
		default:
			// A column of fractions holds no labels, and leaving it out mostly saves a pass.
			candidates[k] = slices.DeleteFunc(slices.Clone(others), func(column int) bool {
				return column != others[0] && c.Any(column, func(cell string) bool { _, isMember := set.match(cell); return !isMember && isQuantity(cell) })
			})
		}
	}
	return candidates, nil
}

// originOf returns the column that a set came from, or its namesake in another file, or -1.
func (c *columnReader) originOf(set *Labels) int {
	from := set.origin
	switch {
	case from == nil:
		return -1
	case from.header != "" && c.Header.Has(from.header):
		if column, err := c.Column("key", from.header); err == nil {
			return column
		}
	case from.path == c.Path && from.sheet == c.options.Sheet && from.header == "" && from.column < c.Width:
		return from.column
	}
	return -1
}

// A coverage counts the members of a set that a column holds.
type coverage struct {
	column, members int
	seen            []bool
	repeats         bool
	digest          maphash.Hash // of the member in each row
}

// keysByContents reads the whole table, and chooses among the candidates by the labels that they hold.
func (c *columnReader) keysByContents(candidates [][]int) ([]int, error) {
	covers, seed := make([][]*coverage, len(c.sets)), maphash.MakeSeed()
	for k, columns := range candidates {
		for _, column := range columns {
			cover := &coverage{column: column}
			cover.digest.SetSeed(seed)
			covers[k] = append(covers[k], cover)
		}
	}
	c.table.Start(c.Frame)
	for cells, ok := c.table.Next(); ok; cells, ok = c.table.Next() {
		for k, set := range c.sets {
			for _, cover := range covers[k] {
				cover.add(set, table.Cell(cells, cover.column))
			}
		}
	}
	if err := c.table.Err(); err != nil {
		return nil, err
	}
	keys := make([]int, len(c.sets))
	for k, set := range c.sets {
		rivals := rivalKeys(covers[k], set.Len(), len(c.sets) > 1)
		if len(rivals) > 1 {
			return nil, c.Errorf(c.Line(), "the labels could be in any of the columns %s; choose with the option key", c.Names(rivals))
		}
		keys[k] = rivals[0]
	}
	return keys, nil
}

func (c *coverage) add(set *Labels, cell []byte) {
	i, isMember := set.match(string(cell))
	if !isMember {
		i = -1
	}
	maphash.WriteComparable(&c.digest, i)
	if !isMember {
		return
	}
	if c.seen == nil {
		c.seen = make([]bool, set.Len())
	}
	if c.seen[i] {
		c.repeats = true
	} else {
		c.seen[i], c.members = true, c.members+1
	}
}

// rivalKeys returns the columns that hold every label, once each unless labels may repeat. Columns that match rows
// to members alike count as one. The first column stays a rival if it holds most labels, as it may be the key with
// a typing error. If no column holds every label, the best is returned, for its faults to be reported.
func rivalKeys(covers []*coverage, members int, mayRepeat bool) []int {
	var rivals []int
	seen := map[uint64]bool{}
	isWhole := func(c *coverage) bool { return c.members == members && (mayRepeat || !c.repeats) }
	for k, cover := range covers {
		isRival := isWhole(cover) || k == 0 && !mayRepeat && 2*cover.members > members
		if digest := cover.digest.Sum64(); isRival && !seen[digest] {
			rivals, seen[digest] = append(rivals, cover.column), true
		}
	}
	if rivals == nil {
		return []int{slices.MaxFunc(covers, func(a, b *coverage) int { return a.members - b.members }).column}
	}
	return rivals
}
