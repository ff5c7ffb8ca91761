package sweep

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
)

// contents is what a file has of a sweep.
type contents struct {
	rows       []Row
	size       int64 // of the part to keep, which is all but a last line that was cut short
	unfinished bool  // the last line to keep lacks only its line break
	untidy     bool  // there are repeated rows or headers, as when shards are joined, or odd line breaks
}

// read checks that a file holds rows of this sweep and nothing else.
func (s *Sweep) read(file io.Reader) (c contents, err error) {
	const longestLine = 1 << 20
	lines := bufio.NewReaderSize(file, longestLine)
	header := strings.TrimSpace(string(Line(Names(s.Columns))))
	var reader *rowReader
	for number := 1; ; number++ {
		raw, err := lines.ReadSlice('\n')
		atEnd := errors.Is(err, io.EOF)
		if err != nil && !atEnd && !errors.Is(err, bufio.ErrBufferFull) {
			return c, err
		}
		switch line := strings.TrimRight(strings.TrimPrefix(string(raw), "\ufeff"), "\r\n"); {
		case len(raw) == 0:
			return c, nil
		case number == 1 && line != header:
			return c, errors.New("it is not a result of this sweep, whose columns are\n    " + header)
		case number == 1:
			reader = s.newRowReader()
		case line == header || line == "":
			c.untidy = true
		case atEnd && reader.cutShort(line):
			return c, nil
		default:
			row, repeated, err := reader.read(line)
			if err != nil {
				return c, fmt.Errorf("line %d %w", number, err)
			}
			if c.untidy = c.untidy || repeated; !repeated {
				c.rows = append(c.rows, row)
			}
		}
		c.untidy = c.untidy || bytes.HasSuffix(raw, []byte("\r\n"))
		c.size, c.unfinished = c.size+int64(len(raw)), atEnd
	}
}

// rowReader recognises the rows of one sweep.
type rowReader struct {
	*Sweep
	byKey map[string]int
	seen  map[int]bool
}

func (s *Sweep) newRowReader() *rowReader {
	r := &rowReader{s, make(map[string]int, s.Size()), map[int]bool{}}
	changed := !reflect.DeepEqual(s.inputs, s.former)
	for run := range s.runs() {
		r.byKey[s.key(run, s.inputs)] = run
		if changed {
			r.byKey[s.key(run, s.former)] = run
		}
	}
	return r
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

func (r *rowReader) read(line string) (row Row, repeated bool, err error) {
	stored, err := csv.NewReader(strings.NewReader(line)).Read()
	if err != nil || len(stored) != len(r.Columns) {
		return row, false, errors.New("is damaged; delete the line to make its run again")
	}
	run, known := r.byKey[stored[len(stored)-1]]
	if !known {
		return row, false, errors.New("is from another sweep: the game, its data, the solver, the flags or the shard differ")
	}
	row = r.row(run)
	for k, column := range r.Columns {
		if !column.restore(&row, stored[k]) {
			return row, false, fmt.Errorf("was changed in the column %s; delete the line to make its run again", column.Name)
		}
	}
	repeated, r.seen[run] = r.seen[run], true
	return row, repeated, nil
}
