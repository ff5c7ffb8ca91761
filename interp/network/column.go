package network

import (
	"context"
	"io"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

// ColumnOptions chooses a column of a table. Columns are named by header or by number from 1.
type ColumnOptions struct {
	Column   string // may be left out if only one column could be meant
	Key      string // the column of labels; the first by default
	Sheet    string
	Encoding string
}

// ReadColumn reads one number for each label of set, in the set's order, from delimited text or
// a workbook. A label without a row, or with several, is an error; rows for other labels bring
// a warning.
func ReadColumn(ctx context.Context, path string, set *Labels, options ColumnOptions) (values []float64, warnings []string, err error) {
	contents, err := input.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = contents.Close() }()
	return readColumnFrom(ctx, path, contents, set, options)
}

// A columnReader reads one column of a table.
type columnReader struct {
	*input.File
	*table.Frame
	table *table.Table
}

// openColumns finds the header by the names that the options give, or else by its look.
func openColumns(ctx context.Context, path string, contents io.ReadSeeker, options ColumnOptions) (*columnReader, error) {
	file, err := input.New(ctx, path, contents)
	if err != nil {
		return nil, err
	}
	file.Encoding = options.Encoding
	t, err := table.Open(file, table.Options{Sheet: options.Sheet, SoleColumn: options.Column})
	if err != nil {
		return nil, err
	}
	names := slices.DeleteFunc([]string{options.Column, options.Key}, func(name string) bool { return name == "" || table.IsNumber(name) })
	f := t.Guess()
	isHeader := func(row table.Row) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return !row.Has(name) })
	}
	if len(names) > 0 && !isHeader(f.Header) {
		// A title may mention the name too, so a row as wide as the table is preferred.
		found, err := t.Find(func(row table.Row) bool { return row.Extent() == f.Width && isHeader(row) })
		if found == nil && err == nil {
			found, err = t.Find(isHeader)
		}
		if err != nil {
			return nil, err
		}
		if found != nil {
			f = found
		}
	}
	f.Narrow()
	return &columnReader{file, f, t}, nil
}

func readColumnFrom(ctx context.Context, path string, contents io.ReadSeeker, set *Labels, options ColumnOptions) ([]float64, []string, error) {
	c, err := openColumns(ctx, path, contents, options)
	if err != nil {
		return nil, nil, err
	}
	key, column, err := c.chooseKeyAndValue(set, options)
	if err != nil {
		return nil, nil, err
	}
	c.table.Start(c.Frame)
	numbers := c.Numbers(column)
	values, lines := make([]float64, set.Len()), make([]int32, set.Len())
	var strangers []string
	var unused, unlabelled input.Tally
	for cells, ok := c.table.Next(); ok; cells, ok = c.table.Next() {
		line, label := c.table.Line(), string(table.Cell(cells, key))
		if err := c.table.CheckWidth(cells, c.Width); err != nil {
			return nil, nil, err
		}
		i, known := set.match(label)
		switch {
		case label == "":
			unlabelled.Add(line)
		case !known:
			if unused.Add(line); len(strangers) < 20 {
				strangers = append(strangers, text.Quote(label))
			}
		case lines[i] != 0:
			return nil, nil, c.Errorf(line, "%s already has a row, on line %d; if the labels are not in column %s, name theirs with the option key",
				text.Quote(label), lines[i], c.Name(key))
		default:
			lines[i] = int32(line)
			if values[i], err = numbers.Parse(table.Cell(cells, column)); err != nil {
				return nil, nil, c.Errorf(line, "the value for %s in column %s %w", text.Quote(label), c.Name(column), err)
			}
		}
	}
	if err := c.table.Finish(); err != nil {
		return nil, nil, err
	}
	if slices.Contains(lines, 0) {
		return nil, nil, c.missingRows(set, lines, key, text.Some(strangers, unused.Count))
	}
	numbers.Finish()
	if unused.Count > 0 {
		c.Warnf(unused.FirstLine, "skipped %s whose label is not in the set: %s", text.Count(unused.Count, "row"), text.Some(strangers, unused.Count))
	}
	if unlabelled.Count > 0 {
		c.Warnf(unlabelled.FirstLine, "skipped %s with an empty label, the first here", text.Count(unlabelled.Count, "row"))
	}
	return values, c.Warnings, nil
}

func (c *columnReader) chooseKeyAndValue(set *Labels, options ColumnOptions) (key, column int, err error) {
	key = c.Columns[0]
	if options.Key != "" {
		if key, err = c.Column("key", options.Key); err != nil {
			return 0, 0, err
		}
	}
	isMember := func(cell string) bool { _, ok := set.match(cell); return ok }
	// A header of numbers, such as years, shows only by not being a member's row.
	if first := c.Body[0]; c.Header.Cells == nil && len(c.Body) > 1 && first.Has(options.Column) && !isMember(first.Cell(key)) {
		c.Frame = c.Promote()
		c.Narrow()
	}
	if options.Column != "" {
		if column, err = c.Column("column", options.Column); err != nil {
			return 0, 0, err
		}
	} else {
		numeric := slices.DeleteFunc(slices.Clone(c.Columns), func(k int) bool { return k == key || !c.Mostly(k, isEntry) })
		if len(numeric) != 1 {
			return 0, 0, c.Errorf(c.Line(), "choose the column of values with the option column: the columns are %s", c.Names(c.Columns))
		}
		column = numeric[0]
	}
	if options.Key != "" {
		return key, column, nil
	}
	if column == key {
		return 0, 0, c.Errorf(c.Line(), "values are matched by the labels in the first column, but that is column %s itself; add a column of labels, or name it with the option key", c.Name(column))
	}
	// Row numbers from pandas or R can pass for labels.
	if c.Header.Cells != nil && c.Header.Cell(key) == "" {
		for _, other := range c.Columns[1:] {
			if other != column && c.couldBeKey(other, key, isMember) {
				return 0, 0, c.Errorf(c.Line(), "the labels could be in the first column, which has no name, or in column %s; choose with the option key, which may be 1", c.Name(other))
			}
		}
	}
	return key, column, nil
}

// couldBeKey reports whether a column holds distinct members, and not just those of the key.
func (c *columnReader) couldBeKey(column, key int, isMember func(string) bool) bool {
	seen, differs := map[string]bool{}, false
	for _, row := range c.Body {
		cell := row.Cell(column)
		if seen[cell] || !isMember(cell) {
			return false
		}
		seen[cell], differs = true, differs || cell != row.Cell(key)
	}
	return differs
}

func (c *columnReader) missingRows(set *Labels, lines []int32, key int, strangers string) error {
	var missing []string
	count := 0
	for i, line := range lines {
		if line == 0 {
			if count++; count <= 20 {
				missing = append(missing, text.Quote(set.Text(i)))
			}
		}
	}
	hint := ""
	if strangers != "" {
		hint = "; its labels that are not in the set are " + strangers + "; if the labels are in another column, name it with the option key"
	}
	return c.Errorf(0, "column %s has no row for %s%s", c.Name(key), text.Some(missing, count), hint)
}

// ReadLabels reads a column of distinct labels, in the file's order, and returns any warnings.
func ReadLabels(ctx context.Context, path string, options ColumnOptions) (*Labels, []string, error) {
	contents, err := input.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = contents.Close() }()
	return readLabelsFrom(ctx, path, contents, options)
}

func readLabelsFrom(ctx context.Context, path string, contents io.ReadSeeker, options ColumnOptions) (*Labels, []string, error) {
	if options.Column == "" {
		options.Column = options.Key
	}
	c, err := openColumns(ctx, path, contents, options)
	if err != nil {
		return nil, nil, err
	}
	column := c.Columns[0]
	if options.Column != "" {
		if column, err = c.Column("column", options.Column); err != nil {
			return nil, nil, err
		}
	} else if first := c.Body[0].Cell(column); c.Header.Cells == nil && !table.IsNumber(first) || c.Header.Cells != nil && c.Header.Cell(column) == "" {
		return nil, nil, c.Errorf(c.Line(), "it is not clear where the labels are, or whether this line is a header; give the option column a name from the header, or a number if there is no header")
	}
	c.table.Start(c.Frame)
	index := newNodeIndex()
	var unlabelled input.Tally
	for cells, ok := c.table.Next(); ok; cells, ok = c.table.Next() {
		line, label := c.table.Line(), norm.NFC.Bytes(table.Cell(cells, column))
		if err := c.table.CheckWidth(cells, c.Width); err != nil {
			return nil, nil, err
		}
		if len(label) == 0 {
			unlabelled.Add(line)
		} else if known, i := index.size(), index.number(label, line); int(i) < known {
			return nil, nil, c.Errorf(line, "the label %s is repeated from line %d", text.Quote(label), index.lines[i])
		} else if known == MaxNodes {
			return nil, nil, c.Errorf(line, "the file has more than the limit of %s labels", text.Grouped(MaxNodes))
		}
	}
	if err := c.table.Finish(); err != nil {
		return nil, nil, err
	}
	if index.size() == 0 {
		return nil, nil, c.Errorf(c.Line(), "column %s is empty", c.Name(column))
	}
	if unlabelled.Count > 0 {
		c.Warnf(unlabelled.FirstLine, "skipped %s with an empty label, the first here", text.Count(unlabelled.Count, "row"))
	}
	texts := index.labels()
	if values, ok := wholeNumbers(texts); ok {
		for i, v := range values {
			texts[i] = strconv.FormatInt(v, 10)
		}
	} else {
		warnOfOddLabels(c.File, fileNodes{len(texts), texts, index.lines})
	}
	labels, err := NewLabels(texts)
	if err != nil {
		return nil, nil, c.Errorf(0, "%w", err)
	}
	return labels, c.Warnings, nil
}
