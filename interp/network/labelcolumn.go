package network

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

// ReadLabels reads a column of distinct labels, in the file's order, and returns any warnings.
func ReadLabels(ctx context.Context, path string, options ColumnOptions) (*Labels, []string, error) {
	return withFile(path, options.FileOptions, func(contents io.ReadSeeker) (*Labels, []string, error) {
		return readLabelsFrom(ctx, path, contents, options)
	})
}

func readLabelsFrom(ctx context.Context, path string, contents io.ReadSeeker, options ColumnOptions) (*Labels, []string, error) {
	c, err := openColumns(ctx, path, contents, options)
	if err != nil {
		return nil, nil, err
	}
	column, err := c.chooseLabels()
	if err != nil {
		return nil, nil, err
	}
	c.table.Start(c.Frame)
	index := newNodeIndex()
	var unlabelled input.Tally
	for cells, ok := c.table.Next(); ok; cells, ok = c.table.Next() {
		cell, err := c.table.Label(cells, column)
		if err := cmp.Or(c.table.CheckWidth(cells, c.Width), err); err != nil {
			return nil, nil, err
		}
		line, label := c.table.Line(), norm.NFC.Bytes(cell)
		if len(label) == 0 {
			unlabelled.Add(line)
		} else if known, i := index.size(), index.number(label, line); int(i) < known {
			return nil, nil, c.Errorf(line, "the label %s is repeated from line %d; if the table pools several sets, choose one with the option where", text.Quote(label), index.lines[i])
		} else if known == MaxNodes {
			return nil, nil, c.Errorf(line, "the file has more than the limit of %s labels", text.Grouped(MaxNodes))
		}
	}
	if err := cmp.Or(c.table.Err(), c.table.CheckComments()); err != nil {
		return nil, nil, err
	}
	if index.size() == 0 {
		return nil, nil, c.Errorf(c.Line(), "column %s is empty", c.Name(column))
	}
	if err := checkBlankMarks(c.File, &index, func(string) bool { return options.Blank == none }); err != nil {
		return nil, nil, err
	}
	warnOfEmptyLabels(c.File, unlabelled)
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
	labels.origin = &origin{path, options.Sheet, c.Header.Cell(column), c.mayStartWithHeader(column), column}
	return labels, c.Warnings, nil
}

// labelHeadings are taken for the header of a column of labels, which nothing else would show in a table of text.
var labelHeadings = []string{"id", "name", "label", "node", "nodeid", "player", "code", "sector", "country"}

func (c *columnReader) chooseLabels() (int, error) {
	isHeading := func(cell string) bool { return slices.Contains(labelHeadings, table.Fold(cell)) }
	if c.Header.Cells == nil && c.options.Header == nil && len(c.Body) > 1 && slices.ContainsFunc(c.Body[0].Cells, isHeading) {
		c.Frame = c.Promote()
	}
	if c.options.Column != "" {
		return c.Column("column", c.options.Column)
	}
	column := unfiltered(c.table, c.Frame).Columns[0]
	if c.mayStartWithHeader(column) || isUnnamedIndex(c.Frame, column) {
		return 0, c.Errorf(c.Line(), "it is not clear where the labels are, or whether this line is a header; give the option column a name from the header, or a number if there is no header")
	}
	return column, nil
}

func (c *columnReader) mayStartWithHeader(column int) bool {
	return c.Header.Cells == nil && c.options.Header == nil && !table.IsNumber(c.Body[0].Cell(column))
}
