package network

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

// ReadRectangle reads a table with a row for each label of rows and a column for each of columns, in any order. It
// returns the numbers row by row, in the sets' order. A table that lies the other way round is turned, if its header
// holds the labels of rows and not those of columns. The option Keys may name the column of the rows' labels.
func ReadRectangle(ctx context.Context, path string, rows, columns *Labels, options ColumnOptions) (values []float64, warnings []string, err error) {
	return withFile(path, options.FileOptions, func(contents io.ReadSeeker) ([]float64, []string, error) {
		return readRectangleFrom(ctx, path, contents, rows, columns, options)
	})
}

func readRectangleFrom(ctx context.Context, path string, contents io.ReadSeeker, rows, columns *Labels, options ColumnOptions) ([]float64, []string, error) {
	turned := false
	c, err := openKeyed(func() (*columnReader, error) {
		c, err := openPass(ctx, path, contents, options)
		if err != nil {
			return nil, err
		}
		c.sets = []*Labels{rows}
		err = c.findHeadedBy(columns)
		turned = err != nil && c.findHeadedBy(rows) == nil
		if turned {
			c.sets, err = []*Labels{columns}, nil
		}
		return c, err
	})
	if err != nil {
		return nil, nil, err
	}
	values, err := c.readNumbers(false)
	if err != nil {
		return nil, nil, err
	}
	unused := slices.DeleteFunc(slices.Clone(c.Columns), func(k int) bool {
		return k == c.keys[0] || slices.Contains(c.values, k) || c.table.Filtered(k) || isUnnamedIndex(c.Frame, k) || !c.Mostly(k, isEntry)
	})
	if len(unused) > 0 {
		c.Warnf(c.Line(), "skipped %s whose label is not in the set: %s", text.Count(len(unused), "column"), c.Names(unused))
	}
	if !turned {
		return values, c.Warnings, nil
	}
	upright := make([]float64, len(values))
	for at, x := range values {
		upright[at%rows.Len()*columns.Len()+at/rows.Len()] = x
	}
	return upright, c.Warnings, nil
}

// findHeadedBy finds the header that has every label of a set, and makes their columns those of the values.
func (c *columnReader) findHeadedBy(set *Labels) error {
	best, most := c.table.Head[0], 0
	f, err := c.table.Find(func(row table.Row) bool {
		places, _ := placesOf(set, row)
		held := len(slices.DeleteFunc(places, func(column int) bool { return column < 0 }))
		if held > most {
			best, most = row, held
		}
		return held == set.Len()
	})
	if err != nil {
		return err
	}
	if f == nil {
		places, _ := placesOf(set, best)
		return c.Errorf(best.Line, "the header has no column for %s: it has %s; for a table with one value in each row, give the options key and column",
			text.Quote(set.Text(max(slices.Index(places, -1), 0))), text.QuoteAll(best.Cells))
	}
	// R leaves out the corner cell, as does any table set out with white space.
	if f.Header.Cell(0) != "" && !c.table.Ragged && len(f.Header.Cells) == set.Len() && f.Width == set.Len()+1 {
		f.Header.Cells = slices.Concat([]string{""}, f.Header.Cells)
	}
	f.Narrow()
	places, repeated := placesOf(set, f.Header)
	if repeated != "" {
		return c.Errorf(f.Line(), "two columns have the label %s", text.Quote(repeated))
	}
	c.Frame, c.values = f, places
	return nil
}

// placesOf returns the column of each label in a row, or -1, and a label that the row has twice.
func placesOf(set *Labels, row table.Row) (places []int, repeated string) {
	places = slices.Repeat([]int{-1}, set.Len())
	for column, cell := range row.Cells {
		i, isMember := set.match(cell)
		if number, isMangled := strings.CutPrefix(cell, "X"); !isMember && isMangled && table.IsNumber(number) {
			i, isMember = set.match(number) // R makes X2020 of 2020
		}
		if !isMember {
			continue
		}
		if places[i] >= 0 {
			repeated = cell
		}
		places[i] = column
	}
	return places, repeated
}
