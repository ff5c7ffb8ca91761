// Package atomicfile writes files so that a reader, or a crash, meets either the old contents or all of the new.
//
// A symbolic link is followed and stays a link. A replaced file keeps its permissions, and a new one obeys the umask.
// What cannot be replaced, such as a pipe or /dev/stdout, is written directly. The path "-" is standard output.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/natefinch/atomic"
)

// Write gives the file at path the contents that write produces. The writer is buffered, and reports its first
// fault at the end, so write need not check each call. On any error the file is left as it was.
func Write(path string, write func(io.Writer) error) error {
	to, err := locate(path)
	switch {
	case err != nil:
	case to.stream != nil:
		err = fill(to.stream, write)
	case to.special():
		err = to.writeDirectly(write)
	default:
		err = to.replace(write)
	}
	return explain(path, err)
}

// Check returns the error that Write would meet for want of a folder or of permission, and changes nothing.
func Check(path string) error {
	to, err := locate(path)
	if err != nil || to.stream != nil || to.special() {
		return explain(path, err)
	}
	draft, err := to.draft()
	if err == nil {
		err = errors.Join(draft.Close(), os.Remove(draft.Name()))
	}
	return explain(path, err)
}

// Occupied reports whether Write would replace a file that has something in it.
func Occupied(path string) bool {
	to, err := locate(path)
	return err == nil && to.occupied()
}

type destination struct {
	path   string      // not a symbolic link, unless special
	old    fs.FileInfo // nil for a new file
	stream *os.File    // standard output or error, if that is what the path names
}

func (d destination) special() bool { return d.old != nil && !d.old.Mode().IsRegular() }

func (d destination) occupied() bool { return d.old != nil && !d.special() && d.old.Size() > 0 }

func locate(path string) (destination, error) {
	old, err := os.Stat(path)
	switch {
	case path == "":
		return destination{}, errors.New("the name is empty")
	case path == "-":
		return destination{stream: os.Stdout}, nil
	case errors.Is(err, fs.ErrNotExist):
		return destination{path: follow(path)}, nil
	case err != nil:
		return destination{}, err
	case old.IsDir():
		return destination{}, errors.New("it is a folder")
	}
	// Replacing the file behind a redirected stream would lose whatever else is printed there.
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(old, info) {
			return destination{stream: stream}, nil
		}
	}
	if !old.Mode().IsRegular() {
		return destination{path: path, old: old}, nil
	}
	if old.Mode().Perm()&0o222 == 0 {
		return destination{}, errors.New("it is read-only")
	}
	return destination{path: follow(path), old: old}, nil
}

// follow returns where a chain of symbolic links ends, even if no file is there yet.
// It never cleans a path, since ".." after a linked folder is for the system to resolve.
func follow(path string) string {
	const longestChain = 255
	for range longestChain {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(next) {
			next = folder + next
		}
		path = next
	}
	return path
}

func (d destination) writeDirectly(write func(io.Writer) error) error {
	file, err := os.OpenFile(d.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(fill(file, write), file.Close())
}

// draft creates an empty file beside the destination. os.CreateTemp would ignore the umask.
func (d destination) draft() (*os.File, error) {
	mode := fs.FileMode(0o666)
	if d.old != nil {
		mode = d.old.Mode().Perm()
	}
	folder, _ := filepath.Split(d.path)
	file, err := os.OpenFile(folder+".alphagame-"+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no folder %s", filepath.Dir(d.path))
	}
	return file, err
}

// drafts has each *os.File that is being written as a key.
var drafts sync.Map

func discard(draft *os.File) {
	_ = draft.Close()
	_ = os.Remove(draft.Name())
	drafts.Delete(draft)
}

// Abandon makes every Write that is under way fail and leave nothing behind, for a program that must exit at once.
func Abandon() {
	for draft := range drafts.Range {
		discard(draft.(*os.File))
	}
}

func (d destination) replace(write func(io.Writer) error) error {
	draft, err := d.draft()
	if err != nil {
		return err
	}
	drafts.Store(draft, nil)
	defer discard(draft) // in vain after a success
	if err := fill(draft, write); err != nil {
		return err
	}
	if d.old != nil {
		_ = draft.Chmod(d.old.Mode().Perm()) // undoes the umask, where the file system has permissions
	}
	if err := errors.Join(draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return atomic.ReplaceFile(draft.Name(), d.path)
}

func fill(file *os.File, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// explain names the user's path in place of the draft's.
func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
