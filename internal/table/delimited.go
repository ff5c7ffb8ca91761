package table

import (
	"bytes"
	"errors"
	"slices"

	"github.com/alphagame/alphagame/internal/table/input"
)

// delimited yields the rows of a text file.
type delimited struct {
	file       *input.File
	text       *input.Text
	separator  separator
	comments   bool
	quotesText bool // the first line starts with a quotation mark
	cells      [][]byte
}

func openDelimited(file *input.File, options Options) *delimited {
	soleColumn := options.SoleColumn
	d := &delimited{file: file, text: file.Text(), comments: options.Comments == nil || *options.Comments}
	lines := sampleLines(d.text.Peek(256<<10), d.comments)
	d.quotesText = len(lines) > 0 && lines[0][0] == '"'
	first, _, _ := bytes.Cut(d.text.Peek(16), []byte("\n"))
	isSoleHeader := func(line []byte) bool {
		return bytes.EqualFold(bytes.Trim(trim(line), `"`), []byte(soleColumn))
	}
	if declared, ok := declaredSeparator(first); ok {
		d.separator = declared
		d.text.NextLine()
	} else if options.stored && len(lines) > 0 {
		d.separator = headerSeparator(lines, options.heading)
	} else {
		d.separator = chooseSeparator(lines)
		at := slices.IndexFunc(lines[:min(len(lines), maxTitleRows)], isSoleHeader)
		if at >= 0 && (d.separator == spaces || d.separator.linesSplit(lines[at:]) < len(lines[at:])-1) ||
			soleColumn == "1" && d.separator == spaces && file.Extension() == ".csv" {
			d.separator = unseparated
		}
	}
	file.Notef("cells are separated by %s", d.separator)
	return d
}

func (d *delimited) next(row *rawRow) (bool, error) {
	line, ok := d.text.NextLine()
	if !ok {
		return false, d.text.Err()
	}
	row.line, row.comment, row.quoted = d.text.Line(), false, false
	if len(line) > 0 && line[0] <= '/' {
		row.quoted = line[0] == '"'
		row.comment = d.comments && isComment(line)
		if row.comment {
			line = trim(line)
			text := bytes.TrimLeft(line, "#%/")
			row.mark = string(line[:len(line)-len(text)])
			row.spaced = len(text) == 0 || text[0] == ' '
			row.cells, _ = d.separator.split(nil, text) // a comment need not be well formed
			return true, nil
		}
	}
	row.bareNA = d.quotesText && bytes.Contains(line, []byte(`"`)) && !bytes.Contains(line, []byte(`"NA"`))
	var err error
	d.cells, err = d.separator.split(d.cells[:0], line)
	if err != nil && errors.Is(err, errOpenQuote) {
		d.cells, err = d.splitSeveralLines(line)
	}
	if err != nil {
		if d.text.Err() != nil {
			return false, d.text.Err()
		}
		return false, d.file.Errorf(row.line, "%w", err)
	}
	row.cells = d.cells
	return true, nil
}

// splitSeveralLines splits a row in which a quoted cell goes on past the first line.
func (d *delimited) splitSeveralLines(first []byte) ([][]byte, error) {
	row := slices.Clone(first)
	for len(row) <= input.MaxLine {
		line, ok := d.text.NextLine()
		if !ok {
			break
		}
		row = append(append(row, '\n'), line...)
		if bytes.Count(line, []byte(`"`))%2 == 1 {
			return d.separator.split(nil, row)
		}
	}
	return nil, errOpenQuote
}
