package sweep

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/alphagame/alphagame/internal/base/atomicfile"
)

// FileKind is that of a [File]. It has no mark, since Open checks every row.
var FileKind = atomicfile.Kind{Name: "a sweep", Extensions: []string{".csv"}}

// File holds the rows of a sweep. Each is added in one write as soon as it is made, so that a process killed
// at any moment loses only the runs under way. Close puts them in order.
type File struct {
	// Kept is the rows that the file already had.
	Kept []Row

	path   string
	sweep  *Sweep
	file   *os.File
	last   int  // the run of the last row written
	untidy bool // whether rows are out of order, or the file has anything but them
}

// Open creates the file of a sweep, or reads back one that has some of its rows.
// It refuses a file with anything else in it, and leaves that as it was. The encoding is for a file that a
// spreadsheet has saved again, which is first written back in its own form.
func (s *Sweep) Open(path, encoding string) (*File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot keep rows in %s, which is not an ordinary file; without --out they go to standard output", path)
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	f := &File{path: path, sweep: s, file: file, last: -1}
	if !lock(file) {
		return nil, errors.Join(fmt.Errorf("another sweep is writing %s; give each shard a file of its own", path), file.Close())
	}
	found, err := s.read(path, file, encoding)
	switch {
	case err != nil:
		err = fmt.Errorf("will not write %s: %w\nchoose another file, or delete this one to start again", path, err)
	case found.resaved:
		f.untidy = true
		if err := f.Close(found.rows); err != nil {
			return nil, err
		}
		return s.Open(path, "")
	default:
		err = f.resume(found)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return f, nil
}

// resume leaves the file ready for the next row.
func (f *File) resume(found contents) (err error) {
	f.Kept, f.untidy = found.rows, found.untidy
	for _, row := range f.Kept {
		f.follow(row)
	}
	if err := f.file.Truncate(found.size); err != nil {
		return err
	}
	if _, err := f.file.Seek(found.size, io.SeekStart); err != nil {
		return err
	}
	if found.size == 0 {
		_, err = f.file.Write(Line(Names(f.sweep.Columns)))
	} else if found.unfinished {
		_, err = f.file.WriteString("\n")
	}
	return err
}

func (f *File) follow(row Row) {
	f.untidy = f.untidy || row.run < f.last
	f.last = row.run
}

// Append adds a row.
func (f *File) Append(row Row) error {
	f.follow(row)
	_, err := f.file.Write(f.sweep.Line(row))
	return err
}

// Close leaves the file with its header and the rows, which must be all of them and in order.
func (f *File) Close(rows []Row) error {
	if err := f.file.Close(); err != nil || !f.untidy {
		return err
	}
	return atomicfile.Write(f.path, func(w io.Writer) error {
		out := csv.NewWriter(w)
		_ = out.Write(Names(f.sweep.Columns)) // faults stay until the flush
		for _, row := range rows {
			_ = out.Write(Cells(f.sweep.Columns, &row))
		}
		out.Flush()
		return out.Error()
	})
}

// Line returns one line of CSV.
func Line(cells []string) []byte {
	var line bytes.Buffer
	_ = csv.NewWriter(&line).WriteAll([][]string{cells}) // a buffer cannot fail
	return line.Bytes()
}
