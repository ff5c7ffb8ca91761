package network

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

// This file reads parameters: a value for each member of a set, or for each combination of the
// members of several, matched by label and never by position.

// ColumnOptions chooses a column of a table. Columns are named by header or by number from 1.
type ColumnOptions struct {
	FileOptions
	Column string   // may be left out if only one column could be meant
	Keys   []string // the column of labels for each set; may be left out if only one could be meant
}

// ReadColumn reads one number for each label of a set, in the set's order. With several sets the table is a long
// one, with a row for each combination of labels, and the last set varies fastest. A repeated row is an error.
// So is an absent one, except in a long table with the option Missing. Rows for other labels bring a warning.
func ReadColumn(ctx context.Context, path string, sets []*Labels, options ColumnOptions) (values []float64, warnings []string, err error) {
	return withFile(path, options.FileOptions, func(contents io.ReadSeeker) ([]float64, []string, error) {
		return readColumnFrom(ctx, path, contents, sets, options)
	})
}

// ReadTexts is [ReadColumn] for a column of labels, which may repeat. None may be empty.
func ReadTexts(ctx context.Context, path string, sets []*Labels, options ColumnOptions) (texts, warnings []string, err error) {
	return withFile(path, options.FileOptions, func(contents io.ReadSeeker) ([]string, []string, error) {
		return readTextsFrom(ctx, path, contents, sets, options)
	})
}

func withFile[T any](path string, options FileOptions, read func(io.ReadSeeker) (T, []string, error)) (result T, warnings []string, err error) {
	contents, err := input.Opener(options.Open).Open(path)
	if err != nil {
		return result, nil, err
	}
	defer func() { _ = contents.Close() }()
	return read(contents)
}

// A columnReader is one pass over a table of labels or parameters.
type columnReader struct {
	*input.File
	*table.Frame
	table   *table.Table
	options ColumnOptions

	sets   []*Labels
	keys   []int // a column for each set
	values []int // the columns of values
}

// openColumns starts a pass, and finds the header by the names that the options give, or else by its look.
func openColumns(ctx context.Context, path string, contents io.ReadSeeker, options ColumnOptions) (*columnReader, error) {
	c, err := openPass(ctx, path, contents, options)
	if err != nil {
		return nil, err
	}
	c.Frame, err = c.table.Named(append([]string{options.Column}, options.Keys...)...)
	if err != nil {
		return nil, err
	}
	c.Narrow()
	return c, nil
}

func openPass(ctx context.Context, path string, contents io.ReadSeeker, options ColumnOptions) (*columnReader, error) {
	if _, err := contents.Seek(0, io.SeekStart); err != nil {
		return nil, err
	}
	file, err := input.New(ctx, path, contents)
	if err != nil {
		return nil, err
	}
	file.Encoding = options.Encoding
	tableOptions := options.forTable()
	tableOptions.SoleColumn = options.Column
	t, err := table.Open(file, tableOptions)
	return &columnReader{File: file, table: t, options: options}, err
}

// openValues finds the keys and the column of values. Without the option Column, that is the only one that could hold them.
func openValues(ctx context.Context, path string, contents io.ReadSeeker, sets []*Labels, options ColumnOptions, couldHold func(cell string) bool) (*columnReader, error) {
	c, err := openKeyed(func() (*columnReader, error) {
		c, err := openColumns(ctx, path, contents, options)
		if err != nil {
			return nil, err
		}
		c.sets = sets
		return c, c.findNamedValues()
	})
	if err != nil || c.values != nil {
		return c, err
	}
	c.values = slices.DeleteFunc(slices.Clone(c.Columns), func(k int) bool {
		return slices.Contains(c.keys, k) || c.table.Filtered(k) || isUnnamedIndex(c.Frame, k) || !c.Mostly(k, couldHold)
	})
	if len(c.values) != 1 {
		return nil, c.Errorf(c.Line(), "choose the column of values with the option column: the columns are %s", c.Names(c.Columns))
	}
	return c, nil
}

// findNamedValues finds the column that the option Column names, if it is given.
func (c *columnReader) findNamedValues() error {
	name, first := c.options.Column, c.Body[0]
	if name == "" {
		return nil
	}
	// A header of numbers, such as years, shows only by not being a member's row.
	if _, isMember := c.sets[0].match(first.Cell(c.Columns[0])); c.Header.Cells == nil && c.options.Header == nil && len(c.Body) > 1 && first.Has(name) && !isMember {
		if number, err := strconv.Atoi(name); err == nil && 1 <= number && number <= c.Width && first.Cell(number-1) != name {
			return c.Errorf(first.Line, "the option column could be a name in this line, or a number; set the option header to true for the first, or to false for the second")
		}
		c.Frame = c.Promote()
		c.Narrow()
	}
	column, err := c.Column("column", name)
	c.values = []int{column}
	return err
}

func readColumnFrom(ctx context.Context, path string, contents io.ReadSeeker, sets []*Labels, options ColumnOptions) ([]float64, []string, error) {
	c, err := openValues(ctx, path, contents, sets, options, isEntry)
	if err != nil {
		return nil, nil, err
	}
	values, err := c.readNumbers(len(sets) > 1 && options.Missing != nil)
	return values, c.Warnings, err
}

// readNumbers reads the columns of values, row by row.
func (c *columnReader) readNumbers(mayBeAbsent bool) ([]float64, error) {
	numbers, width := c.Numbers(c.values...), len(c.values)
	values := make([]float64, c.entries()*width)
	if mayBeAbsent {
		for at := range values {
			values[at] = *c.options.Missing
		}
	}
	err := c.eachRow(mayBeAbsent, func(at int, cells [][]byte) error {
		for k, column := range c.values {
			x, err := numbers.Parse(cells, column)
			if err != nil {
				return c.Errorf(c.table.Line(), "the value for %s in column %s %w%s", c.entryName(at), c.Name(column), err, missingAdvice(err))
			}
			values[at*width+k] = x
		}
		return nil
	})
	return values, cmp.Or(err, numbers.Finish())
}

func readTextsFrom(ctx context.Context, path string, contents io.ReadSeeker, sets []*Labels, options ColumnOptions) ([]string, []string, error) {
	c, err := openValues(ctx, path, contents, sets, options, func(cell string) bool { return cell != "" })
	if err != nil {
		return nil, nil, err
	}
	texts := make([]string, c.entries())
	err = c.eachRow(false, func(at int, cells [][]byte) error {
		label, err := c.table.Label(cells, c.values[0])
		if err == nil && len(label) == 0 {
			err = c.Errorf(c.table.Line(), "the label for %s in column %s is missing", c.entryName(at), c.Name(c.values[0]))
		}
		if err == nil && options.Blank != none && slices.Contains(blankMarks, string(label)) {
			err = c.Errorf(c.table.Line(), "%q could stand for no label, or be one; set the option blank to %q to keep it", label, none)
		}
		texts[at] = norm.NFC.String(string(label))
		return err
	})
	if values, ok := wholeNumbers(texts); ok {
		for at, v := range values {
			texts[at] = strconv.FormatInt(v, 10)
		}
	}
	return texts, c.Warnings, err
}

// entries returns the number of combinations of labels.
func (c *columnReader) entries() int {
	n := 1
	for _, set := range c.sets {
		n *= set.Len()
	}
	return n
}

func (c *columnReader) entryName(at int) string {
	labels := make([]string, len(c.sets))
	for k, set := range slices.Backward(c.sets) {
		labels[k], at = set.Text(at%set.Len()), at/set.Len()
	}
	return text.Quote(strings.Join(labels, ", "))
}

// mostNamed is more than a message lists.
const mostNamed = 20

// eachRow visits the row of each combination of labels.
func (c *columnReader) eachRow(mayBeAbsent bool, visit func(at int, cells [][]byte) error) error {
	c.table.Start(c.Frame)
	lines := make([]int32, c.entries())
	var strangers []string
	var unused, unlabelled input.Tally
	for cells, ok := c.table.Next(); ok; cells, ok = c.table.Next() {
		line := c.table.Line()
		at, stranger, err := c.locate(cells)
		switch err := cmp.Or(c.table.CheckWidth(cells, c.Width), err); {
		case err != nil:
			return err
		case at < 0 && stranger == "":
			unlabelled.Add(line)
		case at < 0:
			unused.Add(line)
			if len(strangers) < mostNamed {
				strangers = append(strangers, text.Quote(stranger))
			}
		case lines[at] != 0:
			return c.Errorf(line, "%s already has a row, on line %d; choose among the rows with the option where, or if the labels are not in column %s, name theirs with the option key",
				c.entryName(at), lines[at], c.Names(c.keys))
		default:
			lines[at] = int32(line)
			if err := visit(at, cells); err != nil {
				return err
			}
		}
	}
	if err := c.table.Err(); err != nil {
		return err
	}
	// A row that was skipped may be the absent one, misspelt.
	if slices.Contains(lines, 0) && (!mayBeAbsent || c.lacksALabel(lines) && unused.Count > 0) {
		return cmp.Or(c.table.CheckComments(), c.absentRows(lines, text.Some(strangers, unused.Count)))
	}
	if unused.Count > 0 {
		c.Warnf(unused.FirstLine, "skipped %s whose label is not in the set: %s", text.Count(unused.Count, "row"), text.Some(strangers, unused.Count))
	}
	warnOfEmptyLabels(c.File, unlabelled)
	return nil
}

// lacksALabel reports whether some member of a set is in no row at all.
func (c *columnReader) lacksALabel(lines []int32) bool {
	stride := 1
	for _, set := range slices.Backward(c.sets) {
		seen := make([]bool, set.Len())
		for at, line := range lines {
			if line != 0 {
				seen[at/stride%set.Len()] = true
			}
		}
		if slices.Contains(seen, false) {
			return true
		}
		stride *= set.Len()
	}
	return false
}

// locate returns the entry that a row is for, or else -1 and its label that is not in the set.
func (c *columnReader) locate(cells [][]byte) (at int, stranger string, err error) {
	for k, set := range c.sets {
		label, err := c.table.Label(cells, c.keys[k])
		i, known := set.match(string(label))
		if err != nil || !known || len(label) == 0 {
			return -1, string(label), err
		}
		at = at*set.Len() + i
	}
	return at, "", nil
}

func (c *columnReader) absentRows(lines []int32, strangers string) error {
	var absent []string
	count := 0
	for at, line := range lines {
		if line != 0 {
			continue
		}
		count++
		if count <= mostNamed {
			absent = append(absent, c.entryName(at))
		}
	}
	hint := ""
	if strangers != "" {
		hint = "; its labels that are not in the set are " + strangers + "; if the labels are in another column, name it with the option key"
	} else if len(c.sets) > 1 {
		hint = "; say what an absent row counts as with the option missing"
	}
	return c.Errorf(0, "column %s has no row for %s%s", c.Names(c.keys), text.Some(absent, count), hint)
}
