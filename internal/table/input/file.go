// Package input turns a data file into UTF-8 text, whatever its compression, encoding and
// line ends, and keeps the account of how the file was understood.
package input

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Open opens a regular file. Devices and pipes are refused, since they can block for ever.
func Open(path string) (*os.File, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, missingError(path)
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("%s: this is a folder, not a file", path)
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s: this is not a regular file", path)
	}
	return os.Open(path)
}

// An Opener stands in for [Open], unless it is nil.
type Opener func(path string) (io.ReadSeekCloser, error)

// Open opens a file.
func (open Opener) Open(path string) (io.ReadSeekCloser, error) {
	if open == nil {
		return Open(path)
	}
	return open(path)
}

type missingError string

func (path missingError) Error() string { return string(path) + ": there is no such file" }
func (missingError) Unwrap() error      { return fs.ErrNotExist }

// A File is one pass over a data file.
type File struct {
	Path     string
	Encoding string // the name for text.Decode; set it before the first call of Text
	Notes    []string
	Warnings []string

	ctx   context.Context
	bytes *bufio.Reader
	text  *Text
}

// New starts a pass over the contents of the file at path, unpacking them if they are gzipped.
func New(ctx context.Context, path string, contents io.ReadSeeker) (*File, error) {
	f := &File{Path: path, ctx: ctx, bytes: bufio.NewReaderSize(contents, blockSize)}
	if f.startsWith("\x1f\x8b") {
		unpacked, err := openGzip(contents)
		if err != nil {
			return nil, f.Errorf(0, "%w", err)
		}
		f.bytes = bufio.NewReaderSize(unpacked, blockSize)
		f.Notef("unpacked with gzip")
	}
	for _, other := range otherKinds {
		if f.startsWith(other.magic) {
			return nil, f.Errorf(0, "this is %s, which cannot be read: %s", other.kind, other.remedy)
		}
	}
	return f, nil
}

var otherKinds = []struct{ magic, kind, remedy string }{
	{"\xd0\xcf\x11\xe0", "an .xls or password-protected workbook", "save it as plain .xlsx or CSV"},
	{"MATLAB 5.0", "a MATLAB file", "save the matrix with writematrix"},
	{"MATLAB 7.3", "a MATLAB file", "save the matrix with writematrix"},
	{"\x93NUMPY", "a NumPy file", "save the array with numpy.savetxt"},
	{"PAR1\x15", "a Parquet file", "save it as CSV"},
	{"%PDF-", "a PDF document", "save the data as CSV"},
	{"BZh91AY", "a bzip2 file", "unpack it first"},
	{"\xfd7zXZ", "an xz file", "unpack it first"},
	{"\x28\xb5\x2f\xfd", "a Zstandard file", "unpack it first"},
}

// Head returns up to n of the first bytes, undecoded. It serves only before Bytes or Text is used.
func (f *File) Head(n int) []byte {
	head, _ := f.bytes.Peek(n) // a failure comes back when the file is read
	return head
}

func (f *File) startsWith(magic string) bool { return string(f.Head(len(magic))) == magic }

// Zipped reports whether the file is a zip archive, as workbooks are.
func (f *File) Zipped() bool { return f.text == nil && f.startsWith("PK\x03\x04") }

// Bytes returns the undecoded contents. A pass uses either Bytes or Text.
func (f *File) Bytes() io.Reader { return f.bytes }

// Interrupted returns the error of the pass's context, if that has ended.
func (f *File) Interrupted() error { return f.ctx.Err() }

// Extension returns the file's extension in lower case, looking past ".gz".
func (f *File) Extension() string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(f.Path), ".gz"))
}

// Errorf returns an error about a line, or about the whole file if line is 0.
func (f *File) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s: %w", f.place(line), fmt.Errorf(format, args...))
}

// Warnf records something that may not be what the file's author meant.
func (f *File) Warnf(line int, format string, args ...any) {
	f.Warnings = append(f.Warnings, f.place(line)+": "+fmt.Sprintf(format, args...))
}

// Notef records how the file was understood. A note is kept once.
func (f *File) Notef(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(f.Notes, note) {
		f.Notes = append(f.Notes, note)
	}
}

func (f *File) place(line int) string {
	if line == 0 {
		return f.Path
	}
	return fmt.Sprintf("%s:%d", f.Path, line)
}

// A Tally counts the occurrences of something, so that one warning can stand for all.
type Tally struct{ Count, FirstLine int }

// Merge counts the occurrences in a later part of the file.
func (t *Tally) Merge(later Tally) {
	t.Count, t.FirstLine = t.Count+later.Count, cmp.Or(t.FirstLine, later.FirstLine)
}

// Add counts one occurrence.
func (t *Tally) Add(line int) {
	if t.Count++; t.Count == 1 {
		t.FirstLine = line
	}
}
