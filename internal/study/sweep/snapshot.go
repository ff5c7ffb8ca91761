package sweep

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/alphagame/alphagame/internal/table/input"
)

// snapshot reads each file once and keeps it, so that no edit can reach a running sweep, and the keys are of the very
// bytes that the runs see.
type snapshot struct {
	given map[string][]byte // in place of files, by clean path
	files sync.Map          // of func() ([]byte, error), by clean path
}

func (s *snapshot) read(path string) ([]byte, error) {
	if contents, given := s.given[filepath.Clean(path)]; given {
		return contents, nil
	}
	once, _ := s.files.LoadOrStore(filepath.Clean(path), sync.OnceValues(func() ([]byte, error) {
		file, err := input.Open(path)
		if err != nil {
			return nil, err
		}
		contents, err := io.ReadAll(file)
		return contents, errors.Join(err, file.Close())
	}))
	return once.(func() ([]byte, error))()
}

func (s *snapshot) open(path string) (io.ReadSeekCloser, error) {
	contents, err := s.read(path)
	return keptFile{bytes.NewReader(contents)}, err
}

type keptFile struct{ *bytes.Reader }

func (keptFile) Close() error { return nil }

// digest returns nothing for a path that is no ordinary file.
func (s *snapshot) digest(path string) (string, error) {
	contents, err := s.read(path)
	if err == nil {
		return fmt.Sprintf("%x", sha256.Sum256(contents)), nil
	}
	if info, missing := os.Stat(path); missing != nil || !info.Mode().IsRegular() {
		return "", nil
	}
	return "", err
}
