package sweep

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

// contents is what a file has of a sweep.
type contents struct {
	rows       []Row
	size       int64 // of the part to keep, which is all but a last line that was cut short
	unfinished bool  // the last line to keep lacks only its line break
	untidy     bool  // there are repeated rows or headers, as when shards are joined, or blank lines
	resaved    bool  // a spreadsheet or the first release has saved it in a form that new rows would not match
}

// read checks that a file holds rows of this sweep and nothing else.
func (s *Sweep) read(path string, file io.Reader, encoding string) (c contents, err error) {
	data, err := io.ReadAll(file)
	if err != nil || len(data) == 0 {
		return c, err
	}
	header, reader := Line(Names(s.Columns)), s.newRowReader()
	isOwn := bytes.HasPrefix(data, bytes.TrimSpace(header))
	isFirst := bytes.HasPrefix(data, bytes.TrimSpace(Line(Names(s.firstColumns))))
	if end := bytes.LastIndexByte(data, '\n') + 1; (isOwn || isFirst) && 0 < end && end < len(data) && reader.cutShort(string(data[end:])) {
		data = data[:end]
	}
	stored, err := table.ReadStored(context.Background(), path, bytes.NewReader(data), encoding, "")
	if err != nil && (isOwn || bytes.Contains(data, []byte(keyVersion))) {
		return c, err
	}
	// A workbook or an archive would not survive being written as CSV.
	if _, notText := text.DecodeAll(data, encoding); err != nil || notText != nil || !reader.follow(stored.Header.Cells) {
		return c, errors.New("it is not a result of this sweep, whose columns are\n    " + strings.TrimSpace(string(header)))
	}
	for _, line := range stored.Rows {
		if reader.follow(line.Cells) {
			continue
		}
		row, repeated, err := reader.read(line.Cells)
		if err != nil {
			return c, fmt.Errorf("line %d %w", line.Line, err)
		}
		if !repeated {
			c.rows = append(c.rows, row)
		}
	}
	c.size, c.unfinished = int64(len(data)), !bytes.HasSuffix(data, []byte("\n"))
	c.untidy = bytes.Count(data[:len(data)-1], []byte("\n")) != len(c.rows)
	c.resaved = !isOwn || reader.outdated || stored.DecimalCommas || bytes.Contains(data, []byte("\r")) || !utf8.Valid(data)
	return c, nil
}

// rowReader recognises the rows of one sweep.
type rowReader struct {
	*Sweep
	byKey map[string]int
	seen  map[int]bool

	layout   []Column // as the last header has them
	outdated bool     // some header was that of the first release
}

func (s *Sweep) newRowReader() *rowReader {
	r := &rowReader{Sweep: s, byKey: make(map[string]int, s.Size()), seen: map[int]bool{}}
	changed := !reflect.DeepEqual(s.inputs, s.former)
	for run := range s.runs() {
		r.byKey[s.key(run, s.inputs)] = run
		if changed {
			r.byKey[s.key(run, s.former)] = run
		}
	}
	return r
}

// follow reports whether a line is a header, and then reads the next rows by it. Joined shards have several.
func (r *rowReader) follow(cells []string) bool {
	named := func(cell string, column Column) bool { return cell == column.Name }
	switch {
	case slices.EqualFunc(cells, r.Columns, named):
		r.layout = r.Columns
	case slices.EqualFunc(cells, r.firstColumns, named):
		r.layout, r.outdated = r.firstColumns, true
	default:
		return false
	}
	return true
}

// cutShort reports whether a line is the beginning of one of the sweep's rows, and no more.
func (r *rowReader) cutShort(line string) bool {
	line = strings.TrimRight(line, "\x00") // what some file systems leave after a power cut
	if last := line[strings.LastIndexByte(line, ',')+1:]; len(last) >= keyLength && strings.HasPrefix(last, keyVersion) {
		return false
	}
	for run := range r.runs() {
		head := Line(Cells(r.Columns[:len(r.plan.Axes)+2], new(r.row(run)))) // up to the trial and the seed
		if size := min(len(head)-1, len(line)); line[:size] == string(head[:size]) {
			return true
		}
	}
	return false
}

func (r *rowReader) read(stored []string) (row Row, repeated bool, err error) {
	if len(stored) != len(r.layout) {
		return row, false, errors.New("is damaged; delete the line to make its run again")
	}
	run, known := r.byKey[stored[len(stored)-1]]
	if !known {
		return row, false, errors.New("is from another sweep: the game, its data, the solver, the flags or the shard differ")
	}
	row = r.row(run)
	for k, column := range r.layout {
		if !column.restore(&row, stored[k]) {
			return row, false, fmt.Errorf("was changed in the column %s; delete the line to make its run again", column.Name)
		}
	}
	repeated, r.seen[run] = r.seen[run], true
	return row, repeated, nil
}
